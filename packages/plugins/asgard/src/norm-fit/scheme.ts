/**
 * A direct method for the square-root lasso. It smooths the norm as ASGARD does, but then minimises
 * the smoothed problem to rounding, by Newton's method on a growing set of weights.
 *
 * Beyond its radius the smoothing changes nothing, so one minimisation is enough unless the fit is
 * nearly exact. Then the centre moves to the multiplier, as in the method of multipliers.
 */
import {
  definePart,
  groupTerms,
  whyNoSplitting,
  type OuterScheme,
  type Parts,
  type Problem,
  type SplitView,
  type Start,
  type Steps,
} from '@proxloop/core';
import { distance, norm2 } from '@proxloop/linalg';
import * as z from 'zod';
import { FaceDescent } from './descent.js';
import { readNormFit, type NormFit } from './structure.js';

/** Beyond this many nonzero weights, dense factors cost more than they save. */
const LARGEST_FACE = 1000;
/** A misfit that keeps this share of its size from one centre to the next asks for less smoothing. */
const SLOW_FALL = 0.25;

function* iterate(view: SplitView, start: Start, parts: Parts, radius: number): Steps {
  const fit = readNormFit(view.terms) as NormFit;
  // Another method's answer may have no zeros, and its face would be too large to factorise.
  const crowded = start.x.filter(Boolean).length > LARGEST_FACE;
  const first = crowded ? new Float64Array(view.dimension) : start.x;
  const descent = new FaceDescent(fit, first, parts.evaluations);
  const { x, misfit, multiplier } = descent;
  const centre = view.startingMultiplier(start).map((entry) => entry / fit.weight);
  const widest = norm2(fit.y) || 1;
  let smoothing = radius * widest;
  let polishing = false;
  let lastMisfit = Infinity;
  descent.evaluate(centre, smoothing);
  for (;;) {
    const outcome = descent.step();
    if (outcome === 'failed') {
      return 'numericalError';
    }
    const settled = outcome === 'settled';
    if (!settled) {
      descent.evaluate(centre, smoothing);
    }
    const still = settled && distance(multiplier, centre) <= descent.noise;
    yield {
      x,
      y: multiplier.map((entry) => entry * fit.weight),
      promising: settled,
      final: still && smoothing === widest,
      stepSizes: { smoothing },
    };
    if (settled) {
      const size = norm2(misfit);
      if (still) {
        // The multiplier is a quotient by the smoothing, so a wider one gives it more digits.
        polishing = true;
        smoothing = Math.min(100 * smoothing, widest);
      } else if (!polishing && size > SLOW_FALL * lastMisfit) {
        smoothing = Math.min(smoothing, Math.max(smoothing / 10, size));
      }
      lastMisfit = size;
      centre.set(multiplier);
      descent.evaluate(centre, smoothing);
    }
  }
}

/** For a problem of this structure, whether its answer is sure to have few enough nonzeros. */
export function hasSmallFaces(problem: Problem): boolean | undefined {
  const fit = whyNoSplitting(problem) ?? readNormFit(groupTerms(problem));
  if (typeof fit === 'string') {
    return undefined;
  }
  const { rows, columns } = fit.X;
  return (fit.ridge.some(Boolean) ? columns : Math.min(rows, columns)) <= LARGEST_FACE;
}

export const normFitNewton = definePart({
  description: 'Active-set Newton steps for a Euclidean misfit with l1 and ridge penalties.',
  options: z.object({
    radius: z
      .number()
      .gt(0)
      .max(1)
      .default(1e-3)
      .describe('The first smoothing, as a share of |y|.'),
  }),
  create: ({ radius }): OuterScheme<'split'> => ({
    form: 'split',
    gives: [],
    refuses({ terms }) {
      const fit = readNormFit(terms);
      return typeof fit === 'string' ? fit : undefined;
    },
    iterate: (view, start, parts) => iterate(view, start, parts, radius),
  }),
});
