/** What a self-concordant function can state about itself. */
import type { Term } from '@proxloop/core';
import type { LinearOperator } from '@proxloop/linalg';

/** A positive semidefinite operator A that knows how to scale itself. */
export interface BalancedOperator extends LinearOperator {
  /** Positive scales E that bring the diagonal of E A E near 1, and a bound on that product's norm. */
  balance?(): { readonly scales: Float64Array; readonly normBound: number };
}

declare module '@proxloop/core' {
  interface TermFunction {
    /** A proved M with |phi'''| <= M phi''^(3/2) on every line. A standard barrier has 2. */
    readonly selfConcordance?: number;
    /** The inverse of the Hessian at `x`, where that is cheaper than a factorisation. */
    inverseHessian?(x: Float64Array): BalancedOperator;
  }
}

/**
 * The constant of a sum of smooth terms, or `undefined` if one of them states none. An affine change
 * of variable keeps a constant, a sum takes the largest, and a quadratic has 0.
 */
export function selfConcordanceOf(terms: readonly Term[]): number | undefined {
  const constants = terms.map(
    ({ function: outer }) => outer.selfConcordance ?? (outer.quadratic ? 0 : NaN),
  );
  const largest = Math.max(0, ...constants);
  return Number.isFinite(largest) ? largest : undefined;
}
