import { Matrix } from 'ml-matrix';
import {
  box,
  createProblem,
  createSolver,
  l1Norm,
  leastSquares,
  quadratic,
  squaredNorm,
} from 'proxloop';
import { describe, expect, test } from 'vitest';
import { largest, minus } from '../../../test/support.js';

const near = (actual, expected) => expect(largest(minus(actual, expected))).toBeLessThan(1e-6);
const tight = { tolerance: 1e-9 };

describe('one statement, many forms', () => {
  // Separable, so each coordinate is clip(soft(target, 1), -1.5, 2).
  const terms = [
    leastSquares(Matrix.eye(4), [5, -4, 0.5, 1.5]),
    l1Norm(1),
    box({ lower: -1.5, upper: 2 }),
  ];

  test.each(['fista', 'proximal-point', 'defbal', 'alm-lbfgs', 'piqp'])('%s', (preset) => {
    const result = createSolver({ preset }).solve(createProblem({ terms }), tight);
    expect(result.status).toBe('solved');
    near(result.x, [2, -1.5, 0, 0.5]);
    expect(result.objective).toBeCloseTo(12.25, 6);
  });

  test.each(['defbal-auto', 'alm-lbfgs', 'admm', 'piqp'])(
    '%s finds the multiplier of a constraint',
    (preset) => {
      const constraint = { function: box({ lower: 0, upper: 0 }), operator: [[1, 2]], offset: [5] };
      const result = createSolver({ preset }).solve(
        createProblem({ terms: [squaredNorm(), constraint] }),
        tight,
      );
      near([...result.x, ...result.y, result.objective], [1, 2, -1, 2.5]);
      expect(result.residuals.primal).toBeLessThan(1e-8);
    },
  );

  test('two nonsmooth terms that cannot be merged are split', () => {
    const median = createProblem({
      terms: [1, 7, 2].map((at) => ({ function: l1Norm(), offset: [at] })),
    });
    expect(() => createSolver({ preset: 'fista' }).solve(median)).toThrow(
      /composite.*'l1 norm' is not the only one/,
    );
    near(createSolver().solve(median, tight).x, [2]);
  });

  test('a shifted set holds its own projections, despite rounding', () => {
    const shifted = { function: box({ upper: 0.1 }), offset: [0.2] };
    const result = createSolver({ preset: 'fista' }).solve(
      createProblem({ terms: [quadratic({ q: [-1] }), shifted] }),
    );
    expect(result.status).toBe('solved');
    expect(result.objective).toBeCloseTo(-0.3, 12);
  });

  test.each(['defbal-auto', 'alm-lbfgs'])(
    '%s never solves what has no feasible point',
    (preset) => {
      const clash = [
        squaredNorm(),
        box({ upper: 1 }),
        { function: box({ lower: 1.0001 }), operator: [[1]] },
      ];
      const result = createSolver({ preset }).solve(createProblem({ terms: clash }), {
        maxIterations: 500,
      });
      expect(result.status).toBe('iteration-limit');
      expect(result.residuals.primal).toBeGreaterThan(4e-5);
    },
  );

  test('a large gradient does not pass for optimality inside a small box', () => {
    const steep = createProblem({ terms: [quadratic({ q: [1e9] }), box({ lower: -1, upper: 1 })] });
    expect(createSolver().solve(steep, { start: [0.5], maxIterations: 0 }).status).toBe(
      'iteration-limit',
    );
  });
});

test.each([
  [() => createProblem({ terms: [] }), /terms: expected at least one/],
  [() => createProblem({ terms: [l1Norm()] }), /dimension/],
  [
    () => createProblem({ terms: [{ value: () => 0 }], dimension: 1 }),
    /terms\[0\]: expected a gradient/,
  ],
  [
    () => createProblem({ terms: [l1Norm([1, 1]), squaredNorm([1])] }),
    /terms\[1\]: expected 2 variables, got 1/,
  ],
  [() => createProblem({ terms: [leastSquares([[1, 2]], [1, 2])] }), /terms\[0\].offset/],
  [
    () => createProblem({ terms: [{ function: l1Norm(), operater: [[1]] }] }),
    /Did you mean 'operator'\?/,
  ],
  [
    () =>
      createSolver().solve(createProblem({ terms: [box({ upper: [0] }), box({ lower: [1] })] })),
    /no number lies between/,
  ],
  [() => box({ lower: [0, 2], upper: 1 }), /lower\[1\]/],
  [() => l1Norm([1, -1]), /weight\[1\].*got -1/],
  [
    () =>
      quadratic({
        P: [
          [2, 1],
          [0, 2],
        ],
      }),
    /P\[0\]\[1\]: is 1, but P\[1\]\[0\] is 0/,
  ],
  [() => createSolver().solve({ X: [[1]], y: [1] }), /problem: expected what a model/],
])('bad input %# names its cause', (action, message) => {
  expect(action).toThrow(message);
});
