/**
 * What the smoothing loops and their partners tell each other.
 *
 * The problem is min h(x) + f(x) + g(Mx). L is an upper bound on |M|^2. A smoother b(v, centre) is
 * 1-strongly convex in v, is least at its centre, and has a gradient with the Lipschitz constant Lb.
 */
import type { SimpleFunction, Term } from '@proxloop/core';

/** The numbers of iteration k = 0, 1, ... */
export interface HomotopyStage {
  /** tau_k, in (0, 1]: the weight of the newest point. */
  readonly weight: number;
  /** The multiple of the smoother that this iteration uses. */
  readonly smoothing: number;
}

/** The constants that a schedule may depend on. */
export interface HomotopySetting {
  /** L. */
  readonly squaredNorm: number;
  /** Lb. */
  readonly smootherLipschitz: number;
  /** The Lipschitz constant of the gradient of h. */
  readonly curvature: number;
}

/** A schedule that ties the momentum to the smoothing. Neither may be chosen without the other. */
export interface Homotopy {
  /**
   * The first smoothing that is best for its bound in the primal loop. `unit` is R sqrt(L / D),
   * where R is the distance to a solution and D the largest value of the smoother.
   */
  suggest(unit: number, setting: HomotopySetting): number;
  /** The endless sequence that begins with this smoothing. A restart asks for it again. */
  stages(first: number, setting: HomotopySetting): Iterator<HomotopyStage, never>;
}

/** A function to smooth, with the terms that it lays side by side. */
export interface SmoothingTarget {
  readonly dimension: number;
  readonly function: SimpleFunction;
  readonly terms: readonly Term[];
}

/** The two smoothed problems of a function p. `out` shares no memory with the other arguments. */
export interface Smoother {
  /** Lb. */
  readonly lipschitz: number;
  /** Writes the y that maximises <image, y> - p*(y) - smoothing b(y, centre). */
  maximise(image: Float64Array, centre: Float64Array, smoothing: number, out: Float64Array): void;
  /** Writes the x that minimises <pull, x> + p(x) + smoothing b(x, centre). */
  minimise(pull: Float64Array, centre: Float64Array, smoothing: number, out: Float64Array): void;
}

/** A loop's own iterates. An `outer` event has the judge's point, which may have been moved. */
export interface SmoothingStepEvent extends HomotopyStage {
  readonly x: Float64Array;
  /** The multiplier of g. */
  readonly y: Float64Array;
}

declare module '@proxloop/core' {
  interface Roles {
    homotopy: Homotopy;
  }
  interface Metrics {
    smoother: (target: SmoothingTarget) => Smoother;
  }
  interface Events {
    smoothingStep: SmoothingStepEvent;
  }
  interface Measures {
    /** What a rough minimiser of an augmented Lagrangian would do to the multiplier step y+. */
    multiplierStepTest: {
      /** An epsilon for which -M'y+ is an epsilon-subgradient of h + f. May be infinite. */
      readonly gap: number;
      /** What the step would gain in the dual objective after an exact solve. */
      readonly progress: number;
      /** |M'y+|. */
      readonly pull: number;
    };
  }
}
