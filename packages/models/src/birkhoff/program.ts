/** A quadratic over the doubly stochastic matrices, and the test of answers to it. */
import {
  createProblem,
  excessOf,
  symmetricOperator,
  type Judge,
  type Problem,
  type SmoothFunction,
} from '@proxloop/core';
import { birkhoffPolytope, roundToBirkhoff } from '@proxloop/functions';
import { axpy, dot, normInf, scale } from '@proxloop/linalg';
import { assignmentGap } from './assignment.js';

/** The most that the linear term may move an entry in one step. Entries lie between 0 and 1. */
const LONGEST_MOVE = 10;

/** <X, H(X)> + <linear, X> + constant, for a self-adjoint H. */
export interface MatrixQuadratic {
  readonly size: number;
  /** Writes H(X). */
  readonly apply: (x: Float64Array, out: Float64Array) => void;
  /** The norm of H. */
  readonly norm: number;
  readonly convex: boolean;
  readonly linear: Float64Array;
  readonly constant: number;
}

function functionOf(quadratic: MatrixQuadratic): SmoothFunction {
  const { apply, norm, convex, linear, constant } = quadratic;
  const scratch = new Float64Array(linear.length);
  const curvature = (x: Float64Array, out: Float64Array) => {
    apply(x, out);
    scale(2, out);
  };
  const valueAndGradient = (x: Float64Array, out: Float64Array) => {
    curvature(x, out);
    const value = dot(x, out) / 2 + dot(linear, x) + constant;
    axpy(1, linear, out);
    return value;
  };
  return {
    name: 'matrix quadratic',
    dimension: linear.length,
    convex,
    // With hardly any curvature, a step of 1/L would be so long that rounding swallowed X.
    lipschitz: Math.max(2 * norm, normInf(linear) / LONGEST_MOVE),
    value: (x) => valueAndGradient(x, scratch),
    gradient(x, out) {
      curvature(x, out);
      axpy(1, linear, out);
    },
    valueAndGradient,
    hessian: () => symmetricOperator(linear.length, curvature),
  };
}

/** Rounds a point, and finds how far the tangent there falls on the polytope. */
export function assess(smooth: SmoothFunction, point: Float64Array) {
  const x = roundToBirkhoff(point);
  const gradient = new Float64Array(x.length);
  const objective = smooth.valueAndGradient(x, gradient);
  return { x, objective, gap: assignmentGap(gradient, x, Math.sqrt(x.length)) };
}

export function birkhoffProgram(name: string, quadratic: MatrixQuadratic) {
  const { size, convex } = quadratic;
  const smooth = functionOf(quadratic);
  const start = new Float64Array(size * size).fill(1 / size);
  const problem: Problem = {
    ...createProblem({ name, terms: [smooth, birkhoffPolytope(size)], start }),
    judge:
      (evaluations): Judge =>
      (step, tolerance) => {
        evaluations.value++;
        evaluations.gradient++;
        const { x, objective, gap } = assess(smooth, step.x);
        const excess = excessOf(gap, Math.abs(objective), tolerance);
        return {
          ...(excess <= 1 && Number.isFinite(objective) && { status: 'solved' as const }),
          x,
          objective,
          // Without convexity the tangent bounds nothing, and its fall only measures stationarity.
          residuals: convex ? { gap } : { dual: gap },
          excess,
          feasible: true,
        };
      },
  };
  return { problem, smooth };
}
