/** Solves with B'B, whose diagonal is raised a little so that dependent columns do no harm. */
import { UnsuitableProblemError } from '@proxloop/core';
import {
  analyseLdl,
  Cholesky,
  dot,
  gram,
  isSparse,
  sparseGram,
  SparseLdl,
  type LinearOperator,
  type SparseMatrix,
} from '@proxloop/linalg';

type Solve = (rightSide: Float64Array, out: Float64Array) => void;

/** The most entries of a B'B that is formed unasked. */
const MOST_ENTRIES = 1e7;

/** Whether B'B is surely small. In a sparse B, a row of k entries adds at most k^2. */
export function hasSmallGram(operator: LinearOperator): boolean {
  if (operator.columns ** 2 <= MOST_ENTRIES) {
    return true;
  }
  if (!isSparse(operator)) {
    return false;
  }
  const counts = new Float64Array(operator.rows);
  for (const row of operator.rowIndices) {
    counts[row]++;
  }
  return dot(counts, counts) <= MOST_ENTRIES;
}

/** A column of zeros takes a weight of 1. */
const raised = (diagonal: number, shift: number) => (1 + shift) * diagonal || 1;

function denseSolver(operator: LinearOperator, shift: number): Solve | undefined {
  const { columns: size, values } = gram(operator);
  for (let index = 0; index < values.length; index += size + 1) {
    values[index] = raised(values[index], shift);
  }
  const factor = new Cholesky(size);
  return factor.factor(values) ? (rightSide, out) => factor.solve(rightSide, out) : undefined;
}

function sparseSolver(matrix: SparseMatrix, shift: number): Solve | undefined {
  const product = sparseGram(matrix);
  const size = product.columns;
  const columnStarts = new Int32Array(size + 1);
  const rowIndices = new Int32Array(product.nonzeros + size);
  const values = new Float64Array(rowIndices.length);
  let count = 0;
  for (let column = 0; column < size; column++) {
    let diagonal = 0;
    const end = product.columnStarts[column + 1];
    for (let entry = product.columnStarts[column]; entry < end; entry++) {
      const row = product.rowIndices[entry];
      if (row === column) {
        diagonal = product.values[entry];
      } else if (row < column) {
        rowIndices[count] = row;
        values[count++] = product.values[entry];
      }
    }
    rowIndices[count] = column;
    values[count++] = raised(diagonal, shift);
    columnStarts[column + 1] = count;
  }
  const pattern = { size, columnStarts, rowIndices: rowIndices.subarray(0, count) };
  const factor = new SparseLdl(analyseLdl(pattern));
  factor.setValues(values.subarray(0, count));
  const definite = factor.factor() && factor.negativePivots === 0;
  return definite ? (rightSide, out) => factor.solve(rightSide, out) : undefined;
}

export function gramSolver(operator: LinearOperator, shift: number): Solve {
  const solve = isSparse(operator) ? sparseSolver(operator, shift) : denseSolver(operator, shift);
  if (solve === undefined) {
    throw new UnsuitableProblemError(
      `the metric 'operator-gram' cannot factorise B'B with the shift ${shift}; raise it, or rescale B`,
    );
  }
  return solve;
}
