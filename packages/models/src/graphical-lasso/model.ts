/** Sparse inverse covariance estimation. */
import { checkFields, type Problem } from '@proxloop/core';
import {
  checkSymmetric,
  l1Norm,
  negativeLogDet,
  quadratic,
  symmetricPart,
  toWeight,
} from '@proxloop/functions';
import {
  allFinite,
  Cholesky,
  gemm,
  InputError,
  normInf,
  toDense,
  toSparse,
  type MatrixLike,
} from '@proxloop/linalg';
import { readingsInUnits } from '../units.js';
import { precisionJudge, type Covariance } from './judge.js';

export interface GraphicalLassoInput {
  /** Symmetric and positive semidefinite. Give this or `samples`. */
  readonly covariance?: MatrixLike;
  /** One row an observation. Their covariance is taken about the mean, and divided by their number. */
  readonly samples?: MatrixLike;
  /** The weight of the l1 penalty, diagonal included. 0 if left out. */
  readonly lambda?: number;
}

export const GRAPHICAL_LASSO_FIELDS = {
  covariance: 'matrix',
  samples: 'matrix',
  lambda: 'number',
} as const;

function sampleCovariance(samples: MatrixLike): Covariance {
  const { rows, columns: size, values: centred } = toDense(samples, 'samples');
  if (rows < 2 || size < 1) {
    throw new InputError('samples', `expected at least 2 by 1, got ${rows} by ${size}`);
  }
  // Centring on the first row comes first, so that a constant column has a variance of exactly 0.
  const first = centred.slice(0, size);
  const means = new Float64Array(size);
  centred.forEach((entry, index) => (means[index % size] += (entry - first[index % size]) / rows));
  centred.forEach((entry, index) => {
    centred[index] = entry - first[index % size] - means[index % size];
  });
  const values = new Float64Array(size * size);
  const shape = { rows: size, columns: size, inner: rows, transposeLeft: true, symmetric: true };
  gemm(centred, centred, values, { ...shape, alpha: 1 / rows });
  if (!allFinite(values)) {
    throw new InputError('samples', 'their covariance overflows; rescale them');
  }
  return { size, values };
}

function readCovariance(input: GraphicalLassoInput): Covariance {
  checkFields(input, Object.keys(GRAPHICAL_LASSO_FIELDS), 'graphicalLasso');
  if ((input.covariance === undefined) === (input.samples === undefined)) {
    throw new InputError('graphicalLasso', "expected exactly one of 'covariance' and 'samples'");
  }
  if (input.samples !== undefined) {
    return sampleCovariance(input.samples);
  }
  const matrix = toDense(input.covariance, 'covariance');
  checkSymmetric(toSparse(matrix, 'covariance'), 'covariance');
  if (matrix.rows === 0) {
    throw new InputError('covariance', 'expected at least one row');
  }
  symmetricPart(matrix.values, matrix.rows, matrix.values);
  return { size: matrix.rows, values: matrix.values };
}

/** The smallest lambda whose graph has no edge. */
export function largestGraphLambda(input: GraphicalLassoInput): number {
  const { size, values } = readCovariance(input);
  return normInf(values.map((entry, index) => (index % (size + 1) === 0 ? 0 : entry)));
}

/** The unit of each entry of T, in which S + lambda I has a unit diagonal. Checks that a minimum exists. */
function unitsOf({ size, values }: Covariance, lambda: number, field: string): Float64Array {
  const roots = new Float64Array(size).map((_, row) =>
    Math.sqrt(values[row * (size + 1)] + lambda),
  );
  const units = values.map(
    (_, index) => 1 / (roots[Math.floor(index / size)] * roots[index % size]),
  );
  const shifted = values.map((entry, index) =>
    index % (size + 1) === 0 ? 1 : entry * units[index],
  );
  if (!allFinite(units) || !new Cholesky(size).factor(shifted, -4 * size * Number.EPSILON)) {
    const fault = `the covariance plus lambda I is not positive definite at lambda = ${lambda}`;
    const remedy = 'expected a semidefinite covariance, and lambda above 0 if it is singular';
    throw new InputError(field, `${fault}; ${remedy}`);
  }
  return units;
}

/**
 * Minimises -log det T + tr(S T) + lambda sum |T_ij| over symmetric T, for the covariance S. The
 * answer is T, row by row. Methods see it in units that make variables of any scale alike.
 */
export function graphicalLasso(input: GraphicalLassoInput): Problem {
  const covariance = readCovariance(input);
  const { size, values } = covariance;
  const lambda = toWeight(input.lambda ?? 0, 'lambda');
  const units = unitsOf(covariance, lambda, input.samples ? 'samples' : 'covariance');
  const barrier = negativeLogDet(size);
  const problemOf = (linear: Float64Array, weights: number | Float64Array): Problem => ({
    name: 'graphicalLasso',
    dimension: size * size,
    terms: [barrier, quadratic({ q: linear }), ...(lambda > 0 ? [l1Norm(weights)] : [])].map(
      (term) => ({ function: term }),
    ),
  });

  function rescaled(): Problem {
    const linear = values.map((entry, index) => entry * units[index]);
    const weights = units.map((unit) => lambda * unit);
    return problemOf(linear, weights);
  }

  function admit(x: Float64Array): void {
    symmetricPart(x, size, x);
    if (barrier.value(x) === Infinity) {
      throw new InputError('start', 'is outside the domain: expected a positive definite matrix');
    }
  }

  return {
    ...problemOf(values, lambda),
    start: units.map((unit, index) => (index % (size + 1) === 0 ? unit : 0)),
    judge: (evaluations) => precisionJudge(covariance, lambda, evaluations),
    readings: readingsInUnits(units, rescaled, admit),
  };
}
