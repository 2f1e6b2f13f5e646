/**
 * What the accelerated schemes and their criteria tell each other.
 *
 * A subproblem is a prox, scaled to unit curvature: h(x) = step P(x) + |x - G|^2 / 2, with
 * G = y - step grad f(y). So no measure changes when the objective is multiplied by a constant.
 */

/**
 * The errors of a point x that may lie outside the domain of P: some s in the domain lies within
 * `distance` of x, and has G - x as an `epsilon`-subgradient of step P. Both numbers may be short
 * by a factor that is the same for every subproblem.
 */
export interface Shadow {
  readonly distance: number;
  readonly epsilon: number;
}

/** One outer step, with all that its guarantee speaks of. */
export interface ShadowStepEvent {
  /** y, where the gradient was taken. */
  readonly extrapolated: Float64Array;
  /** The new iterate. */
  readonly x: Float64Array;
  readonly step: number;
  /** Those of the prox's dual, unless the prox has a closed form. Divide by `step` for P's own. */
  readonly multipliers?: Float64Array;
}

declare module '@proxloop/core' {
  interface Measures {
    shadow: Shadow;
    /** The largest `gap` that the scheme's own theorem allows at this candidate. */
    gapAllowance: number;
  }
  interface Events {
    shadowStep: ShadowStepEvent;
  }
}
