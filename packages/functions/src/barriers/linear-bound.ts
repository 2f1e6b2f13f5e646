import { dot } from '@proxloop/linalg';
import type { Barrier } from './barrier.js';

/** The values of lambda that are tried are the multiples of one over this. */
const LEVELS = 32;

/**
 * Bounds how far <slope, .> can fall from the barrier's point, anywhere in its set. By Theorem 4.2.7
 * of Nesterov, "Introductory lectures on convex optimization", if slope / t + grad f has the dual
 * local norm lambda < 1, the fall is at most t (nu + (lambda + sqrt nu) lambda / (1 - lambda)).
 *
 * @returns The least such bound and its t. Far from the central path they are `Infinity` and 0.
 */
export function linearFallBound(barrier: Barrier, slope: Float64Array) {
  if (slope.every((entry) => entry === 0)) {
    return { fall: 0, t: 0 };
  }
  const { parameter } = barrier;
  const gradient = new Float64Array(slope.length);
  const direction = new Float64Array(slope.length);
  barrier.gradient(gradient);
  barrier.solve(slope, direction);
  const squaredSlope = dot(slope, direction);
  const nearest = -dot(gradient, direction) / squaredSlope;
  // The part of the gradient that no multiple of the slope cancels, measured without cancellation.
  const remainder = gradient.map((entry, index) => entry + nearest * slope[index]);
  barrier.solve(remainder, direction);
  const squaredRemainder = Math.abs(dot(remainder, direction));

  let best = { fall: Infinity, t: 0 };
  for (let level = 1; level < LEVELS; level++) {
    const lambda = level / LEVELS;
    const t = 1 / (nearest + Math.sqrt((lambda ** 2 - squaredRemainder) / squaredSlope));
    const fall = t * (parameter + ((lambda + Math.sqrt(parameter)) * lambda) / (1 - lambda));
    if (t > 0 && squaredSlope > 0 && fall < best.fall) {
      best = { fall, t };
    }
  }
  return best;
}
