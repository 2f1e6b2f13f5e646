/** The direct solver of Newton systems. Its first step solves, and each later one refines. */
import { definePart, type InnerSolver, type Parts, type Steps } from '@proxloop/core';
import { axpy, norm2 } from '@proxloop/linalg';
import type { SaddlePointView } from '../contracts.js';
import { SaddleFactor } from './saddle-factor.js';
import { saddleResidual } from './saddle-matrix.js';

/** Refinement that leaves more than this share of the residual has met rounding. */
const LEAST_GAIN = 0.5;

function startDirect({ evaluations }: Parts) {
  let factor: SaddleFactor | undefined;
  let x = new Float64Array(0);
  let residual = x;
  let correction = x;

  function* iterate(view: SaddlePointView): Steps {
    if (factor?.A !== view.A) {
      factor = new SaddleFactor(view, evaluations);
      x = new Float64Array(view.kept.length);
      residual = x.slice();
      correction = x.slice();
    }
    if (!factor.factor(view)) {
      return 'numericalError';
    }
    const measures = { subgradient: () => saddleResidual(view, x, residual) };
    factor.solve(view.rightSide, x);
    yield { x, measures };
    let error = norm2(measures.subgradient());
    for (;;) {
      const lastError = error;
      factor.solve(residual, correction);
      axpy(-1, correction, x);
      error = norm2(measures.subgradient());
      if (error > lastError) {
        axpy(1, correction, x);
      }
      yield { x, measures, final: !(error < LEAST_GAIN * lastError) };
    }
  }

  return { iterate };
}

export const sparseLdl = definePart({
  description: "A sparse LDL' factorisation with iterative refinement, for saddle-point systems.",
  create: (): InnerSolver<'saddlePoint'> => ({
    form: 'saddlePoint',
    gives: ['subgradient'],
    traits: ['direct'],
    start: startDirect,
  }),
});
