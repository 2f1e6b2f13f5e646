/**
 * Robust PCA, judged by duality. Any Y and N <= 0 with |Y|_inf <= lambda and a spectral norm of Y + N
 * of at most 1 bound the optimum from below by -<Y, M> - noise |Y|. Any L bounds it from above, once it
 * is given its best S.
 */
import { excessOf, type Evaluations, type Judge } from '@proxloop/core';
import { combine, dot, norm1, norm2, Svd } from '@proxloop/linalg';
import type { RobustPcaData } from './data.js';
import { clip } from './outliers.js';

export function robustPcaJudge(data: RobustPcaData, evaluations: Evaluations): Judge {
  const { M, lambda, noise, nonnegative, nuclear, cost } = data;
  const size = M.length;
  const scratch = new Float64Array(size);
  let svd: Svd | undefined;

  /** Clips and shrinks a guess at the multipliers until it is feasible. */
  function feasibleDual(guess: Float64Array | undefined): Float64Array {
    const y = new Float64Array(nonnegative ? 2 * size : size);
    if (guess === undefined) {
      return y;
    }
    for (let index = 0; index < size; index++) {
      y[index] = clip(guess[index], lambda);
      scratch[index] = y[index];
      if (nonnegative) {
        y[size + index] = Math.min(guess[size + index], 0);
        scratch[index] += y[size + index];
      }
    }
    svd ??= new Svd(data.rows, data.columns);
    const shrinkage = Math.max(1, svd.decompose(scratch).values[0]);
    return y.map((entry) => entry / shrinkage);
  }

  return (step, tolerance) => {
    evaluations.value++;
    const y = feasibleDual(step.y);
    const Y = y.subarray(0, size);
    const lower = -dot(Y, M) - noise * norm2(Y);

    const x = step.x.slice();
    const L = x.subarray(0, size);
    const S = x.subarray(size);
    if (nonnegative) {
      L.set(L.map((entry) => Math.max(entry, 0)));
    }
    const lowRankCost = nuclear.value(L);
    combine(1, M, -1, L, scratch);
    const upper = lowRankCost + cost.value(scratch);
    // Without noise the best S is M - L, which has no exact zeros. The method's own S has.
    if (noise > 0) {
      cost.outliers(scratch, S);
    }
    const objective = lowRankCost + lambda * norm1(S);
    combine(1, scratch, -1, S, scratch);
    const primal = Math.max(norm2(scratch) - noise, 0);
    const gap = Math.max(upper, objective) - Math.min(lower, objective);
    const primalExcess = excessOf(primal, norm2(M), tolerance);
    const excess = Math.max(primalExcess, excessOf(gap, objective, tolerance));
    const status = excess <= 1 ? 'solved' : undefined;
    const feasible = primalExcess <= 1;
    return { status, x, y, objective, residuals: { primal, gap }, excess, feasible };
  };
}
