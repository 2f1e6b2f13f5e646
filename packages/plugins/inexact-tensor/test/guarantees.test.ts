import { createProblem, powerSum, squaredNorm } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { apart, bregman, CASES, FACTORIALS, pathOf, planted } from './support.js';

const fixed = (value) => ({ regularization: { use: 'constant', value } });

describe.for(CASES)('at order $order with lambda $lambda and H = pL', ({ order, lambda }) => {
  const { problem, start, solution, errorAt, lipschitz } = planted(lambda);
  const unit = lipschitz[order] / FACTORIALS[order];
  const run = (use) =>
    pathOf({ outer: { use, order }, stepSize: fixed(order * lipschitz[order]) }, problem, 25);
  const diameter = (path) =>
    Math.max(...[{ x: start }, ...path].map(({ x }) => apart(x, solution)));

  test.for(['monotone-inexact-tensor-1', 'monotone-inexact-tensor-2'])(
    '%s descends, within Lemma 1 and its weighted sum',
    (use) => {
      const path = run(use);
      expect(path.length).toBeGreaterThan(8);
      let bound = 0;
      path.forEach(({ x, allowed }, k) => {
        const previous = path[k - 1]?.x ?? start;
        const reach = unit * apart(previous, solution) ** (order + 1);
        const total = (k + 1) ** (order + 1);
        bound +=
          total * allowed + (reach * (total - k ** (order + 1)) ** (order + 1)) / total ** order;
        expect(errorAt(x)).toBeLessThanOrEqual(
          Math.min(errorAt(previous), reach + allowed) + 1e-13,
        );
        expect(total * errorAt(x)).toBeLessThanOrEqual(bound);
      });
    },
  );

  test.for([
    ['monotone-inexact-tensor-1', diameter],
    ['inexact-tensor-averaging', () => apart(start, solution)],
  ])('%s has the rate of Theorems 1 and 5', ([use, radiusOf]) => {
    const path = run(use);
    const constant = unit * ((order + 1) * radiusOf(path)) ** (order + 1) + 1;
    path.forEach(({ x, allowed }, k) => {
      expect(allowed).toBeCloseTo(1 / (k + 1) ** (order + 1), 14);
      expect(errorAt(x)).toBeLessThanOrEqual(constant / (k + 1) ** order);
    });
  });

  test('the adaptive rule follows the last fall, at the rate of Theorem 2', () => {
    const path = run('monotone-inexact-tensor-2');
    const share = path[1].allowed / (errorAt(start) - errorAt(path[0].x));
    const slack = 1 - share * ((order + 2) * 3 ** (order + 1) - 1);
    expect(slack).toBeGreaterThan(0);
    expect(path[4].allowed / (errorAt(path[2].x) - errorAt(path[3].x))).toBeCloseTo(share, 6);
    const gamma = (order + 2) ** (order + 1) / slack;
    const beta =
      (1 + share * 2 ** (order + 2) * errorAt(start)) /
      (1 - share * ((order + 2) ** 2 / (order + 1) - 1));
    path.forEach(({ x }, k) => {
      const bound = (gamma * unit * diameter(path) ** (order + 1)) / (k + 1) ** order;
      expect(errorAt(x)).toBeLessThanOrEqual(bound + beta / (k + 1) ** (order + 2));
    });
  });
});

test('uniform convexity gives the linear rate of Theorem 3', () => {
  // |x|^3 in one variable has L = 6, and the modulus 3/2 of degree 3.
  const problem = createProblem({ terms: [powerSum(3)], start: [2] });
  const rate = 2 / 3 / Math.sqrt((9 * 6) / (2 * 1.5));
  const criterion = { use: 'adaptive-progress', share: rate / 2 };
  const path = pathOf(
    { outer: 'monotone-inexact-tensor-2', criterion, stepSize: fixed(12) },
    problem,
    20,
  );
  const errors = path.map(({ x }) => Math.abs(x[0]) ** 3);
  expect(errors).toHaveLength(20);
  errors
    .slice(2)
    .forEach((error, k) => expect(error).toBeLessThanOrEqual((1 - rate / 2) * errors[k]));
});

test('strong convexity gives the superlinear rate of Theorem 4', () => {
  const problem = createProblem({ terms: [powerSum(3), squaredNorm(4)], start: [2, -1, 0.5] });
  const criterion = { use: 'adaptive-progress', share: 1, exponent: 1.5 };
  const path = pathOf(
    { outer: 'monotone-inexact-tensor-2', criterion, stepSize: fixed(12) },
    problem,
    9,
  );
  const errors = path.map(({ x }) =>
    x.reduce((sum, entry) => sum + Math.abs(entry) ** 3 + 2 * entry ** 2, 0),
  );
  expect(errors.at(-1)).toBeLessThan(1e-20);
  errors
    .slice(2)
    .forEach((error, k) =>
      expect(error).toBeLessThanOrEqual((3 * 0.5 ** 1.5 + 1) * errors[k] ** 1.5),
    );
});

test.for([0, 0.3])(
  'the accelerated method keeps the bound of Theorem 6, with lambda %d',
  (lambda) => {
    const { problem, start, solution, errorAt } = planted(lambda);
    const path = pathOf({ preset: 'accelerated-inexact-tensor' }, problem, 30);
    expect(path).toHaveLength(30);
    let bound = apart(start, solution) ** 3 / 3;
    path.forEach(({ x, centre, total }, k) => {
      const gap = 1 / (k + 1) ** 4;
      // The subproblem's own minimiser is within this distance of the centre.
      const radius = Math.cbrt(6 * gap);
      bound +=
        gap +
        (2 * (apart(centre, start) + radius) * radius + radius ** 2) * apart(centre, solution);
      expect(total / path[0].total).toBeCloseTo((k + 1) ** 3, 6);
      expect(total * errorAt(x) + bregman(start, 3, centre, solution)).toBeLessThanOrEqual(bound);
    });
  },
);

test('at order 1 the method is proximal gradient with the step 1 / H', () => {
  const { problem } = planted(0.3);
  const tensor = pathOf(
    { outer: { use: 'monotone-inexact-tensor-1', order: 1 }, stepSize: fixed(4) },
    problem,
    10,
  );
  const plain = pathOf(
    { outer: 'proximal-gradient', stepSize: { backtracking: { use: 'constant', step: 0.25 } } },
    problem,
    10,
  );
  expect(tensor).toHaveLength(10);
  tensor.forEach(({ x }, k) => expect(apart(x, plain[k].x)).toBeLessThan(1e-12));
});
