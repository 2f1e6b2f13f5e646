/** The accuracy rules: how large a gap the subproblem of step k may be left with. */
import { compareError } from '@proxloop/classics';
import { definePart, type ErrorCriterion } from '@proxloop/core';
import * as z from 'zod';

const constant = definePart({
  description: 'Accepts a fixed gap.',
  options: z.object({ gap: z.number().positive().default(1e-12).describe('That gap.') }),
  create: ({ gap }): ErrorCriterion => ({
    needs: ['gap'],
    traits: ['gap'],
    start: () => (trial) => compareError(trial.read('gap'), gap),
  }),
});

const power = definePart({
  description: 'Accepts a gap of scale / k^exponent at step k.',
  options: z.object({
    scale: z.number().positive().default(1).describe('c, the gap allowed at the first step.'),
    exponent: z
      .number()
      .positive()
      .optional()
      .describe("alpha. If left out, the least that keeps the method's rate."),
  }),
  create: ({ scale, exponent }): ErrorCriterion => ({
    needs: ['gap', 'stepNumber', ...(exponent === undefined ? (['gapDecay'] as const) : [])],
    // 5 is the most that a method of order 3 or less asks for.
    traits: (exponent ?? 5) >= 5 ? ['gap', 'summable'] : ['gap'],
    start:
      () =>
      ({ read }) =>
        compareError(read('gap'), scale / read('stepNumber') ** (exponent ?? read('gapDecay'))),
  }),
});

const adaptiveProgress = definePart({
  description: "Accepts a gap in proportion to the objective's latest fall.",
  options: z.object({
    share: z
      .number()
      .positive()
      .optional()
      .describe("c. If left out, one that the method's theorem allows: 0.009 at order 2."),
    exponent: z
      .number()
      .min(1)
      .default(1)
      .describe('alpha, the power of the fall. (p + 1) / 2 is locally superlinear.'),
    first: z.number().positive().default(1).describe('The gap allowed at the first step.'),
  }),
  create: ({ share, exponent, first }): ErrorCriterion => ({
    needs: ['gap', 'lastProgress', ...(share === undefined ? (['progressShare'] as const) : [])],
    traits: ['gap', 'progress'],
    start:
      () =>
      ({ read }) => {
        const allowed = (share ?? read('progressShare')) * read('lastProgress') ** exponent;
        return compareError(read('gap'), allowed === Infinity ? first : allowed);
      },
  }),
});

export const criteria = { constant, power, 'adaptive-progress': adaptiveProgress };
