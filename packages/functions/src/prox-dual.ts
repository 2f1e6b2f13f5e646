/** The oracle of a function whose prox is best found roughly, from its dual. */
import type { SmoothFunction } from '@proxloop/core';

/**
 * The dual of min h(x) = step P(x) + |x - target|^2 / 2, as a smooth problem without constraints.
 * It owns the arrays that it returns, which hold until the next `pose` or `moveTo`.
 */
export interface SmoothProxDual {
  /** The number of multipliers. */
  readonly dimension: number;
  /** The function to minimise. Evaluating it moves to its argument. */
  readonly objective: SmoothFunction;
  /** States the problem. `target` must not change until the next call. */
  pose(target: Float64Array, step: number): void;
  /** Writes multipliers to begin from, when no earlier ones are at hand. */
  guess(out: Float64Array): void;
  /** Chooses the multipliers that the methods below speak of. */
  moveTo(multipliers: Float64Array): void;
  /** The minimiser x of the Lagrangian. It may lie outside the domain of P. */
  point(): Float64Array;
  /** A point s of the domain near x. It may cost more than the rest. */
  feasiblePoint(): Float64Array;
  /** A bound on |s - x|, up to a factor that depends on P alone. */
  infeasibility(): number;
  /** Up to such a factor, an epsilon for which target - x is an epsilon-subgradient of step P at s. */
  epsilon(): number;
  /** The least such epsilon that is known, plus |s - x|^2 / 2. It bounds h(s) - min h. */
  gap(): number;
}

declare module '@proxloop/core' {
  interface TermFunction {
    /** Makes the dual of the prox, with buffers of its own. */
    smoothProxDual?(): SmoothProxDual;
  }
}
