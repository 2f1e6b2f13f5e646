/**
 * The test of an answer by an epsilon-subgradient. A minorant with the slope s that passes epsilon
 * below f at x proves
 *
 *     f(w) >= f(x) - epsilon - |s|_inf |w - x|_1    for every w.
 *
 * The verdict reports |s|_inf as its dual residual and epsilon as its gap, and both must pass.
 */
import { excessOf, type Judge } from '@proxloop/core';
import { normInf } from '@proxloop/linalg';
import type { SubgradientOracle } from './contracts.js';

/** A step without a minorant is judged by the oracle's own subgradient, whose epsilon is 0. */
export function minorantJudge(oracle: SubgradientOracle): Judge {
  return (step, tolerance) => {
    const x = step.x.slice();
    const own = new Float64Array(x.length);
    const objective = oracle.evaluate(x, own, new Float64Array(oracle.multipliers));
    const { anchor, value, slope } = step.minorant ?? { anchor: x, value: objective, slope: own };
    let epsilon = objective - value;
    let excess = 0;
    for (let index = 0; index < x.length; index++) {
      epsilon -= slope[index] * (x[index] - anchor[index]);
      // Entry by entry, so that one steep variable cannot excuse a slope along another.
      excess = Math.max(excess, excessOf(Math.abs(slope[index]), Math.abs(own[index]), tolerance));
    }
    // A minorant that passes above f is no minorant, so the sign earns no credit.
    const gap = Math.abs(epsilon);
    excess = Math.max(excess, excessOf(gap, Math.abs(objective), tolerance));
    return {
      status: excess <= 1 && Number.isFinite(objective) ? 'solved' : undefined,
      x,
      y: step.y?.slice(),
      objective,
      residuals: { dual: normInf(slope), gap },
      excess,
      feasible: true,
    };
  };
}
