/** Self-concordant barriers, and the problems that are stated with one. */
import type { CompositeView } from '@proxloop/core';

/**
 * A barrier f of a closed convex set, with the Hessian H. It stands at one point at a time: `moveTo`
 * factorises, and the other oracles speak of that point. No `out` may share memory with an argument.
 */
export interface Barrier {
  /** The parameter nu, a bound on the gradient's squared norm in the inverse of H. */
  readonly parameter: number;
  /** The minimiser of f, where it has a closed form. */
  readonly centre?: Float64Array;
  /** A bound on the set's radius in the norm of H at the centre. nu + 2 sqrt(nu) if left out. */
  readonly radius?: number;
  /** The diagonal of H, if H is diagonal. */
  readonly diagonal?: Float64Array;
  /** Whether x is in the closed set, up to rounding. The barrier must be moved again afterwards. */
  contains(x: Float64Array): boolean;
  /** Returns f(x). Outside the interior that is `Infinity`, and no oracle may then be called. */
  moveTo(x: Float64Array): number;
  gradient(out: Float64Array): void;
  /** Writes H v. */
  apply(v: Float64Array, out: Float64Array): void;
  /** Writes the solution of H out = v. It is NaN if H is singular to working precision. */
  solve(v: Float64Array, out: Float64Array): void;
  /**
   * The set's multipliers that balance `slope`, as a Newton step on <slope, x> + t f(x) predicts
   * them: one for each term of the set. A set of one term in x itself has -slope, and needs none.
   */
  multipliers?(slope: Float64Array, t: number): Float64Array[];
}

/**
 * Minimise smooth + simple over the bounded set that the barrier guards. The `z` of a step is a
 * subgradient of the simple term.
 */
export interface BarrierView extends CompositeView {
  /** A new barrier of the set, which its caller may move at will. */
  createBarrier(): Barrier;
}

declare module '@proxloop/core' {
  interface TermFunction {
    /** For a set with an interior: makes a barrier of it, with buffers of its own. */
    barrier?(): Barrier;
  }
  interface Forms {
    barrier: BarrierView;
  }
}
