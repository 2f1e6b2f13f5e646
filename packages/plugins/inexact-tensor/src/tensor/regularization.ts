/** Rules for the weight H of the model's norm power. */
import { definePart, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';

type Rule = StepSizeRule<'regularization'>;

/** On a quadratic every trial passes. This share of the first weight keeps the model well posed. */
const LEAST_SHARE = 1e-12;

const lipschitzMultiple = definePart({
  description:
    'A fixed multiple of the Lipschitz constant, raised if a step shows it to be too low.',
  options: z.object({
    factor: z
      .number()
      .min(1)
      .optional()
      .describe('H / L. If left out 1, 2 and 6 for the orders 1, 2 and 3.'),
  }),
  create: ({ factor }): Rule => ({
    role: 'regularization',
    traits: ['upper-model', 'never-decreases', ...((factor ?? 6) > 3 ? ['convex-model'] : [])],
    start:
      () =>
      ({ order, lipschitz }) => {
        // The paper's H = pL leaves a third-order model convex, but gives no bound on its gap.
        const margin = factor ?? (order === 3 ? 6 : order);
        let weight = margin * lipschitz();
        return {
          margin,
          weight: () => weight,
          review(localConstant) {
            const holds = localConstant <= weight * (1 + 1e-3);
            weight *= holds ? 1 : 2;
            return holds;
          },
        };
      },
  }),
});

const constant = definePart({
  description: 'A weight that is given, and never checked.',
  options: z.object({ value: z.number().positive().default(1).describe('H.') }),
  create: ({ value }): Rule => ({
    role: 'regularization',
    start: () => () => ({ margin: 2, weight: () => value, review: () => true }),
  }),
});

const doubling = definePart({
  description:
    'Halves the weight, then doubles it until the model lies above the function at the step.',
  options: z.object({
    initial: z.number().positive().default(1).describe('The first H.'),
    factor: z.number().gt(1).default(2).describe('What H is divided and multiplied by.'),
  }),
  create: ({ initial, factor }): Rule => ({
    role: 'regularization',
    traits: ['upper-model'],
    start: () => () => {
      let weight = initial;
      return {
        margin: factor,
        weight: () => weight,
        review(localConstant) {
          const holds = localConstant <= weight;
          weight = holds ? Math.max(weight / factor, LEAST_SHARE * initial) : weight * factor;
          return holds;
        },
      };
    },
  }),
});

export const regularizationRules = {
  'lipschitz-multiple': lipschitzMultiple,
  constant,
  'doubling-line-search': doubling,
};
