/** The models by name, for problem files and the command line. */
import type { Problem } from '@proxloop/core';
import { BIRKHOFF_QP_FIELDS, birkhoffQp } from './birkhoff/birkhoff-qp.js';
import { QAP_FIELDS, qapRelaxation } from './birkhoff/qap-relaxation.js';
import { pictureModels } from './imaging/models.js';
import type { Picture } from './imaging/picture.js';
import { elqp, ELQP_FIELDS } from './elqp.js';
import { ladLasso, largestLadLambda } from './lad-lasso.js';
import { lasso, squaredLoss } from './lasso.js';
import { classificationLoss, logistic } from './logistic.js';
import { MATRIX_COMPLETION_FIELDS, matrixCompletion } from './matrix-completion.js';
import { QP_FIELDS } from './qp-input.js';
import { qp } from './qp.js';
import {
  largestLambda,
  readRegression,
  REGRESSION_FIELDS,
  type Loss,
  type RegressionData,
  type RegressionInput,
} from './regression.js';
import { SPARSE_RECOVERY_FIELDS, sparseRecovery } from './sparse-recovery.js';
import { SPECTRAPLEX_QP_FIELDS, spectraplexQp } from './spectraplex-qp.js';

/** What an argument holds. Only a bound may be infinite. */
export type FieldKind =
  'number' | 'text' | 'vector' | 'lowerBounds' | 'upperBounds' | 'matrix' | 'picture';

export interface Model {
  readonly description: string;
  readonly fields: Readonly<Record<string, FieldKind>>;
  /** Checks the arguments, and makes the problem. */
  build(input: object): Problem;
  /** The smallest lambda whose solution is zero, for a model that has one. */
  largestLambda?(input: object): number;
  /** An answer as a picture on the scale of the model's own, for a model of pictures. */
  pictureOf?(input: object, x: Float64Array): Picture;
}

function regressionModel(
  name: string,
  description: string,
  build: (input: RegressionInput) => Problem,
  lossOf: (data: RegressionData) => Loss,
): Model {
  return {
    description,
    fields: REGRESSION_FIELDS,
    build,
    largestLambda: (input: RegressionInput) => largestLambda(lossOf(readRegression(name, input))),
  };
}

export const models: Readonly<Record<string, Model>> = {
  lasso: regressionModel('lasso', 'Least squares with l1 and ridge penalties', lasso, squaredLoss),
  logistic: regressionModel(
    'logistic',
    'Logistic regression with l1 and ridge penalties',
    logistic,
    classificationLoss,
  ),
  ladLasso: {
    description: 'Least absolute deviations with l1 and ridge penalties',
    fields: REGRESSION_FIELDS,
    build: ladLasso,
    largestLambda: largestLadLambda,
  },
  elqp: {
    description: 'An extended linear-quadratic program on boxes',
    fields: ELQP_FIELDS,
    build: elqp,
  },
  qp: { description: 'A convex quadratic or linear program', fields: QP_FIELDS, build: qp },
  birkhoffQp: {
    description: 'A quadratic over the doubly stochastic matrices',
    fields: BIRKHOFF_QP_FIELDS,
    build: birkhoffQp,
  },
  qapRelaxation: {
    description: 'A convex relaxation that bounds a quadratic assignment problem from below',
    fields: QAP_FIELDS,
    build: qapRelaxation,
  },
  ...pictureModels,
  spectraplexQp: {
    description: 'A quadratic program, convex or not, over semidefinite matrices of trace 1',
    fields: SPECTRAPLEX_QP_FIELDS,
    build: spectraplexQp,
  },
  sparseRecovery: {
    description: 'Least squares with the non-convex Laplace penalty',
    fields: SPARSE_RECOVERY_FIELDS,
    build: sparseRecovery,
  },
  matrixCompletion: {
    description: 'Low-rank completion with the non-convex MCP penalty',
    fields: MATRIX_COMPLETION_FIELDS,
    build: matrixCompletion,
  },
};
