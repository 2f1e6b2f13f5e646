/**
 * Newton's method with a line search, whose linear systems go to an inner solver. Given a
 * generalised Hessian it is the semismooth Newton method.
 */
import {
  definePart,
  symmetricOperator,
  type InnerSolver,
  type InnerLoop,
  type SmoothView,
} from '@proxloop/core';
import { axpy, combine, norm2 } from '@proxloop/linalg';
import * as z from 'zod';
import { descend, type Directions } from './descent.js';

function newtonDirections(view: SmoothView, linearLoop: InnerLoop, damping: number): Directions {
  const rightSide = new Float64Array(view.dimension);
  const origin = { x: new Float64Array(view.dimension), warm: false };
  let firstNorm: number | undefined;
  return {
    *find({ x, gradient }, out) {
      const norm = norm2(gradient);
      if (norm === 0) {
        return false;
      }
      firstNorm ??= norm;
      // The shift keeps a singular system solvable, and vanishes fast enough to keep the rate.
      const shift = (damping * norm) / (1 + norm2(x));
      const hessian = view.smooth.hessian!(x);
      const operator = symmetricOperator(view.dimension, (direction, product) => {
        hessian.apply(direction, product);
        axpy(shift, direction, product);
      });
      combine(-1, gradient, 0, gradient, rightSide);
      // A forcing term that shrinks with the gradient makes a relative criterion superlinear.
      const residualScale = norm * Math.min(1, Math.sqrt(norm / firstNorm));
      const solution = yield* linearLoop.attempt({
        forms: { linear: () => ({ view: { operator, rightSide }, start: origin }) },
        facts: { residualScale: () => residualScale },
      });
      if (typeof solution === 'string') {
        return false;
      }
      out.set(solution.candidate.x);
      return true;
    },
  };
}

export const newton = definePart({
  description: "Newton's method with a line search, from Hessian products.",
  options: z.object({
    damping: z
      .number()
      .min(0)
      .default(1e-3)
      .describe('Adds damping * |gradient| / (1 + |x|) to the diagonal of the Hessian.'),
  }),
  create: ({ damping }): InnerSolver<'smooth'> => ({
    form: 'smooth',
    gives: ['subgradient'],
    poses: { forms: { linear: {} } },
    facts: ['residualScale'],
    defaults: {
      inner: 'cg',
      criterion: { use: 'relative', ratio: 0.1 },
      stepSize: { lineSearch: 'wolfe' },
    },
    refuses: ({ smooth }) =>
      smooth.hessian ? undefined : `its smooth term '${smooth.name}' has no Hessian`,
    caveats: ({ criterion, inner }) =>
      criterion!.traits.includes('relative') || inner!.traits.includes('direct')
        ? []
        : [
            `inexact Newton steps are proved for a relative criterion, which '${criterion!.name}' is not.`,
          ],
    start(parts) {
      const linearLoop = parts.startInner();
      const search = parts.startStepSize('lineSearch');
      return {
        iterate: (view, start) =>
          descend(view, start, newtonDirections(view, linearLoop, damping), search),
      };
    },
  }),
});
