/**
 * The schedules of Tran-Dinh, Fercoq and Cevher, "A Smooth Primal-Dual Optimization Framework for
 * Nonsmooth Composite Convex Minimization". Their traits say which loop has a theorem for them:
 *
 *     primal-rate   the primal loop converges as 1/k
 *     dual-rate     so does the dual loop
 *     unsmoothed    the smoothing is constant, and tau is Nesterov's
 */
import { definePart, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';
import type { HomotopyStage } from './contracts.js';

type Rule = StepSizeRule<'homotopy'>;
type Stages = Generator<HomotopyStage, never>;

/** The root in (0, 1) of s^3 / Lb + s^2 + t^2 s - t^2. */
function cubicWeight(previous: number, smootherLipschitz: number): number {
  const square = previous * previous;
  // The cubic is convex and positive at t, so Newton's steps descend until rounding stops them.
  for (let root = previous; ;) {
    const value = root * root * (root / smootherLipschitz + 1) + square * (root - 1);
    const slope = root * ((3 * root) / smootherLipschitz + 2) + square;
    const next = root - value / slope;
    if (!(next < root)) {
      return root;
    }
    root = next;
  }
}

/** The root in (0, 1) of s^2 + t^2 s - t^2: Nesterov's next weight. */
export function nesterovWeight(previous: number): number {
  return (2 * previous) / (previous + Math.sqrt(previous * previous + 4));
}

/** tau_k = 1 / (k + offset), with a smoothing that is proportional to it. */
export function* harmonicStages(first: number, offset: number): Stages {
  for (let count = offset; ; count++) {
    yield { weight: 1 / count, smoothing: (offset * first) / count };
  }
}

const cubic = definePart({
  description: 'The weights that solve a cubic, and a smoothing that falls about as 1/k.',
  create: (): Rule => ({
    role: 'homotopy',
    traits: ['primal-rate', 'dual-rate'],
    start: () => ({
      suggest: (unit) => unit / 2,
      *stages(first, { smootherLipschitz }): Stages {
        let weight = 1;
        let smoothing = first;
        for (;;) {
          yield { weight, smoothing };
          weight = cubicWeight(weight, smootherLipschitz);
          smoothing /= 1 + weight / smootherLipschitz;
        }
      },
    }),
  }),
});

const harmonic = definePart({
  description: 'The weight 1/(k + 1), and a smoothing that is proportional to it.',
  create: (): Rule => ({
    role: 'homotopy',
    traits: ['primal-rate', 'harmonic'],
    start: () => ({
      suggest: (unit) => unit / 2,
      stages: (first) => harmonicStages(first, 1),
    }),
  }),
});

const fixed = definePart({
  description: "A constant smoothing, with Nesterov's weights.",
  options: z.object({
    budget: z
      .int()
      .min(1)
      .default(10_000)
      .describe('The number of iterations for which the primal loop chooses the smoothing.'),
  }),
  create: ({ budget }): Rule => ({
    role: 'homotopy',
    traits: ['unsmoothed'],
    start: () => ({
      suggest: (unit) => (Math.SQRT2 * unit) / (budget + 1),
      *stages(smoothing): Stages {
        for (let weight = 1; ; weight = nesterovWeight(weight)) {
          yield { weight, smoothing };
        }
      },
    }),
  }),
});

export const schedules = { cubic, harmonic, 'fixed-smoothing': fixed };
