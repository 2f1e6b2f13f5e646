/** The diagonal metrics of Section 4. */
import {
  definePart,
  entryOf,
  UnsuitableProblemError,
  type Coordinatewise,
  type Metric,
  type SplitView,
  type Term,
} from '@proxloop/core';
import type { SplitGradient } from '@proxloop/functions';
import * as z from 'zod';
import type { DiagonalMetrics } from './contracts.js';
import { least, most, separablePieces, simplePieces } from './structure.js';

const metricOf = (build: (view: SplitView) => DiagonalMetrics): Metric<'diagonalMetrics'> => ({
  kind: 'diagonalMetrics',
  traits: ['summable-variation'],
  start: () => build,
});

function constant(weights: Coordinatewise): DiagonalMetrics {
  const smallest = least(weights);
  const largest = most(weights);
  return {
    smallest,
    largest: () => largest,
    weights: () => (smallest === largest ? largest : weights),
  };
}

const ceilingOf = (term: Term) => (term.function as Partial<SplitGradient>).gradientCeiling;

/** The Hessian of a sum of separable quadratics. */
function curvatureOf(terms: readonly Term[], dimension: number): Float64Array {
  const diagonals = terms.map((term) => separablePieces(term)?.diagonal ?? 0);
  return new Float64Array(dimension).map((_, index) =>
    diagonals.reduce((total: number, diagonal) => total + entryOf(diagonal, index), 0),
  );
}

/** The sum of the terms' gradient ceilings, each carried back through its operator. */
function pulledCeiling(terms: readonly Term[], dimension: number): Float64Array {
  const total = new Float64Array(dimension);
  const share = new Float64Array(dimension);
  for (const term of terms) {
    const ceiling = new Float64Array(term.operator?.rows ?? dimension).map((_, index) =>
      entryOf(ceilingOf(term)!, index),
    );
    term.operator?.applyTranspose(ceiling, share);
    (term.operator ? share : ceiling).forEach((entry, index) => (total[index] += entry));
  }
  return total;
}

/**
 * Equations (65) and (66): with grad f = V - U, the weights are V(y) / y, kept within a range that
 * closes on 1. Here V(y) = curvature y + ceiling, which covers both of the paper's losses.
 */
function splitGradient(view: SplitView, spread: number, decay: number): DiagonalMetrics {
  const { terms, dimension } = view;
  const bounded = terms.smooth.filter((term) => ceilingOf(term) !== undefined);
  const quadratic = terms.smooth.filter((term) => separablePieces(term) !== undefined);
  const pieces = simplePieces(view);
  const known = bounded.length + quadratic.length === terms.smooth.length;
  const nonnegative = least(pieces?.lower ?? -Infinity) >= 0;
  if (spread === 0 || !known || !pieces || (bounded.length > 0 && !nonnegative)) {
    return constant(1);
  }
  const curvature = curvatureOf(quadratic, dimension);
  if (bounded.length === 0 && (least(curvature) === 0 || least(curvature) === most(curvature))) {
    // A multiple of the identity only rescales the step, and a zero would ask for an endless one.
    return constant(1);
  }
  const ceiling = pulledCeiling(bounded, dimension);
  const weights = new Float64Array(dimension);
  const largest = (step: number) => Math.sqrt(1 + spread / (step + 1) ** decay);
  return {
    smallest: 1 / largest(0),
    largest,
    weights(step, y) {
      const top = largest(step);
      for (let index = 0; index < dimension; index++) {
        const pull = ceiling[index] > 0 ? ceiling[index] / Math.abs(y[index]) : 0;
        weights[index] = Math.min(Math.max(curvature[index] + pull, 1 / top), top);
      }
      return weights;
    },
  };
}

function constantDiagonal(view: SplitView, given?: number[]): DiagonalMetrics {
  const { terms, dimension } = view;
  if (given === undefined) {
    const curvature = curvatureOf(terms.smooth, dimension);
    const exact = terms.smooth.every(separablePieces) && least(curvature) > 0;
    return constant(exact && simplePieces(view) ? curvature : 1);
  }
  if (given.length !== 1 && given.length !== dimension) {
    throw new UnsuitableProblemError(
      `the metric 'constant-diagonal' has ${given.length} weights, but the problem has ${dimension} variables`,
    );
  }
  return constant(Float64Array.from(given));
}

export const metrics = {
  'split-gradient': definePart({
    description:
      'Scales by the positive part of the gradient, as Richardson-Lucy does, and tends to the identity. It is the identity if the smooth term has no such split.',
    options: z.object({
      spread: z
        .number()
        .min(0)
        .default(1e10)
        .describe('s1: step k has weights within a factor sqrt(1 + s1 / (k + 1)^s2) of 1.'),
      decay: z.number().gt(1).default(3).describe('s2.'),
    }),
    create: ({ spread, decay }) => metricOf((view) => splitGradient(view, spread, decay)),
  }),
  'constant-diagonal': definePart({
    description: 'The same diagonal metric at every step.',
    options: z.object({
      weights: z
        .array(z.number().positive())
        .min(1)
        .optional()
        .describe('One for each variable, or one for all. If left out: a diagonal Hessian, or 1.'),
    }),
    create: ({ weights }) => metricOf((view) => constantDiagonal(view, weights)),
  }),
};
