/** The view that the `quadratic` form gives. */
import { SparseMatrix } from '@proxloop/linalg';

/**
 * Minimise x'Px/2 + q'x + constant + sum l1_i |x_i|, subject to lower <= Ax <= upper and
 * xLower <= x <= xUpper. A missing bound is infinite, and no lower bound exceeds its upper one.
 *
 * Without l1 weights the multipliers satisfy Px + q + A'y + z = 0, and are positive at an upper
 * bound. With them, a subgradient of the l1 term joins that sum; z belongs to the bounds alone.
 */
export interface QuadraticView {
  /** Symmetric, with both triangles stored. A linear program has one with no entries. */
  readonly P: SparseMatrix;
  readonly q: Float64Array;
  readonly constant: number;
  /** It may have no rows. */
  readonly A: SparseMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly xLower: Float64Array;
  readonly xUpper: Float64Array;
  readonly l1?: Float64Array;
  /**
   * Views that hold the same token store the entries of P and A in the same places, so a method may
   * keep under it whatever depends on those places alone.
   */
  readonly pattern?: object;
}

const NO_INDICES = new Int32Array(0);
const NO_VALUES = new Float64Array(0);

/** A matrix with no entries, for the P of a linear program or the A of one without rows. */
export function emptyMatrix(rows: number, columns: number): SparseMatrix {
  return new SparseMatrix(rows, columns, new Int32Array(columns + 1), NO_INDICES, NO_VALUES);
}

/** The bound that a multiplier of this sign presses on. */
export function pressedBound(multiplier: number, lower: number, upper: number): number {
  return multiplier > 0 ? upper : lower;
}

/** Zeroes the multipliers that press on an infinite bound. */
export function dropUnsupported(view: QuadraticView, y: Float64Array): void {
  const { lower, upper } = view;
  for (let row = 0; row < y.length; row++) {
    if (!Number.isFinite(pressedBound(y[row], lower[row], upper[row]))) {
      y[row] = 0;
    }
  }
}
