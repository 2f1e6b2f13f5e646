/**
 * The inexact proximal point method, after Rockafellar, "Monotone operators and the proximal point
 * algorithm":
 *
 *     x+ is roughly the minimiser of F(w) + |w - x|_W^2 / (2c)
 */
import {
  definePart,
  symmetricOperator,
  type CompositeView,
  type OuterScheme,
  type Parts,
  type SmoothFunction,
  type Start,
  type Step,
  type Steps,
} from '@proxloop/core';
import { axpy, combine, distance, dot } from '@proxloop/linalg';
import type { Norm } from '../roles.js';

/** Returns a maker of f + |. - centre|_W^2 / (2c). The functions that it makes share buffers. */
function regularizer(smooth: SmoothFunction, norm: Norm, centre: Float64Array) {
  const offset = new Float64Array(centre.length);
  const pull = new Float64Array(centre.length);
  const { lipschitz } = smooth;

  return (penalty: number): SmoothFunction => {
    /** The proximal term. Leaves c times its gradient in `pull`. */
    const proximalTerm = (x: Float64Array) => {
      combine(1, x, -1, centre, offset);
      norm.apply(offset, pull);
      return dot(offset, pull) / (2 * penalty);
    };
    const addProximalTerm = (x: Float64Array, gradient: Float64Array) => {
      const value = proximalTerm(x);
      axpy(1 / penalty, pull, gradient);
      return value;
    };
    const hessian = (x: Float64Array) => {
      const curvature = smooth.hessian!(x);
      return symmetricOperator(x.length, (direction, out) => {
        curvature.apply(direction, out);
        norm.apply(direction, pull);
        axpy(1 / penalty, pull, out);
      });
    };
    return {
      name: smooth.name,
      value: (x) => smooth.value(x) + proximalTerm(x),
      gradient(x, out) {
        smooth.gradient(x, out);
        addProximalTerm(x, out);
      },
      valueAndGradient: (x, out) => smooth.valueAndGradient(x, out) + addProximalTerm(x, out),
      hessian: smooth.hessian && hessian,
      lipschitz: lipschitz === undefined ? undefined : lipschitz + norm.largest / penalty,
    };
  };
}

function* iterate({ smooth, simple, dimension }: CompositeView, start: Start, parts: Parts): Steps {
  const inner = parts.startInner();
  const penaltyRule = parts.startStepSize('penalty');
  const norm = parts.startMetric('norm')(dimension);
  const centre = start.x.slice();
  const regularized = regularizer(smooth, norm, centre);
  for (let penalty = penaltyRule.initial; ;) {
    const view = { dimension, smooth: regularized(penalty), simple };
    const modulus = norm.smallest / penalty;
    const residualScale = ({ x }: Step) => modulus * distance(x, centre);
    const { candidate, trial } = yield* inner.solve({
      forms: { composite: () => ({ view, start: { x: centre, warm: true } }) },
      facts: { residualScale, errorWeight: () => 1 / modulus },
      convexity: { modulus, degree: 2 },
      provisional: (step) => ({ x: step.x, estimate: (step.estimate ?? 0) + residualScale(step) }),
    });
    const estimate = (candidate.estimate ?? 0) + residualScale(candidate);
    const stepSizes = { penalty };
    penalty = penaltyRule.next(penalty, trial);
    centre.set(candidate.x);
    yield { x: centre, estimate, stepSizes };
  }
}

export const proximalPoint = definePart({
  description: 'Minimises the objective plus a proximal term, roughly, again and again.',
  create: (): OuterScheme<'composite'> => ({
    form: 'composite',
    gives: [],
    poses: { forms: { composite: {} }, convex: true },
    facts: ['residualScale', 'errorWeight'],
    defaults: {
      inner: { use: 'accelerated-gradient', stepSize: { restart: 'gradient' } },
      criterion: 'relative',
      stepSize: { penalty: 'geometric' },
      metric: 'euclidean',
    },
    caveats: ({ criterion }) =>
      ['summable', 'relative'].some((trait) => criterion!.traits.includes(trait))
        ? []
        : [
            `convergence is proved for summable or relative errors, which '${criterion!.name}' does not ensure.`,
          ],
    iterate,
  }),
});
