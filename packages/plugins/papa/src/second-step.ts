/** The y-step: a prox of g against the linearised penalty and the gradient of h. */
import type { TwoBlockView } from '@proxloop/core';
import { axpy, combine, distance, dot, norm2 } from '@proxloop/linalg';
import type { LinearizationNorm } from './contracts.js';

/** Algorithm 1, and Options 1 and 2 of Algorithm 2. */
export const UPDATES = ['extrapolation', 'averaging', 'proximal'] as const;
export type Update = (typeof UPDATES)[number];

/** Gradients and points are known to this share of their size. */
const ROUNDING = 1e-13;
/** The first estimate of an unknown Lipschitz constant, as a share of the step's weight. */
const FIRST_ESTIMATE = 1e-3;

/** The modulus of Theorem 3: that of g, plus 2 mu_h - L_h where that is positive. */
export function usableModulus({ moduli, smooth }: TwoBlockView): number {
  return moduli.simple + Math.max(2 * moduli.smooth - (smooth?.lipschitz ?? Infinity), 0);
}

export class SecondStep {
  /** The leading sequence, the paper's y tilde. */
  readonly leading: Float64Array;
  /** Where the penalty is linearised, the paper's y hat. */
  readonly base: Float64Array;
  readonly previous: Float64Array;
  private readonly previousLeading: Float64Array;
  private readonly gradient: Float64Array;
  private readonly force: Float64Array;
  private readonly change: Float64Array;
  /** Case (ii) of Theorem 3, which draws on the strong convexity of h. */
  private readonly leansOnSmooth: boolean;
  /** That of h. If h states none, an estimate that doubles whenever a step disproves it. */
  private lipschitz: number;

  /** @param point - The iterate y, which every step overwrites. */
  constructor(
    private readonly view: TwoBlockView,
    private readonly norm: LinearizationNorm,
    private readonly update: Update,
    private readonly point: Float64Array,
  ) {
    this.leading = point.slice();
    this.base = point.slice();
    this.previous = point.slice();
    this.previousLeading = point.slice();
    this.gradient = new Float64Array(point.length);
    this.force = new Float64Array(point.length);
    this.change = new Float64Array(point.length);
    this.leansOnSmooth = usableModulus(view) > view.moduli.simple;
    this.lipschitz = view.smooth?.lipschitz ?? 0;
  }

  /** Sets `base` for a step with this tau. */
  prepare(share: number): void {
    combine(1 - share, this.point, share, this.leading, this.base);
  }

  /** `pull` is the gradient of the penalty at `base`, and `curvature` its Lipschitz constant. */
  take(pull: Float64Array, curvature: number, share: number): void {
    this.previous.set(this.point);
    this.previousLeading.set(this.leading);
    for (;;) {
      // With neither a penalty nor a known curvature in h, any weight will do.
      const weight = curvature + this.lipschitz || 1;
      if (this.update === 'extrapolation') {
        this.extrapolate(pull, weight, share);
      } else {
        this.lead(pull, weight, share);
      }
      if (!this.outrunsEstimate(weight)) {
        return;
      }
      this.lipschitz = Math.max(2 * this.lipschitz, FIRST_ESTIMATE * weight);
    }
  }

  private setForce(pull: Float64Array, at: Float64Array): void {
    this.view.smooth?.gradient(at, this.gradient);
    combine(1, pull, 1, this.gradient, this.force);
  }

  private extrapolate(pull: Float64Array, weight: number, share: number): void {
    this.setForce(pull, this.base);
    this.norm.step(this.base, this.force, weight, this.point);
    combine(1 / share, this.point, 1 - 1 / share, this.previous, this.leading);
  }

  private lead(pull: Float64Array, weight: number, share: number): void {
    const { base, force, norm, leansOnSmooth, previousLeading } = this;
    const leadingWeight = share * weight + (leansOnSmooth ? (1 - share) * this.lipschitz : 0);
    this.setForce(pull, leansOnSmooth ? previousLeading : base);
    norm.step(previousLeading, force, leadingWeight, this.leading);
    if (this.update === 'averaging') {
      combine(1 - share, this.previous, share, this.leading, this.point);
      return;
    }
    if (leansOnSmooth) {
      this.setForce(pull, base);
    }
    norm.step(base, force, weight, this.point);
  }

  /** Whether h, of unknown constant, bent more along the step than the estimate allows. */
  private outrunsEstimate(weight: number): boolean {
    const { smooth } = this.view;
    const { point, base, gradient, change, force } = this;
    if (smooth === undefined || smooth.lipschitz !== undefined || weight === Infinity) {
      return false;
    }
    const length = distance(point, base);
    if (length <= ROUNDING * norm2(point)) {
      return false;
    }
    smooth.gradient(point, force);
    axpy(-1, gradient, force);
    combine(1, point, -1, base, change);
    // By convexity this product bounds h's height above its tangent, and it does not cancel.
    const allowed = (this.lipschitz * length) / 2 + ROUNDING * norm2(gradient);
    return !(dot(force, change) <= allowed * length);
  }
}
