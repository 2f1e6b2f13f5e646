/** A sparse factorisation of the x-step's matrix, for when its pieces are sparse and stay so. */
import { analyseLdl, isSparse, sparseGram, SparseLdl, SparseMatrix } from '@proxloop/linalg';
import type { Curvature, CurvatureSum, Factorization } from './curvature.js';

/** Past this many operations a factorisation takes longer than the iterative solves it saves. */
const MOST_FLOPS = 2e10;

/** An upper bound on the entries of H. Infinity if a piece is not stored as a sparse matrix. */
export function sparseEntries({ fixed, penalised }: CurvatureSum): number {
  let entries = fixed.matrices.reduce((total, matrix) => total + matrix.nonzeros, 0);
  for (const { operator } of [...fixed.grams, ...penalised.grams]) {
    if (!isSparse(operator)) {
      return Infinity;
    }
    const rowCounts = new Float64Array(operator.rows);
    operator.rowIndices.forEach((row) => rowCounts[row]++);
    entries += rowCounts.reduce((total, count) => total + count * count, 0);
  }
  return entries;
}

/** The upper triangle of H as a function of c. Its pattern is the same for every c. */
function upperTriangle({ fixed, penalised }: CurvatureSum): (penalty: number) => SparseMatrix {
  const size = fixed.diagonal.length;
  const rows: number[] = [];
  const columns: number[] = [];
  const entries: number[] = [];
  const add = (row: number, column: number, entry: number) => {
    if (row <= column) {
      rows.push(row);
      columns.push(column);
      entries.push(entry);
    }
  };
  const addAll = ({ diagonal, matrices, grams }: Curvature) => {
    diagonal.forEach((entry, index) => add(index, index, entry));
    const products = grams.map(({ operator, weights }) =>
      sparseGram(operator as SparseMatrix, weights),
    );
    for (const { columnStarts, rowIndices, values } of [...matrices, ...products]) {
      for (let column = 0; column < size; column++) {
        for (let place = columnStarts[column]; place < columnStarts[column + 1]; place++) {
          add(rowIndices[place], column, values[place]);
        }
      }
    }
  };
  addAll(fixed);
  const fixedCount = entries.length;
  addAll(penalised);
  return (penalty) => {
    const values = entries.map((entry, index) => (index < fixedCount ? entry : penalty * entry));
    return SparseMatrix.fromTriplets({ shape: [size, size], rows, columns, values }, 'the x-step');
  };
}

/** `undefined` if the factor would fill in too much. */
export function sparseFactorization(curvature: CurvatureSum): Factorization | undefined {
  const matrixAt = upperTriangle(curvature);
  const { rows: size, columnStarts, rowIndices } = matrixAt(1);
  const analysis = analyseLdl({ size, columnStarts, rowIndices });
  if (analysis.flops > MOST_FLOPS) {
    return undefined;
  }
  const factors = new SparseLdl(analysis);
  const signs = new Int32Array(size).fill(1);
  return {
    factor(penalty, shift) {
      factors.setValues(matrixAt(penalty).values);
      factors.diagonal.forEach((entry, index) => (factors.diagonal[index] = entry + shift));
      return factors.factor({ signs });
    },
    solve: (rightSide, out) => factors.solve(rightSide, out),
  };
}
