/** The stopping rules of Section 4.2 of the paper. */
import { compareError } from '@proxloop/classics';
import { definePart, type ErrorCriterion, type Trial } from '@proxloop/core';
import * as z from 'zod';

const scheduleOptions = (power: number) =>
  z.object({
    scale: z.number().positive().default(1).describe('The error allowed at first, Upsilon.'),
    power: z.number().min(0).default(power).describe('The decay, p.'),
    floor: z.number().min(0).default(1e-10).describe('No smaller error is ever asked for.'),
  });

type Schedule = z.output<ReturnType<typeof scheduleOptions>>;

/** A floor above the paper's is no longer a guard against rounding, and leaves a lasting error. */
const HIGHEST_HARMLESS_FLOOR = 1e-10;

const traitsOf = ({ power, floor }: Schedule, summableAbove: number) =>
  power > summableAbove && floor <= HIGHEST_HARMLESS_FLOOR ? ['summable'] : [];

const allowedAt = ({ scale, power, floor }: Schedule, { outerIteration }: Trial) =>
  Math.max(scale / (outerIteration + 1) ** power, floor);

const shadowPoint = definePart({
  description: 'Accepts an infeasible point whose shadow errors are below scale / (k + 1)^power.',
  options: scheduleOptions(2.1),
  create: (schedule): ErrorCriterion => ({
    needs: ['shadow'],
    traits: traitsOf(schedule, 1),
    start: () => (trial) => {
      const { distance, epsilon } = trial.read('shadow');
      return compareError(Math.max(distance, epsilon), allowedAt(schedule, trial));
    },
  }),
});

const proxGap = definePart({
  description: 'Accepts a gap below scale / (k + 1)^power, or below a floor.',
  options: scheduleOptions(3.1),
  create: (schedule): ErrorCriterion => ({
    needs: ['gap'],
    // A gap is the square of a distance, so it is its root that must be summable.
    traits: traitsOf(schedule, 2),
    start: () => (trial) => compareError(trial.read('gap'), allowedAt(schedule, trial)),
  }),
});

const allowedGap = definePart({
  description: "Accepts a gap within the scheme's allowance: the relative rule of I-FISTA.",
  options: z.object({
    floor: z
      .number()
      .min(0)
      .max(1e-10)
      .default(1e-13)
      .describe('An infeasibility that is accepted in any case, since the allowance tends to 0.'),
  }),
  create: ({ floor }): ErrorCriterion => ({
    needs: ['gap', 'gapAllowance', 'shadow'],
    traits: ['within-allowance'],
    start:
      () =>
      ({ read }) => {
        const test = compareError(read('gap'), read('gapAllowance'));
        return read('shadow').distance < floor ? { ...test, accepted: true } : test;
      },
  }),
});

export const criteria = {
  'shadow-point': shadowPoint,
  'prox-gap': proxGap,
  'allowed-gap': allowedGap,
};
