/**
 * What penalised regressions share: loss(Xw) + lambda |w|_1 + (ridge/2) |w|^2, judged by the
 * duality gap as well as by stationarity.
 */
import {
  checkFields,
  excessOf,
  kktJudge,
  type Evaluations,
  type Judge,
  type Problem,
  type Term,
} from '@proxloop/core';
import { l1Norm, squaredNorm, toWeight } from '@proxloop/functions';
import {
  axpy,
  InputError,
  normInf,
  toOperator,
  toVector,
  type LinearOperator,
  type MatrixLike,
  type VectorLike,
} from '@proxloop/linalg';
import { remembering } from './remembering.js';

export interface RegressionInput {
  /** One row a sample. */
  readonly X: MatrixLike;
  readonly y: VectorLike;
  /** The weight of the l1 penalty. 0 if left out. */
  readonly lambda?: number;
  /** The weight of half the squared norm. 0 if left out. */
  readonly ridge?: number;
}

export const REGRESSION_FIELDS = {
  X: 'matrix',
  y: 'vector',
  lambda: 'number',
  ridge: 'number',
} as const;

export interface RegressionData {
  readonly X: LinearOperator;
  readonly y: Float64Array;
  readonly lambda: number;
  readonly ridge: number;
}

/** A differentiable loss on the predictions Xw. */
export interface Loss {
  readonly term: Term & { readonly operator: LinearOperator };
  /** The conjugate of the loss, as a function of the predictions, at `shrink * slope`. */
  conjugate(slope: Float64Array, shrink: number): number;
}

export function readRegression(model: string, input: RegressionInput): RegressionData {
  checkFields(input, Object.keys(REGRESSION_FIELDS), model);
  const X = toOperator(input.X, 'X');
  if (X.rows === 0 || X.columns === 0) {
    throw new InputError(
      'X',
      `expected at least one row and column, got ${X.rows} by ${X.columns}`,
    );
  }
  return {
    X,
    y: toVector(input.y, 'y', { length: X.rows }),
    lambda: toWeight(input.lambda ?? 0, 'lambda'),
    ridge: toWeight(input.ridge ?? 0, 'ridge'),
  };
}

/** The loss's gradient with respect to the predictions, and with respect to the weights. */
function slopesAt({ term }: Loss, weights: Float64Array) {
  const { function: outer, operator, offset } = term;
  const predictions = new Float64Array(operator.rows);
  const slope = new Float64Array(operator.rows);
  const gradient = new Float64Array(operator.columns);
  operator.apply(weights, predictions);
  if (offset) {
    axpy(-1, offset, predictions);
  }
  outer.gradient!(predictions, slope);
  operator.applyTranspose(slope, gradient);
  return { slope, gradient };
}

/** The smallest lambda whose solution is zero. */
export function largestLambda(loss: Loss): number {
  return normInf(slopesAt(loss, new Float64Array(loss.term.operator.columns)).gradient);
}

/** A lower bound on the optimum: the dual objective at the loss's slope, shrunk to be feasible. */
function dualBound(loss: Loss, { lambda, ridge }: RegressionData, weights: Float64Array): number {
  const { slope, gradient } = slopesAt(loss, weights);
  const largest = normInf(gradient);
  const shrunk = -loss.conjugate(slope, largest <= lambda ? 1 : lambda / largest);
  if (ridge === 0) {
    return shrunk;
  }
  const overshoot = gradient.reduce(
    (sum, entry) => sum + Math.max(Math.abs(entry) - lambda, 0) ** 2,
    0,
  );
  return Math.max(shrunk, -loss.conjugate(slope, 1) - overshoot / (2 * ridge));
}

function gapJudge(
  problem: Problem,
  original: Loss,
  data: RegressionData,
  evaluations: Evaluations,
): Judge {
  const term = { ...original.term, operator: remembering(original.term.operator) };
  const loss = { ...original, term };
  const terms = problem.terms.map((each) => (each === original.term ? term : each));
  const stationarity = kktJudge({ ...problem, terms }, evaluations);
  const penalised = data.lambda > 0 || data.ridge > 0;
  // At the solution the gradient is at most lambda, but it is a difference of terms of this size.
  const gradientSize = largestLambda(loss);
  evaluations.gradient++;
  return (step, tolerance) => {
    const absolute = tolerance.absolute + tolerance.relative * gradientSize;
    const verdict = stationarity(step, { absolute, relative: 0 });
    if (!penalised) {
      return verdict;
    }
    const gap = Math.max(verdict.objective - dualBound(loss, data, verdict.x), 0);
    const excess = Math.max(verdict.excess, excessOf(gap, Math.abs(verdict.objective), tolerance));
    return {
      ...verdict,
      status: excess <= 1 ? verdict.status : undefined,
      residuals: { ...verdict.residuals, gap },
      excess,
    };
  };
}

export function regression(name: string, loss: Loss, data: RegressionData): Problem {
  const { X, lambda, ridge } = data;
  const problem: Problem = {
    name,
    dimension: X.columns,
    terms: [
      loss.term,
      ...(ridge > 0 ? [{ function: squaredNorm(ridge) }] : []),
      ...(lambda > 0 ? [{ function: l1Norm(lambda) }] : []),
    ],
    judge: (evaluations) => gapJudge(problem, loss, data, evaluations),
  };
  return problem;
}
