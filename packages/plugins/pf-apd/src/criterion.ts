/**
 * The test (3.6), in the problem's own units. With u = v + 2m (y - z), the subproblem's residual:
 *
 *     |u| <= 2 sigma m |y - z|        |v|^2 <= 2 theta m (phi(z) - phi(y))
 *
 * At sigma = 1/2 these are (2.4) and (2.3), all that the convergence of the outer loop needs.
 */
import { definePart, type ErrorCriterion } from '@proxloop/core';
import * as z from 'zod';

const LARGEST_SIGMA = 0.5;

export const relativeDescent = definePart({
  description: 'Accepts a residual that is small beside the step, if the objective falls enough.',
  options: z.object({
    sigma: z.number().gt(0).max(LARGEST_SIGMA).default(0.25).describe('The relative error.'),
    theta: z.number().gt(2).default(4).describe('A larger value asks for less descent.'),
  }),
  create: ({ sigma, theta }): ErrorCriterion => ({
    needs: ['residual', 'descent'],
    traits: ['relative', 'descent'],
    start:
      () =>
      ({ read }) => {
        const { lowerCurvature, moved, stationarity, decrease, refuted } = read('descent');
        const error = read('residual');
        // A subproblem's last candidate is held only to (3.11), before its work is thrown away.
        const allowed = 2 * (refuted ? LARGEST_SIGMA : sigma) * lowerCurvature * moved;
        const descends = stationarity * (stationarity / lowerCurvature) <= 2 * theta * decrease;
        const accepted = error <= allowed && descends;
        return { accepted, error, allowed, provesDescent: accepted };
      },
  }),
});
