/** How near an interior-point step goes to the boundary. */
import { definePart, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';

export const fractionToBoundary = definePart({
  description: 'Steps a fixed share of the way to the boundary, and never further than 1.',
  options: z.object({
    fraction: z.number().gt(0).lt(1).default(0.995).describe("The tau of PIQP's (8) and (11)."),
  }),
  create: ({ fraction }): StepSizeRule<'boundary'> => ({
    role: 'boundary',
    start: () => (toBoundary) => Math.min(1, fraction * toBoundary),
  }),
});
