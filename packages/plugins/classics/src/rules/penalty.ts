/** Schedules for the parameter c of proximal and augmented-Lagrangian methods. */
import { definePart, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';

/** Both schedules stay positive and change only finitely often, which the theorems ask for. */
function schedule(initial: number, next: (current: number) => number): StepSizeRule<'penalty'> {
  return { role: 'penalty', traits: ['settles'], start: () => ({ initial, next }) };
}

export const penaltyRules = {
  constant: definePart({
    description: 'A fixed penalty.',
    options: z.object({ value: z.number().positive().default(1).describe('The penalty c.') }),
    create: ({ value }) => schedule(value, () => value),
  }),
  geometric: definePart({
    description: 'Multiplies the penalty at each outer step, up to a limit.',
    options: z.object({
      initial: z.number().positive().default(1).describe('The first penalty.'),
      factor: z.number().min(1).default(2).describe('Its growth at each outer step.'),
      limit: z.number().positive().default(1e4).describe('It grows no further than this.'),
    }),
    create: ({ initial, factor, limit }) =>
      schedule(initial, (current) => Math.max(current, Math.min(factor * current, limit))),
  }),
};
