import type { Problem } from '@proxloop/core';
import { leastSquares } from '@proxloop/functions';
import { dot } from '@proxloop/linalg';
import {
  readRegression,
  regression,
  type Loss,
  type RegressionData,
  type RegressionInput,
} from './regression.js';

export function squaredLoss({ X, y }: RegressionData): Loss {
  return {
    term: { function: leastSquares(X, y).function, operator: X, offset: y },
    conjugate: (slope, shrink) => shrink * (0.5 * shrink * dot(slope, slope) + dot(slope, y)),
  };
}

/** Minimises |Xw - y|^2 / 2 + lambda |w|_1 + (ridge/2) |w|^2. */
export function lasso(input: RegressionInput): Problem {
  const data = readRegression('lasso', input);
  return regression('lasso', squaredLoss(data), data);
}
