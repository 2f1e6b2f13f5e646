import { entryOf, type Coordinatewise } from '@proxloop/core';
import type { Barrier } from './barrier.js';

/** The barrier -sum log(x - lower) - sum log(upper - x). An infinite bound has no term. */
export function boxBarrier(
  dimension: number,
  least: Coordinatewise,
  most: Coordinatewise,
): Barrier {
  const lower = new Float64Array(dimension).map((_, index) => entryOf(least, index));
  const upper = new Float64Array(dimension).map((_, index) => entryOf(most, index));
  const middle = lower.map((bound, index) => bound / 2 + upper[index] / 2);
  const slope = new Float64Array(dimension);
  const diagonal = new Float64Array(dimension);
  const logOf = (room: number) => (room === Infinity ? 0 : Math.log(room));
  return {
    // The two ends of an interval count as one, since x is near only one of them.
    parameter: lower.filter((bound, index) => bound > -Infinity || upper[index] < Infinity).length,
    centre: middle.every(Number.isFinite) ? middle : undefined,
    diagonal,
    contains: (x) => x.every((entry, index) => entry >= lower[index] && entry <= upper[index]),
    moveTo(x) {
      let value = 0;
      for (let index = 0; index < dimension; index++) {
        const below = x[index] - lower[index];
        const above = upper[index] - x[index];
        if (!(below > 0 && above > 0)) {
          return Infinity;
        }
        value -= logOf(below) + logOf(above);
        slope[index] = 1 / above - 1 / below;
        diagonal[index] = 1 / (above * above) + 1 / (below * below);
      }
      return value;
    },
    gradient: (out) => out.set(slope),
    apply(v, out) {
      for (let index = 0; index < dimension; index++) {
        out[index] = diagonal[index] * v[index];
      }
    },
    solve(v, out) {
      for (let index = 0; index < dimension; index++) {
        out[index] = v[index] / diagonal[index];
      }
    },
  };
}
