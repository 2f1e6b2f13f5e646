import { createProblem, createSolver, l1Norm, lasso, leastSquares } from 'proxloop';
import { describe, expect, test } from 'vitest';
import {
  METHODS,
  pathOf,
  PENALTY,
  rateBound,
  singularQuadratic,
  withPenalty,
  worstRatio,
} from '../../../../test/reproduce/gap-ppa/experiments.mjs';
import { bowl, largest, minus, plantedLasso, squared } from '../../../../test/support.js';

const instance = singularQuadratic(1);
const { eigenvalues, valueAt, envelopeAt } = instance;
const stepsOf = (config) => {
  const path = pathOf(withPenalty(config, PENALTY), instance);
  expect(valueAt(path.at(-1))).toBeLessThanOrEqual(1e-10 * valueAt(path[0]));
  return path.slice(1).map((next, k) => [path[k], next]);
};
const proxOf = (x) => x.map((entry, k) => entry / (1 + PENALTY * eigenvalues[k]));

describe('on a singular quadratic', () => {
  test.each(METHODS)('every step of %s meets (2.22), Lemma 2 and Theorem 3', (_, config, eta) => {
    for (const [x, next] of stepsOf(config)) {
      const possible = valueAt(x) - envelopeAt(x, PENALTY);
      expect(valueAt(x) - valueAt(next)).toBeGreaterThanOrEqual((1 - eta) * possible);
      expect(valueAt(x)).toBeLessThanOrEqual(2 * (1 + 10 / PENALTY) * possible);
      expect(valueAt(next) / valueAt(x)).toBeLessThanOrEqual(rateBound(eta));
    }
  });

  test.each([0.5, 0.01])('gap-2 leaves at most %d of the true gap', (eta) => {
    for (const [x, next] of stepsOf({ preset: 'gap-2', criterion: { eta } })) {
      const least = envelopeAt(x, PENALTY);
      const reached = valueAt(next) + squared(minus(next, x)) / (2 * PENALTY);
      expect(reached - least).toBeLessThanOrEqual(eta * (valueAt(x) - least));
    }
  });

  test('exact-ppa takes the closed-form step', () => {
    for (const [x, next] of stepsOf({ preset: 'exact-ppa' })) {
      expect(largest(minus(next, proxOf(x)))).toBeLessThan(1e-9);
    }
  });

  test('rockafellar-ppa meets (1.5) and (1.7)', () => {
    stepsOf({ preset: 'rockafellar-ppa' }).forEach(([x, next], k) => {
      const allowed = (k + 1) ** -1.1 * Math.min(1, Math.hypot(...minus(next, x)));
      expect(Math.hypot(...minus(next, proxOf(x)))).toBeLessThanOrEqual(allowed);
    });
  });

  test("iusem-svaiter takes Cauchy's step on the subproblem", () => {
    for (const [x, next] of stepsOf({ preset: 'iusem-svaiter' })) {
      const gradient = x.map((entry, k) => eigenvalues[k] * entry);
      const length = squared(gradient) / (2 * valueAt(gradient) + squared(gradient) / PENALTY);
      const error = largest(
        minus(
          next,
          x.map((entry, k) => entry - length * gradient[k]),
        ),
      );
      expect(error).toBeLessThan(1e-7 * largest(gradient));
    }
  });

  test('cg-ppa and bfgs-ppa agree on the first subproblem', () => {
    const [first, second] = ['cg-ppa', 'bfgs-ppa'].map((preset) => stepsOf({ preset })[0][1]);
    expect(largest(minus(first, second))).toBeLessThan(1e-7);
  });

  test('rate-optimal-c beats a grid of c on the bound (6.9), and keeps that bound', () => {
    const boundAt = (c) => rateBound((1 - 1 / (1 + c) ** 2) ** 3, c);
    const config = { preset: 'rate-optimal-c', stepSize: { penalty: { alpha: 10, lipschitz: 1 } } };
    const [{ stepSizes }] = createSolver(config).iterate(instance.problem);
    const grid = Array.from({ length: 400 }, (_, k) => boundAt(10 ** (k / 50 - 4)));
    expect(boundAt(stepSizes.penalty)).toBeLessThanOrEqual(Math.min(...grid));
    expect(worstRatio(pathOf(config, instance), valueAt)).toBeLessThan(boundAt(stepSizes.penalty));
  });
});

test('rate-optimal-c finds the scale of a problem by itself', () => {
  const problem = createProblem({ terms: [bowl([1e-6, 3e-6, 1e-5])], start: [1, 1, 1] });
  const result = createSolver({ preset: 'rate-optimal-c' }).solve(problem, { tolerance: 1e-13 });
  expect(result.status).toBe('solved');
  expect(result.iterations.outer).toBeLessThan(400);
});

test('exact-ppa needs one prox a step where the objective has one', () => {
  const problem = createProblem({ terms: [l1Norm()], start: [2.5, -1] });
  const [first] = createSolver({ preset: 'exact-ppa' }).iterate(problem, { tolerance: 0 });
  expect(first).toMatchObject({ x: Float64Array.of(1.5, 0), innerIterations: 1 });
});

describe('with the parts of other papers', () => {
  const planted = plantedLasso();

  test.each([
    { preset: 'gap-1', inner: 'chambolle-dossal' },
    { preset: 'gap-2', inner: 'pf-acg' },
    { preset: 'gap-2', inner: 'elqp-descent' },
    {
      preset: 'gap-2',
      metric: { use: 'diagonal', weights: planted.solution.map((_, k) => 1 + k) },
    },
  ])('%j solves a lasso beyond the rounding of its values', (config) => {
    const result = createSolver(config).solve(lasso(planted.data), { tolerance: 1e-11 });
    expect(result.status).toBe('solved');
    expect(largest(minus(result.x, planted.solution))).toBeLessThan(1e-8);
  });

  test('nonlinear-cg serves DEFBAL', () => {
    const result = createSolver({ preset: 'alm-lbfgs', inner: 'nonlinear-cg' }).solve(
      lasso(planted.data),
    );
    expect(result.status).toBe('solved');
    expect(result.objective).toBeCloseTo(planted.optimum, 5);
  });

  test('swaps without a theorem are refused or carry a caveat', () => {
    expect(() => createSolver({ preset: 'defbal', criterion: 'gap-2' })).toThrow(/'gap-2' needs/);
    expect(() => createSolver({ preset: 'proximal-bundle', criterion: 'relative' })).toThrow(
      /needs residual/,
    );
    const problem = createProblem({ terms: [leastSquares([[2]], [1])] });
    const counted = createSolver({ preset: 'cg-ppa', inner: 'accelerated-gradient' });
    expect(counted.solve(problem).caveats.join()).toMatch(/linear rate/);
    const config = {
      preset: 'gap-1',
      criterion: { use: 'correa-lemarechal', certificate: 'conjugate' },
    };
    expect(() => createSolver(config).solve(problem)).toThrow(/conjugate is needed/);
  });
});
