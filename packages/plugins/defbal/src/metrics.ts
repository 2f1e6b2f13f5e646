/** The weight tau of the auxiliary point in the norm |p|^2 + tau |w|^2. */
import { definePart, type Metric } from '@proxloop/core';
import * as z from 'zod';

export const metrics = {
  'fixed-weight': definePart({
    description: 'The norm |p|^2 + tau |w|^2, with a fixed tau.',
    options: z.object({ weight: z.number().positive().default(1).describe('The weight tau.') }),
    create: ({ weight }): Metric<'primalWeight'> => ({
      kind: 'primalWeight',
      start: () => () => weight,
    }),
  }),
  'penalty-weight': definePart({
    description: 'The norm |p|^2 + c^2 |w|^2, under which scaling the objective changes nothing.',
    create: (): Metric<'primalWeight'> => ({
      kind: 'primalWeight',
      start: () => (penalty) => penalty * penalty,
    }),
  }),
};
