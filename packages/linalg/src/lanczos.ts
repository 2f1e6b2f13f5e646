/**
 * An upper estimate of the largest singular value, from products alone.
 *
 * Lanczos on M = A'A builds unit vectors p(M) v from a start v. If v has the component c along the
 * top eigenvector, then |c| p(lambda) <= 1 at the top eigenvalue lambda. Beyond its roots p grows,
 * so any t there with p(t) >= 1 / |c| is at least lambda. For a random v, c is almost never tiny.
 * The estimate therefore does not depend on a gap in the spectrum, though a gap makes it quick.
 */
import { InputError } from './errors.js';
import type { LinearOperator } from './operator.js';
import { seededRandom } from './random.js';
import { axpy, dot, norm2 } from './vectors.js';

/** The estimate is at most this multiple of the norm. */
const MARGIN = 1.02;
/** The share of start vectors that could give an estimate below the norm. */
const RISK = 1e-6;
const ROUNDING_ALLOWANCE = 1e-10;
/** The margin is met in about 60 steps at any size, provided that the two products are adjoint. */
const MOST_STEPS = 150;
/** Not a small number: data drawn with the same seed would be correlated with the start. */
const SEED = Math.SQRT2;

/** The coefficients of the three-term recurrence. */
interface Recurrence {
  readonly diagonal: number[];
  readonly beside: number[];
}

/** p(t), or -1 unless t is beyond every root of p. */
function growthAt(t: number, { diagonal, beside }: Recurrence): number {
  let growth = 1;
  let correction = 0;
  for (let step = 0; step < diagonal.length; step++) {
    const pivot = t - diagonal[step] - correction;
    if (!(pivot > 0)) {
      return -1;
    }
    growth *= pivot / beside[step];
    correction = beside[step] ** 2 / pivot;
  }
  return growth;
}

/** The smallest t beyond the roots with p(t) >= `target`, from above. The roots reach at least 1. */
function reach(target: number, recurrence: Recurrence): number {
  let high = 2;
  while (high < Infinity && !(growthAt(high, recurrence) >= target)) {
    high *= 2;
  }
  let low = high / 2;
  while (high - low > ROUNDING_ALLOWANCE * high) {
    const middle = (low + high) / 2;
    if (growthAt(middle, recurrence) >= target) {
      high = middle;
    } else {
      low = middle;
    }
  }
  return high;
}

/** Unlike a product with the reciprocal, this is safe for the tiniest divisors. */
function divide(vector: Float64Array, divisor: number): void {
  for (let index = 0; index < vector.length; index++) {
    vector[index] /= divisor;
  }
}

function finiteNorm(product: Float64Array): number {
  const length = norm2(product);
  if (!Number.isFinite(length)) {
    throw new InputError('operator', `expected finite products, got one of norm ${length}`);
  }
  return length;
}

/** @param knownBound - A true upper bound, or Infinity. It caps the result and can end the work. */
export function estimateNorm(operator: LinearOperator, knownBound: number): number {
  const size = operator.columns;
  const random = seededRandom(SEED);
  let current = new Float64Array(size).map(() => random.uniform() - 0.5);
  let previous = new Float64Array(size);
  let next = new Float64Array(size);
  const image = new Float64Array(operator.rows);
  divide(current, norm2(current));
  operator.apply(current, image);
  // Working with A / unit keeps the squares in range.
  const unit = finiteNorm(image);
  if (unit === 0) {
    return Number.isFinite(knownBound) ? knownBound : 0;
  }
  const recurrence: Recurrence = { diagonal: [], beside: [] };
  const target = (2 * Math.sqrt(size)) / RISK;
  let beside = 0;
  for (let step = 1; ; step++) {
    divide(image, unit);
    operator.applyTranspose(image, next);
    divide(next, unit);
    axpy(-beside, previous, next);
    const diagonal = dot(current, next);
    axpy(-diagonal, current, next);
    beside = finiteNorm(next);
    recurrence.diagonal.push(diagonal);
    recurrence.beside.push(beside);
    const estimate = unit * Math.sqrt(reach(target, recurrence)) * (1 + ROUNDING_ALLOWANCE);
    const bound = Math.min(knownBound, estimate);
    // The largest root is at most lambda, so a root this near the bound proves the margin.
    const tight = growthAt((bound / unit / MARGIN) ** 2, recurrence) < 0;
    if (tight || beside === 0 || step === MOST_STEPS) {
      return bound;
    }
    divide(next, beside);
    [previous, current, next] = [current, next, previous];
    operator.apply(current, image);
  }
}
