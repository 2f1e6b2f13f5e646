/** The prox of one outer step: in closed form, or roughly, by an inner solver on its dual. */
import type { CompositeView, Parts, Step, Subproblem } from '@proxloop/core';
import type { SmoothProxDual } from '@proxloop/functions';
import { scale } from '@proxloop/linalg';

/** The arrays hold until the next prox is taken. */
export interface ProxResult {
  /** The next iterate. */
  readonly x: Float64Array;
  /** The point that the dual gave, before any rounding. It is `x` itself if there was none. */
  readonly unrounded: Float64Array;
  readonly multipliers?: Float64Array;
}

export type Prox = (
  target: Float64Array,
  step: number,
) => ProxResult | Generator<undefined, ProxResult, undefined>;

export interface ProxOptions {
  /** Whether the iterate is the rounded point. */
  readonly feasible: boolean;
  readonly facts?: Subproblem['facts'];
}

const UNIT_CURVATURE = { modulus: 1, degree: 2 };

function closedFormProx({ simple, dimension }: CompositeView): Prox {
  const x = new Float64Array(dimension);
  const result = { x, unrounded: x };
  return (target, step) => {
    if (simple) {
      simple.prox(target, step, x);
    } else {
      x.set(target);
    }
    return result;
  };
}

function dualProx(dual: SmoothProxDual, parts: Parts, { feasible, facts }: ProxOptions): Prox {
  const inner = parts.startInner();
  const multipliers = new Float64Array(dual.dimension);
  const candidate: Step = {
    // A getter, so that a point is rounded only if someone looks at it.
    get x() {
      return feasible ? dual.feasiblePoint() : dual.point();
    },
    measures: {
      shadow: () => ({ distance: dual.infeasibility(), epsilon: dual.epsilon() }),
      ...(feasible && { gap: () => dual.gap() }),
    },
  };
  const latest = new Float64Array(dual.dimension);
  const posed = {
    view: { dimension: dual.dimension, smooth: dual.objective },
    start: { x: multipliers, warm: true },
    lift({ x }: Step) {
      latest.set(x);
      dual.moveTo(x);
      return candidate;
    },
  };
  const subproblem = { forms: { smooth: () => posed }, facts, convexity: UNIT_CURVATURE };
  let lastStep: number | undefined;

  return function* (target, step) {
    dual.pose(target, step);
    if (lastStep === undefined) {
      dual.guess(multipliers);
    } else {
      // The multipliers of step P are those of P, times the step.
      scale(step / lastStep, multipliers);
    }
    lastStep = step;
    yield* inner.solve(subproblem);
    multipliers.set(latest);
    dual.moveTo(multipliers);
    return { x: candidate.x, unrounded: dual.point(), multipliers };
  };
}

/** Uses the dual if the nonsmooth term offers one and is not shifted, and its `prox` otherwise. */
export function startProx(view: CompositeView, parts: Parts, options: ProxOptions): Prox {
  const term = view.terms?.simple;
  const dual = term?.offset === undefined ? term?.function.smoothProxDual?.() : undefined;
  return dual ? dualProx(dual, parts, options) : closedFormProx(view);
}
