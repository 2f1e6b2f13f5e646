import { Matrix } from 'ml-matrix';
import { createSolver, lasso, logistic, models } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { largest, minus, plantedLasso, times, transposeTimes } from '../../../test/support.js';

const planted = plantedLasso({ seed: 4 });
const { X, y } = planted.data;

describe.each([undefined, 'defbal', 'defbal-auto', 'fista', 'alm-lbfgs', 'piqp'])(
  'by the preset %s',
  (preset) => {
    const solve = (problem) => createSolver({ preset }).solve(problem, { tolerance: 1e-9 });

    test('a lasso has its planted solution, with exact zeros', () => {
      const data = structuredClone(planted.data);
      const result = solve(lasso(data));
      expect(result.status).toBe('solved');
      expect(largest(minus(result.x, planted.solution))).toBeLessThan(1e-6);
      expect(result.x.filter((weight) => weight !== 0)).toHaveLength(4);
      expect(data).toEqual(planted.data);
    });

    test.each([
      [[1, 3], 1, 1.5, 2.75],
      [[1, 3], 4, 0, 5],
      [[1, 3], 0, 2, 1],
      [[0, 0], 1, 0, 0],
    ])('a degenerate lasso with y = %j and lambda = %d', (targets, lambda, weight, objective) => {
      const result = solve(
        lasso({
          X: [
            [1, 0],
            [1, 0],
          ],
          y: targets,
          lambda,
        }),
      );
      expect(result.status).toBe('solved');
      expect(largest(minus(result.x, [weight, 0]))).toBeLessThan(1e-6);
      expect(result.objective).toBeCloseTo(objective, 8);
    });
  },
);

test.each([1e-6, 1e6])('a relative tolerance means the same on data scaled by %d', (factor) => {
  const scale = (row) => row.map((entry) => factor * entry);
  const scaled = lasso({ X: X.map(scale), y: scale(y), lambda: factor ** 2 * planted.data.lambda });
  const result = createSolver().solve(scaled, { tolerance: { absolute: 0, relative: 1e-11 } });
  expect(result.status).toBe('solved');
  expect(largest(minus(result.x, planted.solution))).toBeLessThan(1e-8);
});

test('the gap bounds the error at every iterate, not only near the end', () => {
  const steps = [...createSolver({ preset: 'fista' }).iterate(lasso(planted.data))];
  expect(steps.length).toBeGreaterThan(20);
  for (const { x, residuals } of steps) {
    expect(planted.objectiveAt(x) - planted.optimum).toBeLessThanOrEqual(residuals.gap + 1e-14);
  }
});

test.each([
  [0.2, 0],
  [0.2, 0.5],
  [0, 0.5],
])(
  'logistic regression with lambda %d and ridge %d meets its optimality conditions',
  (lambda, ridge) => {
    const labels = y.map((target) => (target > 0 ? 7 : 3));
    const { x, status, residuals } = createSolver().solve(
      logistic({ X, y: labels, lambda, ridge }),
      { tolerance: 1e-10 },
    );
    const slopes = times(X, x).map(
      (score, k) => 1 / (1 + Math.exp(-score)) - (labels[k] === 7 ? 1 : 0),
    );
    const violations = transposeTimes(X, slopes).map((slope, k) =>
      x[k] === 0
        ? Math.max(Math.abs(slope) - lambda, 0)
        : slope + ridge * x[k] + lambda * Math.sign(x[k]),
    );
    expect(status).toBe('solved');
    expect(largest(x)).toBeGreaterThan(0.1);
    expect(largest([...violations, residuals.gap])).toBeLessThan(1e-8);
  },
);

test('every kind of matrix gives the same answer', () => {
  const cells = X.flatMap((row, i) => row.map((value, j) => ({ i, j, value }))).reverse();
  const pick = (key) => cells.map((cell) => cell[key]);
  const triplets = { shape: [12, 20], rows: pick('i'), columns: pick('j'), values: pick('value') };
  const apply = (w, out) => out.set(times(X, w));
  const operator = {
    rows: 12,
    columns: 20,
    apply,
    applyTranspose: (r, out) => out.set(transposeTimes(X, r)),
  };
  for (const matrix of [new Matrix(X), triplets, operator]) {
    const result = createSolver({ preset: 'defbal' }).solve(lasso({ ...planted.data, X: matrix }));
    expect(result.objective).toBeCloseTo(planted.optimum, 9);
  }
});

test.each(['lasso', 'logistic'])(
  'the largest lambda of a %s is where the solution leaves zero',
  (name) => {
    const data = { X, y: y.map(Math.sign) };
    const lambda = models[name].largestLambda(data);
    const size = (factor) =>
      largest(createSolver().solve(models[name].build({ ...data, lambda: factor * lambda })).x);
    expect(size(1.001)).toBe(0);
    expect(size(0.99)).toBeGreaterThan(0);
  },
);

test.each([
  [() => lasso({ X, y, lambda: -1 }), /lambda: .*got -1/],
  [() => lasso({ X, y, lamda: 1 }), /Did you mean 'lambda'\?/],
  [() => lasso({ X, y: [1] }), /y: .*12/],
  [() => lasso({ X: [[1, NaN]], y: [1] }), /X\[0\]\[1\]/],
  [() => lasso({ X: [], y: [] }), /X: /],
  [() => logistic({ X: [[1], [2], [3]], y: [1, 2, 3] }), /exactly two labels, got 3/],
])('bad data %# names its cause', (action, message) => {
  expect(action).toThrow(message);
});
