/** The model of a step in a metric that is not diagonal, as a composite problem. */
import {
  type CompositeView,
  type Posed,
  type SmoothFunction,
  type SplitView,
} from '@proxloop/core';
import { axpy, combine, dot, norm2, operatorNorm, type LinearOperator } from '@proxloop/linalg';
import type { Expansion, OperatorMetric } from './contracts.js';
import type { Proposal } from './proposal.js';

/** The rounding in a residual, as a share of the size of its terms. */
export const ROUNDING = 4 * Number.EPSILON;

export type PoseModel = (at: Expansion, metric: OperatorMetric) => Posed<CompositeView> | string;

/** <slope, w - centre> + |w - centre|^2 / 2 in the operator's norm. `work` holds two buffers. */
export function quadraticAbout(
  centre: Float64Array,
  slope: Float64Array,
  operator: LinearOperator,
  [move, scratch]: readonly Float64Array[],
): SmoothFunction {
  function gradient(w: Float64Array, out: Float64Array): void {
    combine(1, w, -1, centre, move);
    operator.apply(move, out);
    axpy(1, slope, out);
  }
  function valueAndGradient(w: Float64Array, out: Float64Array): number {
    gradient(w, out);
    return 0.5 * (dot(move, out) + dot(move, slope));
  }
  return {
    name: 'quadratic model',
    value: (w) => valueAndGradient(w, scratch),
    gradient,
    valueAndGradient,
    hessian: () => operator,
    lipschitz: operatorNorm(operator),
  };
}

export const buffers = (count: number, length: number) =>
  Array.from({ length: count }, () => new Float64Array(length));

/** The lift ends with a prox of its own, which certifies the iterate of any solver. */
export function primalModel({ dimension, simple }: SplitView, proposal: Proposal): PoseModel {
  const [target, subgradient, ...work] = buffers(4, dimension);
  const candidate = { x: proposal.point, measures: { subgradient: () => proposal.residual } };
  return ({ x, gradient }, { operator }) => {
    const smooth = quadraticAbout(x, gradient, operator, work);
    const curvature = smooth.lipschitz || 1;
    const floor = ROUNDING * (norm2(gradient) + curvature * norm2(x));
    return {
      view: { dimension, smooth, simple },
      start: { x, warm: true },
      lift(step) {
        if (simple) {
          smooth.gradient(step.x, target);
          combine(1, step.x, -1 / curvature, target, target);
          simple.prox(target, 1 / curvature, proposal.point);
          combine(curvature, target, -curvature, proposal.point, subgradient);
        } else {
          proposal.point.set(step.x);
        }
        proposal.certifyBySubgradient(operator, subgradient, floor);
        return candidate;
      },
    };
  };
}
