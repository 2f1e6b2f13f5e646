/** The first point of the path. */
import { InputError, UnsuitableProblemError, type Start } from '@proxloop/core';
import type { Barrier } from '@proxloop/functions';
import { axpy, dot } from '@proxloop/linalg';

/** Each step lowers the barrier by a fixed amount, so only an unbounded set should need these. */
const MOST_STEPS = 2000;

/** The norm of v in the inverse of the barrier's Hessian. It leaves that inverse times v in `out`. */
export function dualNorm(barrier: Barrier, v: Float64Array, out: Float64Array): number {
  barrier.solve(v, out);
  return Math.sqrt(Math.abs(dot(v, out)));
}

function firstPoint(barrier: Barrier, start: Start): Float64Array {
  if (start.warm && !barrier.contains(start.x)) {
    throw new InputError('start', 'it lies outside the set that the constraints describe');
  }
  const x = (barrier.centre ?? start.x).slice();
  if (barrier.moveTo(x) < Infinity) {
    return x;
  }
  if (start.warm) {
    throw new InputError('start', 'it lies on the boundary of the set; expected a point inside');
  }
  throw new UnsuitableProblemError(
    "path following needs a point strictly inside the constraints, and 0 is not one: give a 'start'",
  );
}

/** Takes damped Newton steps on the barrier until kappa, its gradient's dual norm, is `wanted`. */
export function* findCentre(barrier: Barrier, start: Start, wanted: number) {
  const x = firstPoint(barrier, start);
  const gradient = new Float64Array(x.length);
  const direction = new Float64Array(x.length);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    barrier.gradient(gradient);
    const kappa = dualNorm(barrier, gradient, direction);
    if (kappa <= wanted) {
      return { x, gradient, kappa };
    }
    axpy(-1 / (1 + kappa), direction, x);
    if (barrier.moveTo(x) === Infinity) {
      break;
    }
    yield;
  }
  throw new UnsuitableProblemError(
    'path following needs a bounded set, and no analytic centre of this one was found: bound the variables',
  );
}
