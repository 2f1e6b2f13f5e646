/** The rule that accepts, replaces or refuses a pivot. */
import { Factor } from './factor';

/** Smaller pivots count as zero, since their inverses may overflow. */
const SMALLEST_PIVOT: f64 = f64.MIN_NORMAL_VALUE;

/** Returns the pivot that the column will have, and records its inverse. Zero is a refusal. */
export function acceptPivot(factor: Factor, column: i32, pivot: f64): f64 {
  let magnitude = abs(pivot);
  if (!(magnitude <= f64.MAX_VALUE)) {
    return 0;
  }
  if (factor.hasSigns) {
    const sign = <f64>factor.signs[factor.permutation[column]];
    if (abs(sign) != 1) {
      return 0;
    }
    magnitude = sign * pivot;
    if (magnitude < factor.pivotFloor) {
      magnitude = factor.pivotReplacement;
      pivot = sign * magnitude;
      factor.replacedPivots++;
    }
  }
  if (magnitude < SMALLEST_PIVOT) {
    return 0;
  }
  factor.negativePivots += <i32>(pivot < 0);
  factor.inversePivots[column] = 1 / pivot;
  return pivot;
}
