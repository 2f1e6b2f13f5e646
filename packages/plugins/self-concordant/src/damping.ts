/** The rules for the length of a step: Sections 3.1 and 5.1.1, and equation (36). */
import { definePart, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';
import type { DampedLine, Damping } from './contracts.js';

/** Below this decrement, full Newton steps are proved to contract it. */
export const LARGEST_SIGMA = (5 - Math.sqrt(17)) / 4;

const phases = {
  sigma: z
    .number()
    .gt(0)
    .max(LARGEST_SIGMA)
    .default(0.2)
    .describe('Full steps from this decrement down.'),
};
const armijo = {
  share: z.number().gt(0).lt(0.5).default(1e-4).describe('The share of the descent to achieve.'),
  shrink: z.number().gt(0).lt(1).default(0.5).describe('The factor after a failed length.'),
};

function rule(damping: Damping, traits: string[] = []): StepSizeRule<'damping'> {
  return { role: 'damping', traits, start: () => damping };
}

function twoPhase(sigma: number, farAway: Damping): StepSizeRule<'damping'> {
  return rule((line) => (line.decrement <= sigma ? 1 : farAway(line)), ['newton-only']);
}

/** The first of 1, shrink, shrink^2 ... above `least` to pass Armijo's test, or else alpha*. */
function backtrack(
  line: DampedLine,
  { share, shrink }: Record<keyof typeof armijo, number>,
  least: number,
) {
  for (let length = 1; length > least; length *= shrink) {
    if (line.change(length) <= -share * length * line.descent) {
      return length;
    }
  }
  return line.analytic;
}

function searchForward(line: DampedLine, grow: number): number {
  let length = line.analytic;
  let change = line.change(length);
  while (length < 1) {
    const longer = Math.min(1, grow * length);
    const longerChange = line.change(longer);
    if (!(longerChange < change)) {
      break;
    }
    length = longer;
    change = longerChange;
  }
  return length;
}

export const dampingRules = {
  'sc-damped-step': definePart({
    description: 'Always the analytic length, which needs no value of the objective.',
    create: () => rule((line) => line.analytic),
  }),
  'sc-two-phase': definePart({
    description: 'The analytic length, then full steps once the decrement is small (NoLS).',
    options: z.object(phases),
    create: ({ sigma }) => twoPhase(sigma, (line) => line.analytic),
  }),
  'sc-backtracking': definePart({
    description: "Backtracks from 1 until Armijo's test holds (BtkLS).",
    options: z.object(armijo),
    // The test is proved to pass up to alpha*, so only rounding can take the search far below that.
    create: (options) => rule((line) => backtrack(line, options, options.shrink * line.analytic)),
  }),
  'sc-enhanced-backtracking': definePart({
    description:
      'Backtracks no further than the analytic length, and not at all near the end (E-BtkLS).',
    options: z.object({ ...phases, ...armijo }),
    create: (options) => twoPhase(options.sigma, (line) => backtrack(line, options, line.analytic)),
  }),
  'sc-forward-search': definePart({
    description: 'Lengthens the analytic step while the objective falls (FwLS).',
    options: z.object({
      ...phases,
      grow: z.number().gt(1).default(2).describe('The factor from one length to the next.'),
    }),
    create: ({ sigma, grow }) => twoPhase(sigma, (line) => searchForward(line, grow)),
  }),
  'sc-greedy': definePart({
    description: 'The better of the analytic length and the full step.',
    create: () => rule((line) => searchForward(line, Infinity)),
  }),
};
