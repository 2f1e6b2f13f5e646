/** Rules for the relaxation rho of the multiplier step. */
import { definePart, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';

type RelaxationRule = StepSizeRule<'relaxation'>;

const largestRoot = definePart({
  description: 'The largest relaxation that the criterion allows; 1 if it states no interval.',
  options: z.object({
    cap: z
      .number()
      .min(1)
      .max(2)
      .default(2)
      .describe('The largest rho. 1 suits a near-exact inner solver.'),
    patience: z
      .int()
      .min(0)
      .default(6)
      .describe('Inner steps spent waiting for a rho of 1 or more.'),
  }),
  create: ({ cap, patience }): RelaxationRule => ({
    role: 'relaxation',
    traits: ['unit-without-interval'],
    start: () => (interval, trial) => {
      if (interval === undefined) {
        return 1;
      }
      const worthTaking = interval.most >= 1 || trial.iteration > patience;
      return worthTaking ? Math.min(interval.most, cap) : undefined;
    },
  }),
});

const constant = definePart({
  description: 'A fixed relaxation. The inner loop goes on until the criterion allows it.',
  options: z.object({ value: z.number().gt(0).lt(2).default(1).describe('The relaxation rho.') }),
  create: ({ value }): RelaxationRule => ({
    role: 'relaxation',
    traits: value === 1 ? ['unit-without-interval'] : [],
    start: () => (interval) =>
      interval === undefined || (interval.least <= value && value <= interval.most)
        ? value
        : undefined,
  }),
});

export const relaxationRules = { 'largest-root': largestRoot, constant };
