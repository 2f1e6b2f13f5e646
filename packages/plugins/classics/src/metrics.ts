/** The plain norms. */
import { definePart, UnsuitableProblemError, type Metric } from '@proxloop/core';
import * as z from 'zod';

const euclidean = definePart({
  description: 'The Euclidean norm.',
  create: (): Metric<'norm'> => ({
    kind: 'norm',
    start: () => () => ({
      apply: (x, out) => out.set(x),
      solve: (x, out) => out.set(x),
      smallest: 1,
      largest: 1,
    }),
  }),
});

const diagonal = definePart({
  description: 'A fixed diagonal norm, sqrt(sum weight_i x_i^2).',
  options: z.object({
    weights: z
      .array(z.number().positive())
      .min(1)
      .default([1])
      .describe('A weight for each variable, or one for all.'),
  }),
  create: (options): Metric<'norm'> => ({
    kind: 'norm',
    start: () => (dimension) => {
      const count = options.weights.length;
      if (count !== 1 && count !== dimension) {
        throw new UnsuitableProblemError(
          `the metric 'diagonal' has ${count} weights, but the problem has ${dimension} variables`,
        );
      }
      const weights = new Float64Array(dimension).map((_, index) => options.weights[index % count]);
      return {
        apply(x, out) {
          for (let index = 0; index < dimension; index++) {
            out[index] = weights[index] * x[index];
          }
        },
        solve(x, out) {
          for (let index = 0; index < dimension; index++) {
            out[index] = x[index] / weights[index];
          }
        },
        smallest: weights.reduce((least, weight) => Math.min(least, weight), Infinity),
        largest: weights.reduce((most, weight) => Math.max(most, weight), 0),
      };
    },
  }),
});

export const metrics = { euclidean, diagonal };
