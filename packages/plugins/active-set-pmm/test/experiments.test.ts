// Small versions of the paper's experiments.
import { createSolver, qp } from 'proxloop';
import { expect, test } from 'vitest';
import { compare } from '../../../../test/reproduce/active-set-pmm.mjs';
import {
  correlatedSamples,
  elasticNet,
  poissonControl,
} from '../../../../test/reproduce/active-set-pmm/problems.mjs';

test.for([1e-2, 1e-4])('an elastic net with lambda = %d needs no more than abalone', (lambda) => {
  const data = elasticNet(correlatedSamples(400, 8), lambda, 0.8);
  for (const outcome of Object.values(compare(data, 1e-4, true))) {
    expect(outcome.passed).toBe(true);
    expect(outcome.error).toBeLessThan(1e-6);
    expect(outcome.subproblems).toBeLessThanOrEqual(6);
    expect(outcome.newtonSteps).toBeLessThanOrEqual(12);
  }
});

// The optima come from a separate, dense implementation.
test.for([
  [1e-4, 0.1039335],
  [1e-2, 0.1127462],
])('Poisson control with alpha1 = %d reaches its optimum', ([alpha1, optimum]) => {
  const problem = qp(poissonControl(17, alpha1));
  for (const inner of ['sparse-ldl', 'minres-block-preconditioner']) {
    const result = createSolver({ preset: 'pd-pmm', inner: { inner } }).solve(problem);
    expect(result.status).toBe('solved');
    expect(result.objective).toBeCloseTo(optimum, 7);
  }
});

test('the printed method solves Poisson control for a small alpha1 only, and ours for both', () => {
  const [small, large] = [1e-4, 1e-2].map((alpha1) => compare(poissonControl(17, alpha1), 1e-6));
  expect([small.printed.passed, large.printed.passed]).toEqual([true, false]);
  expect([small.ours.passed, large.ours.passed]).toEqual([true, true]);
});
