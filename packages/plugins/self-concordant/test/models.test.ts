import { negativeLogDet } from '@proxloop/functions';
import {
  graphicalLasso,
  heteroscedasticLasso,
  models,
  poissonReconstruction,
} from '@proxloop/models';
import { readProblem } from 'proxloop';
import { assertPassed, checkFunction } from 'proxloop/testkit';
import { describe, expect, test } from 'vitest';
import { compareRules } from '../../../../test/reproduce/self-concordant.mjs';
import {
  dot,
  largest,
  minus,
  plantedLasso,
  times,
  transposeTimes,
} from '../../../../test/support.js';
import known from './known-problems.js';
import { chain, covarianceOf, graphFault, solverOf } from './support.js';

test('-log det passes the testkit, and its inverse Hessian undoes its Hessian', () => {
  const points = [1, 2, 3, 4].map((seed) =>
    Float64Array.from(chain(20, 3, seed).covariance.flat()),
  );
  const barrier = negativeLogDet(3);
  assertPassed(checkFunction(barrier, { points }));
  const [image, back] = [new Float64Array(9), new Float64Array(9)];
  barrier.hessian(points[0]).apply(points[1], image);
  barrier.inverseHessian(points[0]).apply(image, back);
  expect(largest(minus(back, points[1]))).toBeLessThan(1e-12);
  expect(barrier.value(points[0].map((entry) => -entry))).toBe(Infinity);
});

test.for(known)('with no method named, $name has its closed form', ({ problem, x, objective }) => {
  const result = solverOf().solve(problem, { tolerance: 1e-10 });
  expect(largest(minus(result.x, x))).toBeLessThan(1e-6);
  expect(result.objective).toBeCloseTo(objective, 9);
});

describe('graphicalLasso', () => {
  test.for([undefined, 'sc-prox-gradient', 'sc-prox-quasi-newton', 'fista-restart'])(
    'by %s is optimal, with exact zeros',
    (preset) => {
      const { samples, covariance } = chain(8, 12, 1);
      const { status, x } = solverOf(preset && { preset }).solve(
        graphicalLasso({ samples, lambda: 0.2 }),
      );
      expect(status).toBe('solved');
      expect(x.filter((entry) => entry === 0).length).toBeGreaterThan(40);
      expect(graphFault(covariance, 0.2, x)).toBeLessThan(1e-5);
    },
  );

  test('copes with variables of very different scales, and a constant one', () => {
    const samples = chain(50, 9, 2).samples.map((row) => [
      ...row.map((entry, j) => entry * 10 ** (j - 4)),
      0.1,
    ]);
    const result = solverOf().solve(graphicalLasso({ samples, lambda: 1e-3 }), {
      tolerance: 1e-10,
    });
    expect(result.iterations.inner).toBeLessThan(300);
    expect(graphFault(covarianceOf(samples), 1e-3, result.x)).toBeLessThan(1e-4);
  });

  test('its gap bounds the error of a rough answer', () => {
    const { problem, objective } = known[0];
    const rough = solverOf().solve(problem, { maxIterations: 1 });
    expect(rough.status).toBe('iteration-limit');
    expect(rough.objective - objective).toBeGreaterThan(1e-4);
    expect(rough.residuals.gap).toBeGreaterThanOrEqual(rough.objective - objective - 1e-14);
  });

  test('has no edge from its largest lambda on, and restarts from a result', () => {
    const { covariance } = chain(30, 5, 3);
    const lambda = models.graphicalLasso.largestLambda({ covariance });
    const solve = (ratio, start) =>
      solverOf().solve(graphicalLasso({ covariance, lambda: ratio * lambda }), { start });
    const empty = solve(1);
    expect(empty.x.filter(Boolean).length).toBe(5);
    expect(solve(0.99, empty).x.filter(Boolean).length).toBe(7);
  });

  test('reads every column of a table as a variable, or a symmetric table as the covariance', () => {
    const options = { model: 'graphicalLasso' };
    const samples = [
      [1, 2],
      [3, 5],
      [4, 4],
    ];
    const { data, names } = readProblem(`a,b\n${samples.join('\n')}\n`, options);
    const { x } = solverOf().solve(graphicalLasso({ ...data, lambda: 0.1 }));
    expect(graphFault(covarianceOf(samples), 0.1, x)).toBeLessThan(1e-5);
    expect(names.x).toEqual(['a, a', 'a, b', 'b, a', 'b, b']);
    expect(Object.keys(readProblem('a,b\n2,1\n1,3\n', options).data)).toEqual(['covariance']);
    expect(() => readProblem('a,b\n2,1\n1,3\n', { ...options, target: 'b' })).toThrow(/no target/);
  });
});

test.for([1, 1e4])('heteroscedasticLasso is optimal when y is multiplied by %d', (factor) => {
  const { X, y: plain } = plantedLasso({ rows: 30 }).data;
  const y = plain.map((entry) => factor * entry);
  const lambda = 0.5 * models.heteroscedasticLasso.largestLambda({ X, y });
  const { x, iterations } = solverOf({ preset: 'proxgrad-hetero-lasso' }).solve(
    heteroscedasticLasso({ X, y, lambda }),
    { tolerance: 1e-9 },
  );
  const [b, v] = [x.slice(0, -1), x.at(-1)];
  const residual = times(X, b).map((entry, k) => (entry - v * y[k]) / 30);
  const faults = transposeTimes(X, residual).map((slope, k) =>
    b[k] === 0 ? Math.max(Math.abs(slope) - lambda, 0) : slope + lambda * Math.sign(b[k]),
  );
  expect(iterations.outer).toBeLessThan(300);
  expect(b.some(Boolean)).toBe(true);
  expect(largest([...faults, 1 + v * dot(y, residual)])).toBeLessThan(1e-7);
});

test('poissonReconstruction fills in a pixel that no count sees', () => {
  const problem = poissonReconstruction({
    A: [
      [1, 0, 0],
      [0, 0, 1],
    ],
    counts: [4, 5],
    lambda: 1,
  });
  const { status, x } = solverOf().solve(problem, { tolerance: 1e-6 });
  expect(status).toBe('solved');
  expect(largest(minus(x, [4.5, 4.5, 4.5]))).toBeLessThan(1e-3);
});

test.for([
  [() => graphicalLasso({ lambda: 1 }), /exactly one/],
  [
    () =>
      graphicalLasso({
        covariance: [
          [1, 2],
          [0, 1],
        ],
      }),
    /symmetric/,
  ],
  [
    () =>
      graphicalLasso({
        covariance: [
          [1, 1],
          [1, 1],
        ],
      }),
    /not positive definite at lambda = 0/,
  ],
  [() => graphicalLasso({ covariance: [[-1]], lambda: 0.5 }), /not positive definite/],
  [() => graphicalLasso({ samples: [[1, 2]], lambda: 1 }), /samples/],
  [() => solverOf().solve(known[0].problem, { start: [1, 2, 2, 1] }), /start.*outside the domain/],
  [() => heteroscedasticLasso({ X: [[1]], y: [0] }), /y: expected an entry other than 0/],
  [
    () =>
      solverOf().solve(heteroscedasticLasso({ X: [[1]], y: [1], lambda: 1 }), { start: [0, 0] }),
    /outside the domain/,
  ],
  [() => poissonReconstruction({ A: [[2, -1]], counts: [1] }), /negative/],
  [() => poissonReconstruction({ A: [[1], [0]], counts: [1, 2] }), /counts\[1\]/],
  [() => poissonReconstruction({ A: [[1, 1, 1]], counts: [1], height: 2 }), /height/],
])('bad input %# is named', ([build, message]) => {
  expect(build).toThrow(message);
});

test('a small Table 2: a search saves steps', () => {
  const { NoLS, ...searches } = compareRules(30, 0.1, 2);
  expect(Math.max(...Object.values(searches))).toBeLessThan(NoLS);
});
