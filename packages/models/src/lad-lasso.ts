/**
 * Least absolute deviations with penalties, judged by duality. Any v with |v|_inf <= 1 gives
 *
 *     |Xw - y|_1 + R(w) >= -<v, y> - R*(-X'v)
 *
 * and the method's multiplier supplies v.
 */
import {
  excessOf,
  type Evaluations,
  type Judge,
  type Problem,
  type Tolerance,
  type Verdict,
} from '@proxloop/core';
import { l1Norm, squaredNorm } from '@proxloop/functions';
import { axpy, columnNorms, dot, norm1, normInf } from '@proxloop/linalg';
import { readRegression, type RegressionData, type RegressionInput } from './regression.js';

/** A weight is tried at zero if its pull is this share short of lambda. The boldest comes first. */
const ZERO_MARGINS = [1e-6, 1e-3, 1e-1];

/** An answer without its zeros passes at this share of the tolerance, or at this relative gap. */
const SPARE_ACCURACY = 1e-3;
const GAP_FLOOR = 1e-11;

/** A penalty below this share of X's columns is too slight for shrinking v to give a close bound. */
const SLIGHT_PENALTY = 1e-6;

/** A multiplier v, with X'v. */
interface Dual {
  readonly v: Float64Array;
  readonly pull: Float64Array;
}

function misfitAt({ X, y }: RegressionData, weights: Float64Array): Float64Array {
  const misfit = new Float64Array(X.rows);
  X.apply(weights, misfit);
  axpy(-1, y, misfit);
  return misfit;
}

function dualOf({ X }: RegressionData, guess: Float64Array): Dual {
  const v = guess.map((entry) => Math.min(Math.max(entry, -1), 1));
  const pull = new Float64Array(X.columns);
  X.applyTranspose(v, pull);
  return { v, pull };
}

/** A lower bound on the optimum. Without a ridge, v must shrink until |X'v|_inf <= lambda. */
function dualBound({ y, lambda, ridge }: RegressionData, { v, pull }: Dual): number {
  const largest = normInf(pull);
  const shrunk = -dot(v, y) * (largest <= lambda ? 1 : lambda / largest);
  if (ridge === 0) {
    return shrunk;
  }
  const overshoot = pull.reduce(
    (sum, entry) => sum + Math.max(Math.abs(entry) - lambda, 0) ** 2,
    0,
  );
  return Math.max(shrunk, -dot(v, y) - overshoot / (2 * ridge));
}

function ladJudge(data: RegressionData, evaluations: Evaluations): Judge {
  const { lambda, ridge } = data;
  const sizes = columnNorms(data.X);

  /**
   * Where the penalties are too slight to absorb what rounding leaves in X'v, no bound exists. Each
   * entry of X'v must then pass by itself, and the gap is what is left of complementarity.
   */
  function judgeByResiduals(
    x: Float64Array,
    misfit: Float64Array,
    dual: Dual,
    tolerance: Tolerance,
  ) {
    let gap = norm1(misfit) - dot(dual.v, misfit);
    let largest = 0;
    let excess = 0;
    for (const [index, weight] of x.entries()) {
      const force = dual.pull[index] + ridge * weight;
      const absorbed = Math.min(Math.max(force, -lambda), lambda);
      const left = Math.abs(force - absorbed);
      gap += lambda * Math.abs(weight) + absorbed * weight + left * Math.abs(weight);
      largest = Math.max(largest, left);
      excess = Math.max(excess, excessOf(left, sizes[index], tolerance));
    }
    return { residuals: { dual: largest, gap: Math.max(gap, 0) }, excess };
  }

  function judgePoint(x: Float64Array, dual: Dual, tolerance: Tolerance): Verdict {
    evaluations.value++;
    const misfit = misfitAt(data, x);
    const objective = norm1(misfit) + lambda * norm1(x) + 0.5 * ridge * dot(x, x);
    const gap = Math.max(objective - dualBound(data, dual), 0);
    const gapExcess = excessOf(gap, objective, tolerance);
    const verdict = {
      x,
      y: dual.v,
      objective,
      feasible: true,
      residuals: { gap },
      excess: gapExcess,
    };
    const slight = Math.max(lambda, ridge * normInf(x)) <= SLIGHT_PENALTY * normInf(sizes);
    if (gapExcess <= 1 || !slight) {
      return verdict;
    }
    const { residuals, excess } = judgeByResiduals(x, misfit, dual, tolerance);
    return {
      ...verdict,
      residuals,
      excess: Math.max(excess, excessOf(residuals.gap, objective, tolerance)),
    };
  }

  return (step, tolerance) => {
    evaluations.product++;
    const dual = dualOf(data, step.y ?? misfitAt(data, step.x).map(Math.sign));
    const verdict = judgePoint(step.x.slice(), dual, tolerance);
    if (!(verdict.excess <= 1 && Number.isFinite(verdict.objective))) {
      return verdict;
    }
    let sparse = verdict;
    for (const margin of lambda > 0 ? ZERO_MARGINS : []) {
      const slack = (index: number) => Math.abs(dual.pull[index]) < (1 - margin) * lambda;
      sparse = judgePoint(
        step.x.map((weight, index) => (slack(index) ? 0 : weight)),
        dual,
        tolerance,
      );
      if (sparse.excess <= 1) {
        return { ...sparse, status: 'solved' };
      }
    }
    // Exact zeros are worth a few more steps, while those can still be expected to help.
    const early =
      verdict.excess > SPARE_ACCURACY && verdict.residuals.gap! > GAP_FLOOR * verdict.objective;
    return early && sparse !== verdict ? sparse : { ...verdict, status: 'solved' };
  };
}

/** A lambda whose solution is zero. It is the smallest one unless some y is exactly 0. */
export function largestLadLambda(input: RegressionInput): number {
  const data = readRegression('ladLasso', input);
  return normInf(dualOf(data, data.y.map(Math.sign)).pull);
}

/** Minimises |Xw - y|_1 + lambda |w|_1 + (ridge/2) |w|^2. */
export function ladLasso(input: RegressionInput): Problem {
  const data = readRegression('ladLasso', input);
  const { X, y, lambda, ridge } = data;
  return {
    name: 'ladLasso',
    dimension: X.columns,
    terms: [
      { function: { ...l1Norm(), name: 'absolute deviations' }, operator: X, offset: y },
      ...(ridge > 0 ? [{ function: squaredNorm(ridge) }] : []),
      ...(lambda > 0 ? [{ function: l1Norm(lambda) }] : []),
    ],
    judge: (evaluations) => ladJudge(data, evaluations),
  };
}
