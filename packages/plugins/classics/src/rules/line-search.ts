/** Line searches for Newton and quasi-Newton methods. */
import { definePart, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';
import type { LinePoint, LineSearch } from '../roles.js';

const MOST_TRIALS = 80;
/** Values that agree to this share of their size are not trusted to show a decrease. */
const VALUE_NOISE = 1e-9;

interface Sample extends LinePoint {
  readonly step: number;
}

/**
 * Armijo's test. Where rounding hides the decrease, it is read from the slopes instead, as in Hager
 * and Zhang, "A new conjugate gradient method with guaranteed descent and an efficient line search".
 */
function decreases(origin: LinePoint, { step, value, slope }: Sample, share: number): boolean {
  const change = value - origin.value;
  const hidden = Math.abs(change) <= VALUE_NOISE * Math.abs(origin.value);
  const estimated = hidden ? (step * (origin.slope + slope)) / 2 : change;
  return estimated <= share * step * origin.slope && Number.isFinite(slope);
}

/** Where the slope would vanish if it were linear, kept away from both ends. */
function between(low: Sample, high: Sample): number {
  const share = low.slope / (low.slope - high.slope);
  const kept = share > 0 && share < 1 ? Math.min(Math.max(share, 0.1), 0.9) : 0.25;
  return low.step + kept * (high.step - low.step);
}

/** A `curvature` of Infinity takes the first step that decreases the function. */
function bracketingSearch(decrease: number, curvature: number): StepSizeRule<'lineSearch'> {
  const search: LineSearch = (evaluate, origin) => {
    let low: Sample = { step: 0, ...origin };
    let high: Sample | undefined;
    let step = 1;
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      const sample = { step, ...evaluate(step) };
      if (!decreases(origin, sample, decrease)) {
        high = sample;
      } else if (sample.slope < curvature * origin.slope) {
        low = sample;
      } else {
        return step;
      }
      step = high ? between(low, high) : 4 * step;
    }
    if (low.step === 0) {
      return undefined;
    }
    evaluate(low.step);
    return low.step;
  };
  return { role: 'lineSearch', start: () => search };
}

const decrease = z
  .number()
  .gt(0)
  .lt(0.5)
  .default(1e-4)
  .describe('The share of the predicted decrease that a step must achieve.');

export const lineSearchRules = {
  armijo: definePart({
    description: 'Shortens the unit step until the function falls enough.',
    options: z.object({ decrease }),
    create: (options) => bracketingSearch(options.decrease, Infinity),
  }),
  wolfe: definePart({
    description: 'Finds a step with enough decrease, at which the slope has flattened.',
    options: z.object({
      decrease,
      curvature: z
        .number()
        .min(0.5)
        .lt(1)
        .default(0.9)
        .describe('The share of the slope that may remain.'),
    }),
    create: (options) => bracketingSearch(options.decrease, options.curvature),
  }),
};
