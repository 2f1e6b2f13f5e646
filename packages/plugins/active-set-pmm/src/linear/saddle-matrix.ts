/** Products with the matrix of a Newton system. */
import { axpy, type SparseMatrix } from '@proxloop/linalg';
import type { SaddlePointView } from '../contracts.js';

/** Writes `matrix * vector`. Its cost is that of the kept columns alone. */
export function applySaddle(view: SaddlePointView, vector: Float64Array, out: Float64Array): void {
  const { P, A, shift, delta, kept } = view;
  const { columns, columnStarts, rowIndices, values } = A;
  const { columnStarts: hessianStarts, rowIndices: hessianRows, values: hessianValues } = P;
  out.fill(0);
  for (let column = 0; column < columns; column++) {
    if (kept[column] === 0) {
      continue;
    }
    const value = vector[column];
    let sum = shift[column] * value;
    for (let entry = hessianStarts[column]; entry < hessianStarts[column + 1]; entry++) {
      sum += hessianValues[entry] * vector[hessianRows[entry]];
    }
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      const place = columns + rowIndices[entry];
      sum += values[entry] * vector[place];
      out[place] += values[entry] * value;
    }
    out[column] = sum;
  }
  for (let place = columns; place < out.length; place++) {
    out[place] = kept[place] === 0 ? 0 : out[place] - delta * vector[place];
  }
}

/** Writes and returns `matrix * solution - rightSide`. */
export function saddleResidual(view: SaddlePointView, solution: Float64Array, out: Float64Array) {
  applySaddle(view, solution, out);
  axpy(-1, view.rightSide, out);
  return out;
}

export function diagonalOf({ columns, columnStarts, rowIndices, values }: SparseMatrix) {
  const diagonal = new Float64Array(columns);
  for (let column = 0; column < columns; column++) {
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      diagonal[column] += rowIndices[entry] === column ? values[entry] : 0;
    }
  }
  return diagonal;
}
