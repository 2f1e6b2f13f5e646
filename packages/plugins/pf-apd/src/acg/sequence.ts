/**
 * Algorithm 3.1: one accelerated step on smooth + simple for a modulus mu, with the search for L.
 *
 *     a^2 L = (1 + mu A)(A + a)        xt = (A y + a x) / (A + a)
 *     y+ = prox(xt - grad(xt) / (L + mu)),  with the step 1 / (L + mu)
 *     x+ = x + a (L (y+ - xt) + mu (y+ - x)) / (1 + mu (A + a))
 */
import type { CompositeView } from '@proxloop/core';
import { allFinite, combine, distance, dot, norm2 } from '@proxloop/linalg';
import type { UpperCurvature } from '../contracts.js';

/** A quadratic term below this share of the values' terms cannot be told from their rounding. */
const VALUE_NOISE = 1e-10;
/** Past this mu A the weights have reached their limits, and A need not go on to overflow. */
const LARGEST_GROWTH = 1e100;
/** How many roundings of y a computed step may be off by. */
const STEP_NOISE = 4 * Number.EPSILON;

export class AcceleratedSequence {
  /** y. */
  current: Float64Array;
  /** r, an exact subgradient of the objective at y. */
  readonly residual: Float64Array;
  /** L. */
  curvature = NaN;
  /** mu. */
  modulus = NaN;
  /** A. */
  weight = 0;
  /** |y - xt|. */
  private moved = 0;
  private next: Float64Array;
  /** y_0. */
  private readonly origin: Float64Array;
  /** x. */
  private readonly leader: Float64Array;
  /** xt. */
  private readonly extrapolated: Float64Array;
  /** The gradient at xt. */
  private readonly gradient: Float64Array;
  /** The argument of the latest prox. */
  private readonly target: Float64Array;

  constructor(
    readonly dimension: number,
    private readonly rule: UpperCurvature,
  ) {
    const vector = () => new Float64Array(dimension);
    this.current = vector();
    this.residual = vector();
    this.next = vector();
    this.origin = vector();
    this.leader = vector();
    this.extrapolated = vector();
    this.gradient = vector();
    this.target = vector();
  }

  /** Whether the latest step was lost in rounding. */
  get exhausted(): boolean {
    return this.moved <= 0.5 * Number.EPSILON * norm2(this.current);
  }

  /** Whether mu A |y - xt|^2 <= |y - y_0|^2 fails, the first of (3.5). A true modulus keeps it. */
  get refutesModulus(): boolean {
    const { current } = this;
    const surelyMoved = this.moved - STEP_NOISE * norm2(current);
    return Math.sqrt(this.modulus * this.weight) * surelyMoved > distance(current, this.origin);
  }

  /** Begins afresh at a point, which may be `current`. Needs `curvature` >= `modulus`. */
  begin(point: Float64Array, curvature: number, modulus: number): void {
    this.origin.set(point);
    this.leader.set(point);
    this.current.set(point);
    this.curvature = curvature;
    this.modulus = modulus;
    this.weight = 0;
  }

  /** Takes a step. Returns false if numbers that are not finite leave none to take. */
  advance(view: CompositeView): boolean {
    const { current, leader, extrapolated, gradient, target, next, modulus, weight } = this;
    let value = NaN;
    /** Whether xt = y, whatever L is, so that one evaluation serves the whole search. */
    let atRest = weight === 0;
    while (this.curvature < Infinity) {
      const growth = 1 + modulus * weight;
      const root = Math.sqrt(1 + 4 * this.curvature * (weight / growth));
      const added = (growth * (1 + root)) / (2 * this.curvature);
      if (!atRest || !Number.isFinite(value)) {
        combine(1, leader, -1, current, extrapolated);
        combine(1, current, added / (weight + added), extrapolated, extrapolated);
        value = view.smooth.valueAndGradient(extrapolated, gradient);
      }
      if (value === Infinity && !atRest) {
        // The momentum has carried xt out of the smooth part's domain.
        leader.set(current);
        atRest = true;
        continue;
      }
      if (!Number.isFinite(value) || !allFinite(gradient)) {
        return false;
      }
      const step = 1 / (this.curvature + modulus);
      combine(1, extrapolated, -step, gradient, target);
      if (view.simple) {
        view.simple.prox(target, step, next);
      } else {
        next.set(target);
      }
      if (this.descends(view, value)) {
        this.accept(added);
        return true;
      }
      this.curvature = this.rule.retry(this.curvature);
    }
    return false;
  }

  /** The descent inequality (3.4). Leaves the gradient at y+ in `residual`. */
  private descends({ smooth }: CompositeView, value: number): boolean {
    const { next, extrapolated, gradient, residual: nextGradient, curvature } = this;
    const nextValue = smooth.valueAndGradient(next, nextGradient);
    let slope = 0;
    let slopeChange = 0;
    let squaredLength = 0;
    for (let index = 0; index < next.length; index++) {
      const movement = next[index] - extrapolated[index];
      slope += gradient[index] * movement;
      slopeChange += (nextGradient[index] - gradient[index]) * movement;
      squaredLength += movement * movement;
    }
    if (!Number.isFinite(nextValue + slopeChange + squaredLength)) {
      return false;
    }
    this.moved = Math.sqrt(squaredLength);
    const allowed = 0.5 * curvature * squaredLength;
    // A value near zero may still be the sum of terms as large as L |xt|^2.
    const terms = Math.abs(value) + curvature * dot(extrapolated, extrapolated);
    // The trapezoid rule gives the same rise from gradients, without the cancellation.
    const rise = allowed > VALUE_NOISE * terms ? nextValue - value - slope : slopeChange / 2;
    return rise <= allowed;
  }

  private accept(added: number): void {
    const { next, leader, extrapolated, target, residual, curvature, modulus } = this;
    const share = added / (1 + modulus * (this.weight + added));
    for (let index = 0; index < next.length; index++) {
      const entry = next[index];
      const pull = curvature * (entry - extrapolated[index]) + modulus * (entry - leader[index]);
      leader[index] += share * pull;
      // From the prox's own argument, so that r is a subgradient even if the step rounds to zero.
      residual[index] += (curvature + modulus) * (target[index] - entry);
    }
    this.weight = Math.min(this.weight + added, LARGEST_GROWTH / modulus);
    this.next = this.current;
    this.current = next;
  }
}
