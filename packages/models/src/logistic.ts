import type { Problem } from '@proxloop/core';
import { logisticLoss } from '@proxloop/functions';
import { InputError } from '@proxloop/linalg';
import {
  readRegression,
  regression,
  type Loss,
  type RegressionData,
  type RegressionInput,
} from './regression.js';

/** The larger of the two labels becomes +1, and the other -1. */
function toSigns(y: Float64Array): Float64Array {
  const labels = [...new Set(y)];
  if (labels.length !== 2) {
    const shown = labels.slice(0, 4).join(', ') + (labels.length > 4 ? ', ...' : '');
    throw new InputError('y', `expected exactly two labels, got ${labels.length}: ${shown}`);
  }
  const positive = Math.max(...labels);
  return y.map((label) => (label === positive ? 1 : -1));
}

function negativeEntropy(probability: number): number {
  return probability > 0 && probability < 1
    ? probability * Math.log(probability) + (1 - probability) * Math.log1p(-probability)
    : 0;
}

export function classificationLoss({ X, y }: RegressionData): Loss {
  return {
    term: { function: logisticLoss(toSigns(y)), operator: X },
    conjugate: (slope, shrink) =>
      slope.reduce((sum, entry) => sum + negativeEntropy(shrink * Math.abs(entry)), 0),
  };
}

/**
 * Minimises sum log(1 + exp(-y_i x_i'w)) + lambda |w|_1 + (ridge/2) |w|^2. `y` has two values, and
 * the larger stands for +1.
 */
export function logistic(input: RegressionInput): Problem {
  const data = readRegression('logistic', input);
  return regression('logistic', classificationLoss(data), data);
}
