/**
 * Preconditioned MINRES: Paige and Saunders, "Solution of sparse indefinite systems of linear
 * equations". The Lanczos process makes the matrix tridiagonal, and rotations make that triangular.
 */
import { definePart, type InnerSolver, type Steps } from '@proxloop/core';
import { axpy, combine, dot, scale } from '@proxloop/linalg';
import * as z from 'zod';
import type { SaddlePointView } from '../contracts.js';
import { BlockPreconditioner } from './block-preconditioner.js';
import { applySaddle, saddleResidual } from './saddle-matrix.js';

function buffersFor(size: number) {
  const vector = () => new Float64Array(size);
  return {
    x: vector(),
    product: vector(),
    /** The last two Lanczos vectors, and the newer one under the preconditioner's inverse. */
    basis: [vector(), vector()],
    preconditioned: vector(),
    /** The last two directions in which x moved. */
    directions: [vector(), vector()],
  };
}

function* minres(
  view: SaddlePointView,
  preconditioner: BlockPreconditioner,
  buffers: ReturnType<typeof buffersFor>,
  maxSteps: number,
): Steps {
  const { x, product, preconditioned } = buffers;
  let [olderBasis, basis] = buffers.basis;
  let [olderDirection, direction] = buffers.directions;
  for (const vector of [x, olderBasis, olderDirection, direction]) {
    vector.fill(0);
  }
  const measures = { subgradient: () => saddleResidual(view, x, product) };
  const precondition = () => {
    preconditioner.solve(basis, preconditioned);
    return Math.sqrt(Math.max(dot(basis, preconditioned), 0));
  };
  basis.set(view.rightSide);
  let length = precondition();
  // Up to sign, the residual in the norm of the preconditioner's inverse.
  let remainder = length;
  const floor = Number.EPSILON * length;
  let older = { cosine: 1, sine: 0 };
  let rotation = older;
  if (length === 0) {
    yield { x, measures, final: true };
  }
  for (let count = 0; count < maxSteps; count++) {
    scale(1 / length, basis);
    scale(1 / length, preconditioned);
    applySaddle(view, preconditioned, product);
    combine(1, product, -length, olderBasis, olderBasis);
    const diagonal = dot(olderBasis, preconditioned);
    axpy(-diagonal, basis, olderBasis);
    [olderBasis, basis] = [basis, olderBasis];

    // The new column (length, diagonal) of the tridiagonal matrix, under the last two rotations.
    const twoAbove = older.sine * length;
    const oneAbove = rotation.sine * diagonal + rotation.cosine * older.cosine * length;
    const unrotated = rotation.cosine * diagonal - rotation.sine * older.cosine * length;
    combine(1, preconditioned, -twoAbove, olderDirection, olderDirection);
    axpy(-oneAbove, direction, olderDirection);
    [olderDirection, direction] = [direction, olderDirection];

    length = precondition();
    const pivot = Math.hypot(unrotated, length);
    if (!(pivot > 0 && pivot < Infinity)) {
      return 'numericalError';
    }
    older = rotation;
    rotation = { cosine: unrotated / pivot, sine: length / pivot };
    scale(1 / pivot, direction);
    axpy(rotation.cosine * remainder, direction, x);
    remainder *= -rotation.sine;
    yield { x, measures, estimate: Math.abs(remainder), final: Math.abs(remainder) <= floor };
  }
  return 'limit';
}

export const minresBlockPreconditioner = definePart({
  description: 'MINRES with a block-diagonal preconditioner, for saddle-point systems.',
  options: z.object({
    maxSteps: z.int().min(1).default(200).describe('The most steps on one system.'),
  }),
  create: ({ maxSteps }): InnerSolver<'saddlePoint'> => ({
    form: 'saddlePoint',
    gives: ['subgradient'],
    start({ evaluations }) {
      let preconditioner: BlockPreconditioner | undefined;
      let buffers = buffersFor(0);
      return {
        *iterate(view) {
          if (preconditioner?.A !== view.A) {
            preconditioner = new BlockPreconditioner(view, evaluations);
            buffers = buffersFor(view.kept.length);
          }
          return preconditioner.update(view)
            ? yield* minres(view, preconditioner, buffers, maxSteps)
            : 'numericalError';
        },
      };
    },
  }),
});
