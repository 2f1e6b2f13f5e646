import { definePart } from 'proxloop';
import * as z from 'zod';

export const effort = definePart({
  description: 'Doubles the penalty after each easy subproblem, a limited number of times.',
  options: z.object({
    easy: z.int().min(1).default(10).describe('The most inner steps of an easy subproblem.'),
    doublings: z.int().min(0).default(10).describe('The most doublings in one run.'),
  }),
  create: ({ easy, doublings }) => ({
    role: 'penalty',
    traits: ['settles'],
    start() {
      let left = doublings;
      return {
        initial: 1,
        next: (penalty, trial) => (trial.iteration <= easy && left-- > 0 ? 2 * penalty : penalty),
      };
    },
  }),
});
