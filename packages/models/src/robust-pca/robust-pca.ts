/** Stable principal component pursuit: a matrix as low rank, plus outliers, plus bounded noise. */
import type { Problem } from '@proxloop/core';
import { box, euclideanBall, l1Norm, separableSum, zeroSet } from '@proxloop/functions';
import { combine, type LinearOperator } from '@proxloop/linalg';
import { robustPcaBlocks } from './blocks.js';
import { readRobustPca, type RobustPcaInput } from './data.js';
import { robustPcaJudge } from './judge.js';

/** (L, S) -> L + weight S. */
function mixture(size: number, weight: number): LinearOperator {
  return {
    rows: size,
    columns: 2 * size,
    normBound: Math.hypot(1, weight),
    apply: (x, out) => combine(1, x.subarray(0, size), weight, x.subarray(size), out),
    applyTranspose(y, out) {
      out.set(y);
      combine(weight, y, 0, y, out.subarray(size));
    },
  };
}

/**
 * Minimises nuclear(L) + lambda |S|_1 subject to |L + S - M|_F <= noise and, if `nonnegative`, L >= 0.
 * The variable is L, then S, each row by row.
 */
export function robustPca(input: RobustPcaInput): Problem {
  const data = readRobustPca(input);
  const { M, lambda, noise, nonnegative, nuclear } = data;
  const size = M.length;
  const sparse = { function: l1Norm(lambda), dimension: size };
  const fit = noise > 0 ? euclideanBall(noise) : zeroSet();
  return {
    name: 'robustPca',
    dimension: 2 * size,
    terms: [
      { function: separableSum([{ function: nuclear }, sparse]) },
      { function: fit, operator: mixture(size, 1), offset: M },
      ...(nonnegative ? [{ function: box({ lower: 0 }), operator: mixture(size, 0) }] : []),
    ],
    judge: (evaluations) => robustPcaJudge(data, evaluations),
    readings: {
      twoBlock: (evaluations) => ({
        view: robustPcaBlocks(data, evaluations),
        judge: robustPcaJudge(data, evaluations),
      }),
    },
  };
}
