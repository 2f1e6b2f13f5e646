/**
 * The metrics L I of Algorithms 2 and 4. An analytic length above 1 shows that L is too large, so the
 * search lowers it: the opposite of a search for a Lipschitz constant.
 */
import { definePart, type Metric } from '@proxloop/core';
import { operatorNorm } from '@proxloop/linalg';
import * as z from 'zod';
import type { Expansion, VariableMetric } from '../contracts.js';
import { Secant } from './secant.js';

const search = z.object({
  shrink: z.number().gt(0).lt(1).default(0.5).describe('The factor that lowers L.'),
  retries: z
    .int()
    .min(0)
    .default(30)
    .describe('The most lowerings a step. With 0, one prox a step.'),
});

function scalarMetric(
  { shrink, retries }: z.output<typeof search>,
  initial: number,
  guess: (point: Expansion) => number | undefined,
): VariableMetric {
  let weights = initial;
  let left = 0;
  return {
    at(point) {
      weights = guess(point) ?? weights;
      left = retries;
      return { weights };
    },
    weaken: () => (left-- > 0 ? { weights: (weights *= shrink) } : undefined),
  };
}

export const scalarMetrics = {
  'sc-barzilai-borwein': definePart({
    description: 'A multiple of the identity: the curvature along the last step.',
    options: search.extend({ initial: z.number().positive().default(1).describe('The first L.') }),
    create: (options): Metric<'variableMetric'> => ({
      kind: 'variableMetric',
      start: () => (view) => {
        const secant = new Secant(view.dimension);
        return scalarMetric(options, options.initial, (point) => secant.advance(point));
      },
    }),
  }),
  'sc-spectral': definePart({
    description: "A multiple of the identity: a share of the Hessian's largest eigenvalue.",
    options: search.extend({ share: z.number().positive().default(0.5).describe('That share.') }),
    create: (options): Metric<'variableMetric'> => ({
      kind: 'variableMetric',
      start: () => () =>
        scalarMetric(
          options,
          1,
          ({ hessian }) => options.share * operatorNorm(hessian) || undefined,
        ),
    }),
  }),
};
