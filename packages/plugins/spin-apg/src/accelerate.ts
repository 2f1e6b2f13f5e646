/**
 * Accelerated proximal gradient with an inexact prox, for min f + P. Here f is convex with an
 * L-Lipschitz gradient on the whole space, since the iterates may leave the domain of P:
 *
 *     x+ is roughly prox(y - grad f(y) / L),    y+ = x+ + weight (x+ - x)
 *
 * This is Algorithm 1 of Yang, Luo and Lin, "Shadow-point enhanced inexact accelerated proximal
 * gradient method with preserved convergence guarantees". The methods that they compare it with
 * differ in two things: they round x+ into the domain, and I-FISTA takes a shorter step and feeds
 * the rounding back into y+.
 */
import type { Momentum } from '@proxloop/classics';
import {
  UnsuitableProblemError,
  type CompositeView,
  type Parts,
  type SmoothFunction,
  type Start,
  type Step,
  type Steps,
} from '@proxloop/core';
import { allFinite, axpy, combine, distance, dot, norm2 } from '@proxloop/linalg';
import { startProx } from './prox-step.js';

export interface Variant {
  /** Whether each iterate is rounded into the domain. */
  readonly feasible: boolean;
  /** I-FISTA's tau, and its alpha in units of L. */
  readonly relative?: { readonly tau: number; readonly alpha: number };
}

/** Halving this often takes any length that makes sense below any other. */
const MOST_RETRIES = 400;
/** Across a move below this share of the point, a difference of gradients is rounding error. */
const SHORTEST_MEASURED_MOVE = 1e-13;

/**
 * Returns a test of whether 1 / length can stand for L between two points. A convex function rises
 * above its tangent by at most <change of gradient, move>, which needs no values.
 */
function curvatureTest(smooth: SmoothFunction, from: Float64Array, gradient: Float64Array) {
  const move = new Float64Array(from.length);
  const change = new Float64Array(from.length);
  return (to: Float64Array, length: number): boolean => {
    combine(1, to, -1, from, move);
    smooth.gradient(to, change);
    axpy(-1, gradient, change);
    const allowed = dot(move, move) / (2 * length);
    const measurable = !(norm2(move) <= SHORTEST_MEASURED_MOVE * norm2(from));
    return !measurable || (dot(change, move) <= allowed && allowed < Infinity);
  };
}

function termOf(momentum: Momentum): number {
  if (momentum.term === undefined) {
    throw new UnsuitableProblemError("'i-fista' needs a momentum rule that offers term()");
  }
  return momentum.term();
}

export function* accelerate(
  view: CompositeView,
  start: Start,
  parts: Parts,
  { feasible, relative }: Variant,
): Steps {
  const { smooth, dimension } = view;
  const { lipschitz } = smooth;
  const { tau, alpha } = relative ?? { tau: 1, alpha: 0 };
  const momentum = parts.startStepSize('momentum');
  const restarts = parts.startStepSize('restart');
  const backtracking = parts.startStepSize('backtracking');
  const previous = start.x.slice();
  const extrapolated = start.x.slice();
  const gradient = new Float64Array(dimension);
  const target = new Float64Array(dimension);
  const fits = curvatureTest(smooth, extrapolated, gradient);
  // Inequality (4.9), divided by 2 L^2. Its left side is then the gap.
  const gapAllowance = ({ x }: Step) =>
    (Math.max(1 - tau - alpha * tau, 0) * distance(x, extrapolated) ** 2) / 2;
  const prox = startProx(view, parts, { feasible, facts: relative && { gapAllowance } });

  for (let retries = 0, length = NaN; ;) {
    if (retries === 0) {
      length = backtracking.first(lipschitz);
      smooth.gradient(extrapolated, gradient);
    }
    if (retries > MOST_RETRIES || !allFinite(gradient)) {
      return 'numericalError';
    }
    const step = tau * length;
    combine(1, extrapolated, -step, gradient, target);
    const pending = prox(target, step);
    const { x, unrounded, multipliers } = 'x' in pending ? pending : yield* pending;
    if (!backtracking.trusts(length, lipschitz) && !fits(x, length)) {
      length = backtracking.retry(length);
      retries++;
      continue;
    }
    retries = 0;
    if (parts.hears('shadowStep')) {
      parts.emit('shadowStep', {
        extrapolated: extrapolated.slice(),
        x: x.slice(),
        step,
        multipliers: multipliers?.slice(),
      });
    }
    yield { x, estimate: distance(x, extrapolated) / step, stepSizes: { step } };

    if (restarts({ previous, extrapolated, current: x })) {
      momentum.reset();
    }
    const lastTerm = relative && unrounded !== x ? termOf(momentum) : undefined;
    const weight = momentum.next();
    combine(1 + weight, x, -weight, previous, extrapolated);
    if (lastTerm !== undefined) {
      // The paper's (tau / L) V is the move that the rounding made.
      combine(1, x, -1, unrounded, target);
      axpy(-lastTerm / termOf(momentum), target, extrapolated);
    }
    previous.set(x);
  }
}
