import { Matrix, MatrixTransposeView } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  DenseMatrix,
  identity,
  seededRandom,
  SparseMatrix,
  stack,
  toDense,
  toMatrix,
  toOperator,
  toSparse,
} from '../src/index.js';
import { matrixFree } from './support.js';

const ROWS = [
  [1, 0, 2],
  [0, 3, 4],
];
const TRIPLETS = { shape: [2, 3], rows: [0, 1, 0, 1], columns: [0, 1, 2, 2], values: [1, 3, 2, 4] };
const CONVERSIONS = [toOperator, toSparse, toDense];

function column(starts, indices, values) {
  return new SparseMatrix(
    2,
    1,
    Int32Array.from(starts),
    Int32Array.from(indices),
    Float64Array.from(values),
  );
}

describe('conversion', () => {
  it.each([
    ['rows', ROWS],
    ['typed rows', ROWS.map((row) => Float32Array.from(row))],
    ['a Matrix', new Matrix(ROWS)],
    ['a view', new MatrixTransposeView(new Matrix(ROWS).transpose())],
    ['triplets', TRIPLETS],
    ['a matrix-free operator', matrixFree(new Matrix(ROWS))],
    ['a stack', stack([toDense([ROWS[0]], 'A'), toSparse([ROWS[1]], 'A')])],
  ])('reads %s', (_, input) => {
    for (const convert of CONVERSIONS) {
      expect(toMatrix(convert(input, 'A')).to2DArray()).toEqual(ROWS);
    }
  });

  it('keeps empty shapes', () => {
    for (const convert of CONVERSIONS) {
      expect(toMatrix(convert([], 'A'))).toMatchObject({ rows: 0, columns: 0 });
      expect(toMatrix(convert([[], []], 'A'))).toMatchObject({ rows: 2, columns: 0 });
      expect(toMatrix(convert(new Matrix(0, 3), 'A'))).toMatchObject({ rows: 0, columns: 3 });
    }
  });

  it('shares no memory with the caller', () => {
    for (const convert of CONVERSIONS) {
      const values = Float64Array.from(TRIPLETS.values);
      const row = Float64Array.of(1, 2);
      const fromTriplets = convert({ ...TRIPLETS, values }, 'A');
      const fromRow = convert([row], 'A');
      values.fill(9);
      row.fill(9);
      toMatrix(fromRow).set(0, 0, 9);
      expect(toMatrix(fromTriplets).to2DArray()).toEqual(ROWS);
      expect(toMatrix(fromRow).to2DArray()).toEqual([[1, 2]]);
    }
  });

  it('chooses storage by how full the matrix is', () => {
    expect(toOperator(TRIPLETS, 'A').kind).toBe('dense');
    expect(toOperator({ ...TRIPLETS, shape: [3, 3] }, 'A').kind).toBe('sparse');
    expect(toOperator(Matrix.eye(10).to2DArray(), 'A').kind).toBe('sparse');
    expect(toOperator(ROWS, 'A').kind).toBe('dense');
  });

  it('returns a SparseMatrix as it is, and spells out an identity', () => {
    const matrix = toSparse(identity(3), 'A');
    expect(toSparse(matrix, 'A')).toBe(matrix);
    expect(toMatrix(matrix).to2DArray()).toEqual(Matrix.eye(3).to2DArray());
  });

  it.each([
    ['A[1]: expected 2 entries, got 1', [[1, 2], [3]]],
    ['A[0][1]: expected a finite number, got NaN', [[1, NaN]]],
    ['A[0][0]: expected a finite number, got "1"', [['1']]],
    ['A[0][0]: expected a finite number, got undefined', [new Array(1)]],
    ['A[0]: expected an array of numbers, got 1', [1, 2]],
    ['A[1][0]: expected a finite number', new Matrix([[1], [Infinity]])],
    ['A[0][0]: expected a finite number', new DenseMatrix(1, 1, Float64Array.of(NaN))],
    ['A: expected an array of rows', null],
    ['got a flat typed array', new Float64Array(4)],
    ['A.shape: expected [rows, columns]', { ...TRIPLETS, shape: [2] }],
    ['A.shape[1]: expected a whole number', { ...TRIPLETS, shape: [2, -3] }],
    ['A.rows: expected 4 entries', { ...TRIPLETS, rows: [0] }],
    ['A.rows[3]: expected an index from 0 to 1, got 2', { ...TRIPLETS, rows: [0, 1, 0, 2] }],
    ['A.columns[0]: expected an index', { ...TRIPLETS, columns: [0.5, 1, 2, 2] }],
    ['A.columns[0]: expected an index', { ...TRIPLETS, columns: ['0', 1, 2, 2] }],
    ['A.values[1]: expected a finite number', { ...TRIPLETS, values: [1, null, 2, 4] }],
    ['sum to Infinity', { shape: [1, 1], rows: [0, 0], columns: [0, 0], values: [1e308, 1e308] }],
    ['A.applyTranspose: expected a function', { rows: 1, columns: 1, apply() {} }],
    ['A.normBound', { ...matrixFree(Matrix.eye(1)), normBound: -1 }],
    ['A.rowIndices[0]: expected an index', column([0, 1], [2], [1])],
    ['A.rowIndices[1]: expected rows to ascend', column([0, 2], [1, 0], [1, 1])],
  ])('reports %s', (message, input) => {
    for (const convert of CONVERSIONS) {
      expect(() => convert(input, 'A')).toThrow(message);
    }
  });

  it('reports a NaN that a matrix-free operator returns', () => {
    const operator = matrixFree(new Matrix([[NaN]]));
    expect(() => toSparse(operator, 'A')).toThrow('A[0][0]');
    expect(() => toDense(operator, 'A')).toThrow('A[0][0]');
  });
});

describe('SparseMatrix.fromTriplets', () => {
  it.each([
    ['at random', () => 0],
    ['by column', (a, b) => a.column - b.column || a.row - b.row],
    ['by row', (a, b) => a.row - b.row || a.column - b.column],
  ])('sorts entries listed %s, sums repeats and keeps zeros', (_, order) => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 200; trial++) {
      const shape = [1 + random.integer(9), 1 + random.integer(9)];
      const entries = Array.from({ length: random.integer(15) }, () => ({
        row: random.integer(shape[0]),
        column: random.integer(shape[1]),
        value: random.integer(3),
      })).sort(order);
      const sums = new Map();
      for (const { row, column, value } of entries) {
        sums.set(10 * column + row, (sums.get(10 * column + row) ?? 0) + value);
      }
      const { columnStarts, rowIndices, values } = SparseMatrix.fromTriplets({
        shape,
        rows: entries.map(({ row }) => row),
        columns: entries.map(({ column }) => column),
        values: entries.map(({ value }) => value),
      });
      const stored = Array.from(values, (value, entry) => {
        const column = columnStarts.findLastIndex((start) => start <= entry);
        return [10 * column + rowIndices[entry], value];
      });
      expect(stored).toEqual([...sums].sort((a, b) => a[0] - b[0]));
    }
  });
});
