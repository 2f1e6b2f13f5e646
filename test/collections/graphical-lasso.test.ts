import { readFileSync } from 'node:fs';
import { createSolver, graphicalLasso, readProblem, toMatrix, toDense } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { covarianceOf, graphFault } from '../../packages/plugins/self-concordant/test/support.js';
import { dataPath, hasData } from './data.js';

describe.skipIf(!hasData).each(['boston.csv', 'breast_cancer.csv', 'diabetes.csv'])(
  'the graph of %s',
  (file) => {
    test.for([1, 0.01])('is optimal at lambda = %d, in its raw units', (lambda) => {
      const { data } = readProblem(readFileSync(dataPath('csv', file)), {
        model: 'graphicalLasso',
      });
      const covariance = covarianceOf(toMatrix(toDense(data.samples, file)).to2DArray());
      const result = createSolver().solve(graphicalLasso({ ...data, lambda }), {
        tolerance: 1e-10,
      });
      expect(result.status).toBe('solved');
      expect(result.iterations.outer).toBeLessThan(30);
      expect(graphFault(covariance, lambda, result.x)).toBeLessThan(1e-5);
    });
  },
);
