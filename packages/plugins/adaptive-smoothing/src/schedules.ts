/** The schedules of Tran-Dinh, "Adaptive Smoothing Algorithms for Nonsmooth Composite Convex Minimization". */
import { harmonicStages, nesterovWeight, type HomotopyStage } from '@proxloop/asgard';
import { definePart, UnsuitableProblemError, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';

type Rule = StepSizeRule<'homotopy'>;
type Stages = Generator<HomotopyStage, never>;

/** Algorithm 1. */
const shifted = definePart({
  description: 'The weight 1/(k + offset), and a smoothing that is proportional to it.',
  options: z.object({
    offset: z.number().min(1).default(1).describe('A larger one lets the smoothing fall later.'),
  }),
  create: ({ offset }): Rule => ({
    role: 'homotopy',
    traits: offset === 1 ? ['primal-rate', 'harmonic'] : ['primal-rate'],
    start: () => ({
      suggest: (unit) => unit / Math.sqrt(6),
      stages: (first) => harmonicStages(first, offset),
    }),
  }),
});

/** Algorithm 1(b). Its recursion solves to gamma_1 / (2k + 1) when gamma_1 = L / Lh. */
const matched = definePart({
  description: "A smoothing that makes the step 1/(2 (k + 1)) of the smooth term's own.",
  create: (): Rule => ({
    role: 'homotopy',
    traits: ['primal-rate'],
    start: () => ({
      suggest(_, { squaredNorm, curvature }) {
        if (curvature === 0) {
          throw new UnsuitableProblemError(
            "the schedule 'curvature-matched' needs a smooth term with a positive Lipschitz constant, taken by its gradient",
          );
        }
        return squaredNorm / curvature;
      },
      *stages(first, { squaredNorm, curvature }): Stages {
        let smoothing = first;
        for (let count = 1; ; count++) {
          yield { weight: 1 / count, smoothing };
          smoothing *= count / (count + 1 + (curvature * smoothing) / squaredNorm);
        }
      },
    }),
  }),
});

/** The two sequences are not tied to each other, which costs the rate a logarithm. */
const untied = definePart({
  description: "Nesterov's weights, beside a smoothing that falls as 1/(k + 1).",
  create: (): Rule => ({
    role: 'homotopy',
    traits: ['logarithmic-rate'],
    start: () => ({
      suggest: (unit) => unit,
      *stages(first): Stages {
        let weight = 1;
        for (let count = 1; ; count++) {
          yield { weight, smoothing: first / count };
          weight = nesterovWeight(weight);
        }
      },
    }),
  }),
});

export const schedules = {
  'shifted-harmonic': shifted,
  'curvature-matched': matched,
  'fista-harmonic': untied,
};
