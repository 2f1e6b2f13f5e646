import { Matrix, QrDecomposition } from 'ml-matrix';
import { expect, it } from 'vitest';
import {
  DenseMatrix,
  seededRandom,
  Svd,
  svd,
  SymmetricEigen,
  symmetricEigen,
} from '../src/index.js';
import { dense, expectClose, flat, onBothBackends, randomMatrix, reference } from './support.js';

const SPECTRA = {
  distinct: (index) => index + 1,
  repeated: (index) => 1 + (index % 2),
  clustered: (index) => 1 + index * 1e-15,
  'mostly zero': (index) => (index < 2 ? 3 : 0),
  zero: () => 0,
  graded: (index) => 10 ** -index,
  huge: (index) => 1e300 * (index + 1),
  tiny: (index) => 1e-300 * (index + 1),
};

const PATTERNS = {
  ones: () => 1,
  identity: (row, column) => Number(row === column),
  shift: (row, column) => Number(column === row + 1),
  Hilbert: (row, column) => 1 / (row + column + 1),
  Wilkinson: (row, column) => (row === column ? Math.abs(row - 20) : Number(column === row + 1)),
  'graded down': (row, column) => Math.cos(row * column) * 1e-5 ** (row + column),
  'graded up': (row, column) => Math.cos(row * column) * 1e-3 ** (90 - row - column),
  'gapped bidiagonal': (row, column) => (row === column ? row % 4 : Number(column === row + 1)),
};

function tabulate(rows, columns, entry) {
  const values = Array.from({ length: rows * columns }, (_, index) =>
    entry(Math.floor(index / columns), index % columns),
  );
  return Matrix.from1DArray(rows, columns, values);
}

function orthonormal(random, rows, columns) {
  return new QrDecomposition(randomMatrix(random, rows, columns)).orthogonalMatrix;
}

function product(left, values, right) {
  return left.mmul(Matrix.diag(Array.from(values))).mmul(right.transpose());
}

/** Orthonormal factors that give back the matrix prove the decomposition, whatever found them. */
function expectFactors(matrix, left, values, right) {
  for (const factor of [left, right]) {
    expectClose(flat(factor.transpose().mmul(factor)), flat(Matrix.eye(values.length)));
  }
  expectClose(flat(product(left, values, right)), flat(matrix));
}

function checkedEigenvalues(matrix) {
  const { values, vectors } = symmetricEigen(flat(matrix), matrix.rows);
  expectFactors(matrix, reference(vectors), values, reference(vectors));
  expectClose(values, values.toSorted(), 0);
  return values;
}

function checkedSingularValues(matrix) {
  const { left, values, right } = svd(dense(matrix));
  expectFactors(matrix, reference(left), values, reference(right));
  expectClose(values, values.map(Math.abs).sort().reverse(), 0);
  return values;
}

onBothBackends('symmetricEigen', () => {
  it.each(Object.entries(SPECTRA))('recovers a %s spectrum', (_, value) => {
    const random = seededRandom(1);
    for (const size of [1, 2, 3, 8, 21, 70]) {
      const signed = (_, index) => (index % 3 === 1 ? -value(index) : value(index));
      const values = Float64Array.from({ length: size }, signed);
      const basis = orthonormal(random, size, size);
      expectClose(checkedEigenvalues(product(basis, values, basis)), values.sort());
    }
  });

  it.each(Object.entries(PATTERNS))('decomposes the %s matrix plus its transpose', (_, entry) => {
    const matrix = tabulate(41, 41, entry);
    checkedEigenvalues(matrix.add(matrix.transpose()));
  });

  it('keeps the digits of a small block beside a large one', () => {
    const values = Float64Array.of(1, 0, 0, 0, 2e-20, 1e-20, 0, 1e-20, 2e-20);
    expectClose(symmetricEigen(values, 3).values.subarray(0, 2), [1e-20, 3e-20]);
  });

  it('projects onto the semidefinite cone in a reused workspace', () => {
    const random = seededRandom(2);
    const eigen = new SymmetricEigen(5);
    const out = new Float64Array(25);
    for (let round = 0; round < 2; round++) {
      const basis = orthonormal(random, 5, 5);
      eigen.decompose(flat(product(basis, [-2, 3, -1, 4, 5], basis)));
      eigen.compose(
        eigen.values.map((value) => Math.max(value, 0)),
        out,
      );
      expectClose(out, flat(product(basis, [0, 3, 0, 4, 5], basis)));
    }
  });

  it('takes an empty matrix, and names an entry that is not finite', () => {
    expect(symmetricEigen(new Float64Array(0), 0).values).toHaveLength(0);
    expect(() => symmetricEigen(Float64Array.of(1, 0, NaN, 1), 2)).toThrow('matrix[1][0]');
  });
});

onBothBackends('svd', () => {
  it.each(Object.entries(SPECTRA))('recovers a %s spectrum in every shape', (_, value) => {
    const random = seededRandom(3);
    for (const [rows, columns] of [
      [1, 1],
      [1, 6],
      [6, 1],
      [2, 2],
      [9, 10],
      [45, 13],
      [13, 45],
      [67, 67],
    ]) {
      const count = Math.min(rows, columns);
      const values = Float64Array.from({ length: count }, (_, index) => value(index));
      const left = orthonormal(random, rows, count);
      const right = orthonormal(random, columns, count);
      expectClose(checkedSingularValues(product(left, values, right)), values.sort().reverse());
    }
  });

  it.each(Object.entries(PATTERNS))('decomposes the %s matrix', (_, entry) => {
    checkedSingularValues(tabulate(41, 41, entry));
    checkedSingularValues(tabulate(41, 41, entry).transpose());
    checkedSingularValues(tabulate(30, 45, entry));
    checkedSingularValues(tabulate(45, 30, entry));
  });

  it('shrinks singular values in a reused workspace', () => {
    const random = seededRandom(4);
    const workspace = new Svd(7, 3);
    const out = new Float64Array(21);
    for (let round = 0; round < 2; round++) {
      const left = orthonormal(random, 7, 3);
      const right = orthonormal(random, 3, 3);
      workspace.decompose(flat(product(left, [1, 5, 3], right)));
      workspace.compose(
        workspace.values.map((value) => Math.max(value - 2, 0)),
        out,
      );
      expectClose(out, flat(product(left, [0, 3, 1], right)));
    }
  });

  it('takes empty shapes, and names an entry that is not finite', () => {
    expect(svd(new DenseMatrix(0, 3)).right).toMatchObject({ rows: 3, columns: 0 });
    expect(svd(new DenseMatrix(3, 0)).values).toHaveLength(0);
    expect(() => svd(new DenseMatrix(1, 2, Float64Array.of(1, Infinity)))).toThrow('matrix[0][1]');
  });
});
