/**
 * Proofs that a quadratic program is infeasible or unbounded.
 *
 * Each equation of a proof must hold to a tiny share of its own terms, so the proof is exact for
 * data that differ from the user's in their last digits, however rows and columns are scaled. A test
 * against the norm of the ray would call 1e-10 x >= 1 infeasible.
 */
import { normInf, type SparseMatrix } from '@proxloop/linalg';
import type { Ray, Tolerance } from '../../contracts/steps.js';
import { dropUnsupported, pressedBound, type QuadraticView } from './view.js';

/** The share of its terms by which an equation of a proof may fail. */
const CANCELLATION = 1e-11;
/** The share of the proof's margin by which it may fail. */
const LEAKAGE = 1e-9;
/** A direction that leaks more than this is not worth cleaning. */
const HOPELESS_LEAKAGE = 1e-4;
/** Iterates carry a bounded part beside their ray. Entries under these shares are tried as zero. */
const NOISE_LEVELS = [1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5];

interface Inspection {
  /** By how much the strict inequality of the proof holds, and the least that counts. */
  margin: number;
  leastMargin: number;
  /** The largest failure of an equation, and whether each is small beside its own terms. */
  leak: number;
  cancels: boolean;
}

function recordLeak(inspection: Inspection, leak: number, terms: number): void {
  inspection.leak = Math.max(inspection.leak, leak);
  inspection.cancels &&= leak <= CANCELLATION * terms;
}

/** Scales `direction` to a largest entry of 1 and drops noise until `inspect` finds a proof. */
function clean(direction: Float64Array, inspect: () => Inspection): boolean {
  const size = normInf(direction);
  if (!(size > 0 && size < Infinity)) {
    return false;
  }
  for (let index = 0; index < direction.length; index++) {
    direction[index] /= size;
  }
  for (const level of NOISE_LEVELS) {
    let changed = level === NOISE_LEVELS[0];
    for (let index = 0; index < direction.length; index++) {
      if (direction[index] !== 0 && Math.abs(direction[index]) < level) {
        direction[index] = 0;
        changed = true;
      }
    }
    if (changed) {
      const { margin, leastMargin, leak, cancels } = inspect();
      if (cancels && margin > leastMargin && leak <= LEAKAGE * margin) {
        return true;
      }
      if (!(leak <= HOPELESS_LEAKAGE * Math.max(margin, 1))) {
        return false;
      }
    }
  }
  return false;
}

/** Farkas's lemma: A'y + z = 0, and the bounds give y'Ax + z'x a negative upper limit. Fills z. */
function inspectMultipliers(view: QuadraticView, y: Float64Array, z: Float64Array): Inspection {
  const { A, lower, upper, xLower, xUpper } = view;
  const { columnStarts, rowIndices, values } = A;
  const inspection = { margin: 0, leastMargin: 0, leak: 0, cancels: true };
  for (let row = 0; row < y.length; row++) {
    if (y[row] !== 0) {
      const support = y[row] * pressedBound(y[row], lower[row], upper[row]);
      inspection.margin -= support;
      inspection.leastMargin += CANCELLATION * Math.abs(support);
    }
  }
  for (let column = 0; column < z.length; column++) {
    let sum = 0;
    let terms = 0;
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      const term = values[entry] * y[rowIndices[entry]];
      sum += term;
      terms += Math.abs(term);
    }
    const bound = pressedBound(-sum, xLower[column], xUpper[column]);
    // A sum that is only rounding error would drag a far bound into the margin.
    const isRounding = Math.abs(sum) <= 1e-15 * terms;
    if (Number.isFinite(bound) && !isRounding) {
      z[column] = -sum;
      inspection.margin += sum * bound;
      inspection.leastMargin += Math.abs(bound) * (CANCELLATION * Math.abs(sum) + 1e-15 * terms);
    } else {
      z[column] = 0;
      recordLeak(inspection, Math.abs(sum), terms);
    }
  }
  return inspection;
}

/** The proof of infeasibility near the row multipliers `y`, if there is one. It takes `y` over. */
export function infeasibilityRay(
  view: QuadraticView,
  y: Float64Array,
  tolerance: Tolerance,
): Ray | undefined {
  const z = new Float64Array(view.A.columns);
  dropUnsupported(view, y);
  const proved = clean(y, () => {
    const inspection = inspectMultipliers(view, y, z);
    // Bounds that cross by a rounding error, such as 0.1 + 0.2 and 0.3, leave the problem solvable.
    inspection.leastMargin += Math.min(tolerance.absolute, 1e-9);
    return inspection;
  });
  return proved ? { y, z } : undefined;
}

/** The product with `x`, and then the sum of the magnitudes behind each of its entries. */
function productWithTerms(matrix: SparseMatrix, x: Float64Array): Float64Array {
  const { rows, columnStarts, rowIndices, values } = matrix;
  const sums = new Float64Array(2 * rows);
  for (let column = 0; column < x.length; column++) {
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      const term = values[entry] * x[column];
      sums[rowIndices[entry]] += term;
      sums[rows + rowIndices[entry]] += Math.abs(term);
    }
  }
  return sums;
}

/** Px = 0, no row moves towards a finite bound, and the objective falls. */
function inspectDirection(view: QuadraticView, x: Float64Array): Inspection {
  const { P, q, A, l1, lower, upper } = view;
  const inspection = { margin: 0, leastMargin: 0, leak: 0, cancels: true };
  const curvature = productWithTerms(P, x);
  for (let column = 0; column < x.length; column++) {
    const slope = q[column] * x[column];
    const penalty = l1 === undefined ? 0 : l1[column] * Math.abs(x[column]);
    inspection.margin -= slope + penalty;
    inspection.leastMargin += LEAKAGE * (Math.abs(slope) + penalty);
    recordLeak(inspection, Math.abs(curvature[column]), curvature[x.length + column]);
  }
  const motion = productWithTerms(A, x);
  for (let row = 0; row < A.rows; row++) {
    if (Number.isFinite(pressedBound(motion[row], lower[row], upper[row]))) {
      recordLeak(inspection, Math.abs(motion[row]), motion[A.rows + row]);
    }
  }
  return inspection;
}

/**
 * The direction of endless descent near `x`, if there is one. It takes `x` over. The program is
 * unbounded if it also has a feasible point.
 */
export function descentRay(view: QuadraticView, x: Float64Array): Ray | undefined {
  const { xLower, xUpper } = view;
  for (let column = 0; column < x.length; column++) {
    if (Number.isFinite(pressedBound(x[column], xLower[column], xUpper[column]))) {
      x[column] = 0;
    }
  }
  return clean(x, () => inspectDirection(view, x)) ? { x } : undefined;
}
