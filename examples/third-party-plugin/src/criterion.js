import { definePart } from 'proxloop';
import * as z from 'zod';

export const tightening = definePart({
  description: 'A relative error that shrinks from one subproblem to the next.',
  options: z.object({
    sigma: z.number().gt(0).lt(1).default(0.9).describe('The relative error at first.'),
  }),
  create: ({ sigma }) => ({
    needs: ['residual', 'residualScale'],
    traits: ['relative'],
    start: () => (trial) => {
      const error = trial.read('residual');
      const allowed = (sigma / Math.sqrt(1 + trial.outerIteration)) * trial.read('residualScale');
      return { accepted: error <= allowed, error, allowed };
    },
  }),
});
