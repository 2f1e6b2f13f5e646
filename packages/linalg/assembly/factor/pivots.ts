/** The rule that accepts, replaces or refuses a pivot. */
import { Integers } from './arrays';

/** Smaller pivots count as zero, since their inverses may overflow. */
const SMALLEST_PIVOT: f64 = f64.MIN_NORMAL_VALUE;

@unmanaged
export class PivotRule {
  floor: f64;
  replacement: f64;
  /** The sign that each pivot must have, in the caller's order. Unused unless `hasSigns`. */
  signs: Integers;
  hasSigns: bool;
  negativeCount: i32;
  replacedCount: i32;

  /** The pivot that a row will have, by its index in the caller's order. Zero is a refusal. */
  @inline
  accept(index: i32, pivot: f64): f64 {
    let magnitude = abs(pivot);
    if (!(magnitude <= f64.MAX_VALUE)) {
      return 0;
    }
    if (this.hasSigns) {
      const sign = this.signs[index];
      if (abs(sign) != 1) {
        return 0;
      }
      magnitude = <f64>sign * pivot;
      if (magnitude < this.floor) {
        magnitude = this.replacement;
        pivot = <f64>sign * magnitude;
        this.replacedCount++;
      }
    }
    if (magnitude < SMALLEST_PIVOT) {
      return 0;
    }
    this.negativeCount += <i32>(pivot < 0);
    return pivot;
  }
}
