/** Solvers of positive definite linear systems. */
import {
  definePart,
  type InnerSolver,
  type LinearView,
  type Start,
  type Steps,
} from '@proxloop/core';
import { axpy, Cholesky, combine, dot, toDense } from '@proxloop/linalg';

/** Forming a larger matrix from its products would take minutes, and most of a gigabyte. */
const LARGEST_DENSE_SYSTEM = 5000;

/** Writes H x - b, the gradient of the quadratic that the system minimises. */
function gradientAt({ operator, rightSide }: LinearView, x: Float64Array, out: Float64Array) {
  operator.apply(x, out);
  axpy(-1, rightSide, out);
  return out;
}

/**
 * The iterates of Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems".
 * Each gives its `subgradient`, H x - b, and that vector's norm as its `estimate`.
 */
export function* conjugateGradients(view: LinearView, start: Start): Steps {
  const { operator, rightSide } = view;
  const x = start.x.slice();
  const product = new Float64Array(x.length);
  const gradient = x.some((entry) => entry !== 0)
    ? gradientAt(view, x, new Float64Array(x.length))
    : rightSide.map((entry) => -entry);
  const direction = gradient.map((entry) => -entry);
  const measures = { subgradient: () => gradient };
  let squaredNorm = dot(gradient, gradient);
  const floor = Number.EPSILON ** 2 * Math.max(dot(rightSide, rightSide), squaredNorm);
  for (;;) {
    if (squaredNorm !== 0) {
      operator.apply(direction, product);
      const curvature = dot(direction, product);
      if (!(curvature > 0 && curvature < Infinity)) {
        return Number.isFinite(curvature) ? 'notConvex' : 'numericalError';
      }
      const step = squaredNorm / curvature;
      axpy(step, direction, x);
      axpy(step, product, gradient);
      const previous = squaredNorm;
      squaredNorm = dot(gradient, gradient);
      combine(-1, gradient, squaredNorm / previous, direction, direction);
    }
    yield { x, measures, estimate: Math.sqrt(squaredNorm), final: squaredNorm <= floor };
  }
}

export const cg = definePart({
  description: 'Conjugate gradients, for positive definite linear systems.',
  create: (): InnerSolver<'linear'> => ({
    form: 'linear',
    gives: ['subgradient'],
    start: () => ({ iterate: conjugateGradients }),
  }),
});

export const cholesky = definePart({
  description: 'A dense Cholesky factorisation, for small positive definite linear systems.',
  create: (): InnerSolver<'linear'> => ({
    form: 'linear',
    gives: ['subgradient'],
    traits: ['direct'],
    refuses: ({ rightSide }) =>
      rightSide.length > LARGEST_DENSE_SYSTEM
        ? `it factorises at most ${LARGEST_DENSE_SYSTEM} variables, not ${rightSide.length}`
        : undefined,
    start({ evaluations }) {
      let solver: { size: number; factors: Cholesky } | undefined;
      return {
        *iterate(view) {
          const size = view.rightSide.length;
          if (solver?.size !== size) {
            solver = { size, factors: new Cholesky(size) };
          }
          evaluations.factorization++;
          if (!solver.factors.factor(toDense(view.operator, 'the Hessian').values)) {
            return 'notConvex';
          }
          const x = new Float64Array(size);
          evaluations.linearSolve++;
          solver.factors.solve(view.rightSide, x);
          const subgradient = () => gradientAt(view, x, new Float64Array(size));
          yield { x, measures: { subgradient }, final: true };
        },
      };
    },
  }),
});
