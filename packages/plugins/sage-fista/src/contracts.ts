/**
 * What the scheme and its partners tell each other.
 *
 * The problem is min f(x) + g(x), with f smooth and g(x) = phi(Mx) + psi(x). A step of length tau
 * from y, in the diagonal metric D, roughly minimises
 *
 *     h(x) = g(x) + <grad f(y), x> + |x - y|_D^2 / (2 tau)
 */
import type { Coordinatewise, SplitView } from '@proxloop/core';
import type { ImageShape } from '@proxloop/functions';

/** Diagonal metrics D_0, D_1 ... for one problem. */
export interface DiagonalMetrics {
  /** A lower bound on every weight of every step. */
  readonly smallest: number;
  /** An upper bound on the weights of a step, known before its point is. */
  largest(step: number): number;
  /** The weights of a step from y: one number if they are all alike. Valid until the next call. */
  weights(step: number, y: Float64Array): Coordinatewise;
}

/** The constants of a run from which the fixed error schedules are built. */
export interface ScheduleConstants {
  /** delta: no step is longer than the last one over this. */
  readonly decay: number;
  /** tau_0. */
  readonly firstLength: number;
  /** t_0. */
  readonly firstMomentum: number;
  /** theta_0. */
  readonly firstRateFactor: number;
  /** The size of the objective's terms at the start, or 1 if that is 0 or infinite. */
  readonly objectiveSize: number;
  readonly smallestWeight: number;
  readonly smoothModulus: number;
  readonly simpleModulus: number;
}

/** Minimise sum (x - centre)^2 / (2 variance) + lambda TV(x), on lower <= x <= upper. */
export interface DenoisingView {
  readonly shape: Required<ImageShape>;
  /** How many neighbouring entries of x share one norm in TV. */
  readonly members: number;
  readonly lambda: number;
  readonly centre: Float64Array;
  readonly variance: Float64Array;
  readonly lower: number;
  readonly upper: number;
}

/** One accepted step, with all that its guarantee speaks of. */
export interface ScaledStepEvent {
  readonly x: Float64Array;
  /** y. */
  readonly extrapolated: Float64Array;
  /** D, and the bound on it. */
  readonly weights: Coordinatewise;
  readonly largestWeight: number;
  /** tau. */
  readonly length: number;
  /** t. */
  readonly momentumTerm: number;
  /** theta. */
  readonly rateFactor: number;
  /** The certified bound on h(x) - min h. 0 for a closed form. */
  readonly gap: number;
  readonly constants: ScheduleConstants;
}

declare module '@proxloop/core' {
  interface Forms {
    denoising: DenoisingView;
  }
  interface Measures {
    /** theta, to which the theorem's bound on F(x) - min F is proportional. */
    rateFactor: number;
    /** The steps that the scheme has accepted. Subproblems of rejected lengths do not count. */
    stepsTaken: number;
    /** The smallest gap that can be told from rounding. */
    gapFloor: number;
    scheduleConstants: ScheduleConstants;
  }
  interface Metrics {
    diagonalMetrics: (view: SplitView) => DiagonalMetrics;
  }
  interface Events {
    scaledStep: ScaledStepEvent;
  }
}

declare module '@proxloop/classics' {
  interface Backtracking {
    /** No first length is longer than the last length over this. 1 if left out. */
    readonly decay?: number;
    /** Offers an estimate of the curvature to begin with, before `first` is called. */
    suggest?(curvature: number): void;
  }
}
