/**
 * The dual loop, Algorithm 2 of Tran-Dinh, Fercoq and Cevher, "A Smooth Primal-Dual Optimization
 * Framework for Nonsmooth Composite Convex Minimization":
 *
 *     yh  = (1 - tau) y + tau ys
 *     xs  = the method's primal response to yh
 *     y+  = prox_{s g*}(yh + s M xs)
 *     x+  = (1 - tau) x + tau xs
 *     ys+ = prox_{g* / beta}(centre + M x+ / beta),    beta = 1/s at first, then (1 - tau) beta
 *
 * Mx is averaged beside x, so that an iteration needs no product beyond those of the response.
 */
import type { Parts, Start, Steps } from '@proxloop/core';
import { combine } from '@proxloop/linalg';
import type { SmoothingSplit } from './split.js';
import type { HomotopyStage } from './contracts.js';
import { blendInto } from './primal-loop.js';
import { euclideanSmoother } from './smoothers.js';

/** How a method finds xs. */
export interface PrimalResponse {
  /** The latest xs and M xs. */
  readonly point: Float64Array;
  readonly image: Float64Array;
  /** s is the schedule's smoothing over this. */
  readonly squaredNorm: number;
  /** The schedule, from its beginning. */
  stages(): Iterator<HomotopyStage, never>;
  /** Updates `point` and `image`. One that needs an inner loop returns that loop. */
  respond(multiplier: Float64Array, smoothing: number): Iterable<undefined> | void;
  /** Moves the primal smoother's centre to `point` before a restart, if there is a centre. */
  recentre?(): void;
}

export function* dualLoop(
  problem: SmoothingSplit,
  response: PrimalResponse,
  start: Start,
  parts: Parts,
): Steps {
  const restarts = parts.startStepSize('restart');
  const conjugate = euclideanSmoother(problem.coupled);
  const centre = problem.view.startingMultiplier(start);
  const smoothedMultiplier = centre.slice();
  const points = {
    previous: centre.slice(),
    extrapolated: centre.slice(),
    current: centre.slice(),
  };
  const { previous, extrapolated, current } = points;
  const mean = start.x.slice();
  const meanImage = new Float64Array(centre.length);

  for (;;) {
    const stages = response.stages();
    let dualSmoothing: number | undefined;
    do {
      const stage = stages.next().value;
      const inverseStep = response.squaredNorm / stage.smoothing;
      // The starting point is only a centre: it has no share in the mean.
      const weight = dualSmoothing === undefined ? 1 : stage.weight;
      dualSmoothing = dualSmoothing === undefined ? inverseStep : (1 - weight) * dualSmoothing;
      previous.set(current);
      combine(1 - weight, previous, weight, smoothedMultiplier, extrapolated);
      const innerLoop = response.respond(extrapolated, stage.smoothing);
      if (innerLoop) {
        yield* innerLoop;
      }
      conjugate.maximise(response.image, extrapolated, inverseStep, current);
      blendInto(mean, weight, response.point);
      blendInto(meanImage, weight, response.image);
      conjugate.maximise(meanImage, centre, dualSmoothing, smoothedMultiplier);
      yield problem.report(mean, current, stage, parts);
    } while (!restarts(points));
    centre.set(current);
    smoothedMultiplier.set(current);
    response.recentre?.();
  }
}
