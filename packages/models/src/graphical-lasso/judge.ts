/**
 * The test of a precision matrix T.
 *
 * Any U with |U_ij| <= lambda bounds the optimum from below by log det(S + U) + size. The judge takes
 * the subgradient of the penalty at T that is nearest to inverse(T) - S. What is left between them is
 * the dual residual, and the duality gap is of its square's order, so both must pass.
 */
import {
  excessOf,
  type Evaluations,
  type Judge,
  type Tolerance,
  type Verdict,
} from '@proxloop/core';
import { symmetricPart } from '@proxloop/functions';
import { Cholesky, dot, norm1, normInf } from '@proxloop/linalg';

export interface Covariance {
  readonly size: number;
  readonly values: Float64Array;
}

export function precisionJudge(
  { size, values }: Covariance,
  lambda: number,
  evaluations: Evaluations,
): Judge {
  const cholesky = new Cholesky(size);
  const inverse = new Float64Array(values.length);
  const dualPoint = new Float64Array(values.length);
  const termSize = normInf(values) + lambda;

  function logDeterminant(matrix: Float64Array): number {
    evaluations.factorization++;
    return cholesky.factor(matrix) ? cholesky.logDeterminant() : -Infinity;
  }

  /** Leaves the inverse of a positive definite x in `inverse`. */
  function assess(x: Float64Array, tolerance: Tolerance): Verdict {
    const objective = dot(values, x) + lambda * norm1(x) - logDeterminant(x);
    if (!Number.isFinite(objective)) {
      const residuals = { gap: Infinity };
      return { x, objective: Infinity, residuals, excess: Infinity, feasible: false };
    }
    cholesky.inverse(inverse);
    let dual = 0;
    for (let index = 0; index < x.length; index++) {
      const wanted = inverse[index] - values[index];
      const subgradient =
        x[index] === 0 ? Math.min(Math.max(wanted, -lambda), lambda) : lambda * Math.sign(x[index]);
      dualPoint[index] = values[index] + subgradient;
      dual = Math.max(dual, Math.abs(wanted - subgradient));
    }
    const gap = Math.max(objective - logDeterminant(dualPoint) - size, 0);
    const excess = Math.max(
      excessOf(gap, Math.abs(objective), tolerance),
      excessOf(dual, termSize, tolerance),
    );
    const status = excess <= 1 ? 'solved' : undefined;
    return { status, x, objective, residuals: { dual, gap }, excess, feasible: true };
  }

  /** Zeroes each entry that a Newton step in it alone would. A damped step only shrinks them. */
  function pruned(x: Float64Array): Float64Array {
    return x.map((entry, index) => {
      const row = Math.floor(index / size);
      const column = index % size;
      const curvature = inverse[row * (size + 1)] * inverse[column * (size + 1)];
      const pull = curvature * entry + inverse[index] - values[index];
      return row !== column && Math.abs(pull) <= lambda ? 0 : entry;
    });
  }

  return (step, tolerance) => {
    const x = new Float64Array(values.length);
    symmetricPart(step.x, size, x);
    const verdict = assess(x, tolerance);
    const sparser = verdict.feasible ? pruned(x) : x;
    if (sparser.every((entry, index) => entry === x[index])) {
      return verdict;
    }
    const recovered = assess(sparser, tolerance);
    return recovered.status ? recovered : verdict;
  };
}
