import type { SimpleFunction } from '@proxloop/core';

/** A point is in the simplex if its sum misses 1 by no more than this. */
const ROUNDING = 1e-9;

/** Writes the nearest point of the unit simplex. `out` must not share memory with `x`. */
export function projectOnSimplex(x: Float64Array, out: Float64Array): void {
  out.set(x);
  out.sort().reverse();
  // Measured from the largest, the entries that stay are within 1 of zero, so their sum is accurate.
  const largest = out[0];
  let sum = 0;
  let level = -1;
  for (let count = 1; count < x.length && out[count] - largest > level; count++) {
    sum += out[count] - largest;
    level = (sum - 1) / (count + 1);
  }
  for (let index = 0; index < x.length; index++) {
    out[index] = Math.max(x[index] - largest - level, 0);
  }
}

/** The set of nonnegative vectors whose entries sum to 1. */
export function simplex(): SimpleFunction {
  return {
    name: 'simplex',
    value(x) {
      const total = x.reduce((sum, entry) => sum + entry, 0);
      return x.every((entry) => entry >= 0) && Math.abs(total - 1) <= ROUNDING ? 0 : Infinity;
    },
    prox: (x, _step, out) => projectOnSimplex(x, out),
  };
}
