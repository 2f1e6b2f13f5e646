/**
 * The square-root lasso, judged by duality. Any v with |v| <= 1 gives
 *
 *     |Xw - y| + R(w) >= -<v, y> - R*(-X'v)
 *
 * The best v is the direction of the misfit. Where the fit is exact the misfit has no direction, and
 * only the method's multiplier can supply v. So both are tried.
 */
import {
  excessOf,
  type Evaluations,
  type Judge,
  type Problem,
  type Tolerance,
  type Verdict,
} from '@proxloop/core';
import { l1Norm, l2Norm, squaredNorm, type GroupNorm } from '@proxloop/functions';
import { axpy, columnNorms, dot, norm1, norm2, normInf } from '@proxloop/linalg';
import { readRegression, type RegressionData, type RegressionInput } from './regression.js';

/** Penalties below this share of X's columns are too slight for shrinking v to give a close bound. */
const SLIGHT_PENALTY = 1e-6;

/** A multiplier v in the unit ball, with X'v. */
interface Dual {
  readonly v: Float64Array;
  readonly pull: Float64Array;
}

function dualOf({ X }: RegressionData, direction: Float64Array, length: number): Dual {
  const v = direction.map((entry) => (length > 0 ? entry / length : 0));
  const pull = new Float64Array(X.columns);
  X.applyTranspose(v, pull);
  return { v, pull };
}

/**
 * A lower bound on the optimum, with the multiple of v that proves it. Without a ridge, v must
 * shrink until |X'v|_inf <= lambda.
 */
function lowerBound({ y, lambda, ridge }: RegressionData, { v, pull }: Dual) {
  const largest = normInf(pull);
  const gain = -dot(v, y);
  const shrink = gain < 0 ? 0 : largest <= lambda ? 1 : lambda / largest;
  const overshoot = pull.map((entry) => Math.max(Math.abs(entry) - lambda, 0));
  const ridged = ridge > 0 ? gain - dot(overshoot, overshoot) / (2 * ridge) : -Infinity;
  return ridged > shrink * gain ? { bound: ridged, shrink: 1 } : { bound: shrink * gain, shrink };
}

function sqrtJudge(data: RegressionData, evaluations: Evaluations): Judge {
  const { X, y, lambda, ridge } = data;
  const sizes = columnNorms(X);

  /**
   * With next to no penalty no v meets its constraint exactly, so there is no bound. Each entry of
   * X'v must then pass by itself, and the gap is what is left of complementarity.
   */
  function byResiduals(x: Float64Array, misfit: Float64Array, dual: Dual, tolerance: Tolerance) {
    const residuals = { dual: 0, gap: norm2(misfit) - dot(dual.v, misfit) };
    let excess = 0;
    for (const [index, weight] of x.entries()) {
      const force = dual.pull[index] + ridge * weight;
      const absorbed = Math.min(Math.max(force, -lambda), lambda);
      const left = Math.abs(force - absorbed);
      residuals.gap += (lambda + left) * Math.abs(weight) + absorbed * weight;
      residuals.dual = Math.max(residuals.dual, left);
      excess = Math.max(excess, excessOf(left, sizes[index], tolerance));
    }
    return { residuals: { ...residuals, gap: Math.max(residuals.gap, 0) }, excess };
  }

  function judgePoint(x: Float64Array, known: readonly Dual[], tolerance: Tolerance) {
    evaluations.value++;
    evaluations.product += 2;
    const misfit = new Float64Array(X.rows);
    X.apply(x, misfit);
    axpy(-1, y, misfit);
    const objective = norm2(misfit) + lambda * norm1(x) + 0.5 * ridge * dot(x, x);
    const slight = Math.max(lambda, ridge * normInf(x)) <= SLIGHT_PENALTY * normInf(sizes);
    const judgeBy = (dual: Dual): { verdict: Verdict; dual: Dual } => {
      const { bound, shrink } = lowerBound(data, dual);
      const gap = Math.max(objective - bound, 0);
      const point = { x, objective, feasible: true };
      const excess = excessOf(gap, objective, tolerance);
      if (excess <= 1 || !slight) {
        const proof = dual.v.map((entry) => shrink * entry);
        return { verdict: { ...point, y: proof, residuals: { gap }, excess }, dual };
      }
      const { residuals, excess: dualExcess } = byResiduals(x, misfit, dual, tolerance);
      const worst = Math.max(dualExcess, excessOf(residuals.gap, objective, tolerance));
      return { verdict: { ...point, y: dual.v, residuals, excess: worst }, dual };
    };
    return [dualOf(data, misfit, norm2(misfit)), ...known]
      .map(judgeBy)
      .reduce((best, other) => (other.verdict.excess < best.verdict.excess ? other : best));
  }

  const passes = ({ excess, objective }: Verdict) => excess <= 1 && Number.isFinite(objective);

  return (step, tolerance) => {
    const given = step.y ? [dualOf(data, step.y, Math.max(1, norm2(step.y)))] : [];
    evaluations.product += given.length;
    const { verdict, dual } = judgePoint(step.x.slice(), given, tolerance);
    if (!passes(verdict)) {
      return verdict;
    }
    // A mean of iterates has no exact zeros. A weight whose pull is short of lambda is tried at 0.
    const slack = (index: number) => Math.abs(dual.pull[index]) < 0.999 * lambda;
    const pruned = step.x.map((weight, index) => (slack(index) ? 0 : weight));
    const sparse = judgePoint(pruned, [dual], tolerance).verdict;
    return { ...(passes(sparse) ? sparse : verdict), status: 'solved' };
  };
}

/** The smallest lambda whose solution is zero. */
export function largestSqrtLambda(input: RegressionInput): number {
  const data = readRegression('sqrtLasso', input);
  return normInf(dualOf(data, data.y, norm2(data.y)).pull);
}

/** Minimises |Xw - y| + lambda |w|_1 + (ridge/2) |w|^2, where the first norm is not squared. */
export function sqrtLasso(input: RegressionInput): Problem {
  const data = readRegression('sqrtLasso', input);
  const { X, y, lambda, ridge } = data;
  // One group of all the rows, so that a method for this norm can recognise it.
  const loss: GroupNorm = { ...l2Norm(), groups: { size: X.rows, weight: 1 } };
  return {
    name: 'sqrtLasso',
    dimension: X.columns,
    terms: [
      { function: loss, operator: X, offset: y },
      ...(ridge > 0 ? [{ function: squaredNorm(ridge) }] : []),
      ...(lambda > 0 ? [{ function: l1Norm(lambda) }] : []),
    ],
    judge: (evaluations) => sqrtJudge(data, evaluations),
  };
}
