/**
 * The rounding of Altschuler, Weed and Rigollet, "Near-linear time approximation algorithms for
 * optimal transport via Sinkhorn iteration", Algorithm 2.
 */
import { InputError, toVector, type VectorLike } from '@proxloop/linalg';

/** Rounds a matrix of order `size` into `out`. `deficits` is scratch space for 2 `size` numbers. */
export function roundInto(
  x: Float64Array,
  size: number,
  out: Float64Array,
  deficits: Float64Array,
): void {
  const columns = deficits.subarray(size).fill(0);
  for (let row = 0; row < size; row++) {
    const first = row * size;
    let sum = 0;
    for (let column = 0; column < size; column++) {
      sum += Math.max(x[first + column], 0);
    }
    const factor = 1 / Math.max(sum, 1);
    for (let column = 0; column < size; column++) {
      out[first + column] = factor * Math.max(x[first + column], 0);
      columns[column] += out[first + column];
    }
  }
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let column = 0; column < size; column++) {
      out[row * size + column] /= Math.max(columns[column], 1);
      sum += out[row * size + column];
    }
    deficits[row] = Math.max(1 - sum, 0);
  }
  let missing = 0;
  for (let column = 0; column < size; column++) {
    columns[column] = Math.max(1 - columns[column], 0);
    missing += columns[column];
  }
  if (missing === 0) {
    return;
  }
  for (let row = 0; row < size; row++) {
    const share = deficits[row] / missing;
    for (let column = 0; column < size; column++) {
      out[row * size + column] += share * columns[column];
    }
  }
}

/**
 * A doubly stochastic matrix near a square one, both flat and row by row. If no entry is negative,
 * it moves at most twice as far as the row and column sums are from 1, both in the l1 norm.
 */
export function roundToBirkhoff(matrix: VectorLike): Float64Array {
  const x = toVector(matrix, 'matrix');
  const size = Math.sqrt(x.length);
  if (!Number.isInteger(size) || size === 0) {
    throw new InputError('matrix', `expected the entries of a square matrix, got ${x.length}`);
  }
  const rounded = new Float64Array(x.length);
  roundInto(x, size, rounded, new Float64Array(2 * size));
  return rounded;
}
