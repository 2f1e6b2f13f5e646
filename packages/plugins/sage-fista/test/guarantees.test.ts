import { createProblem, createSolver, l1Norm, lasso, leastSquares } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { largest, listen, minus, plantedLasso, soft } from '../../../../test/support.js';
import { at, normIn, planted, stepsOf } from './support.js';

const ROUNDING = 1e-10;
const SPREAD = 1e4;
const METRICS = {
  identity: { use: 'constant-diagonal', weights: [1] },
  scaled: { use: 'split-gradient', spread: SPREAD },
};

/** Step 0 of Algorithm 1, in the shape of an event. */
function origin({ curvatures }, metric, { constants }) {
  const top = metric === 'scaled' ? Math.sqrt(1 + SPREAD) : 1;
  return {
    x: curvatures.map(() => 0),
    weights: curvatures.map((entry) => Math.min(Math.max(entry, 1 / top), top)),
    largestWeight: top,
    length: constants.firstLength,
    momentumTerm: constants.firstMomentum,
  };
}

function derive(step, previous, instance, { smoothModulus, simpleModulus }) {
  const { x, weights, largestWeight, length, momentumTerm: t } = step;
  const T = length / (1 + (length * simpleModulus) / largestWeight);
  const q = (T * (smoothModulus + simpleModulus)) / largestWeight;
  const v = instance.excessAt(x);
  const lead = instance.solution.map((best, k) => best - x[k] - (t - 1) * (x[k] - previous.x[k]));
  const u = normIn(weights, lead);
  return { ...step, t, T, q, v, u, omega: 1 - t * q, energy: T * t * t * v + (u * u) / 2 };
}

const cases = Object.keys(METRICS).flatMap((metric) =>
  ['armijo', 'adaptive'].flatMap((backtracking) =>
    [false, true].flatMap((differences) =>
      [
        { preset: 'sage-fista', ridge: 0 },
        { preset: 'sage-fista', ridge: 5 },
        { preset: 's-fista', ridge: 0 },
      ].map((rest) => ({ metric, backtracking, differences, ...rest })),
    ),
  ),
);

test.for(cases)(
  'Lemmas 3.1 and 3.4 and Theorem 3.1 hold at every step: $preset, $metric, $backtracking, ridge $ridge, inexact $differences',
  ({ preset, metric, backtracking, ...shape }) => {
    const instance = planted(shape);
    const config = { preset, metric: METRICS[metric], stepSize: { backtracking } };
    const steps = stepsOf(config, instance.problem, 80);
    const moduli = { smoothModulus: preset === 's-fista' ? 0 : 0.1, simpleModulus: shape.ridge };
    expect(steps[0].constants).toMatchObject(moduli);
    expect(steps.some(({ gap }) => gap > 1e-9)).toBe(shape.differences);
    const strong = moduli.smoothModulus > 0;
    const bound = (step) => (strong ? step.largestWeight : 1);
    const root = (step) => (bound(step) / step.length - moduli.smoothModulus) ** -0.5;

    const start = origin(instance, metric, steps[0]);
    let last = derive(start, start, instance, moduli);
    let theta = last.omega / (last.T * last.t ** 2);
    const radius =
      (last.u / Math.SQRT2 + Math.sqrt(last.T * last.t ** 2 * last.v)) / Math.sqrt(last.omega);
    const sums = { growth: 1, roots: 0, errors: 0, linear: bound(last) * theta, pace: root(last) };
    for (const [index, step] of steps.entries()) {
      const now = derive(step, last, instance, moduli);
      const { t, T, q, omega, gap, u } = now;
      if (now.v < 100 * ROUNDING) {
        expect(index).toBeGreaterThan(4);
        break;
      }
      expect(t).toBeGreaterThanOrEqual(1 - ROUNDING);
      expect(q * t * t).toBeLessThanOrEqual(1 + ROUNDING);
      expect(omega).toBeGreaterThan(0);

      const ratios = instance.solution.map((_, k) => at(now.weights, k) / at(last.weights, k));
      const growth = Math.max(1, ...ratios, now.largestWeight / last.largestWeight);
      const error = T * t * t * (gap + ROUNDING) + t * Math.sqrt(2 * gap * T) * u;
      expect(now.energy).toBeLessThanOrEqual(omega * growth * last.energy + error);

      theta *= (omega * last.T * last.t ** 2) / (T * t * t);
      expect(now.rateFactor / theta).toBeCloseTo(1, 8);
      expect(gap).toBeLessThanOrEqual(theta / (index + 1) ** 2.1 + 1e-13);
      sums.growth *= growth;
      sums.roots += Math.sqrt(gap / theta);
      sums.errors += gap / theta;
      const reach = radius + 2 * Math.sqrt(sums.growth) * sums.roots + Math.sqrt(sums.errors);
      expect(now.v).toBeLessThanOrEqual(sums.growth * theta * reach ** 2);

      sums.linear *= 1 - Math.sqrt(q);
      sums.pace += root(now);
      const rate = Math.min(sums.linear, 4 / sums.pace ** 2);
      expect(bound(now) * theta).toBeLessThanOrEqual(rate * (1 + ROUNDING));
      last = now;
    }
  },
);

describe('the scheme reduces to', () => {
  test("the classics' FISTA, without moduli, metric or search", () => {
    const problem = lasso(plantedLasso().data);
    const backtracking = { use: 'constant', step: 0.05 };
    const fista = createSolver({ preset: 'fista', stepSize: { backtracking } });
    const expected = listen(fista, 'outer');
    fista.solve(problem, { maxIterations: 30, tolerance: 0 });
    // Here t_0 = 1 gives t_1 = 1.618, so the sequence is one term ahead: start both from x_1.
    const solver = createSolver({
      preset: 's-fista',
      outer: { firstMomentum: 1 },
      stepSize: { backtracking },
    });
    const steps = listen(solver, 'scaledStep');
    solver.solve(problem, { maxIterations: 29, tolerance: 0, start: expected[0].x });
    expect(steps).toHaveLength(29);
    steps.forEach(({ x }, k) => expect(largest(minus(x, expected[k + 1].x))).toBeLessThan(1e-12));
  });

  test("Nesterov's constant momentum, from t_0 = 1 / sqrt(q)", () => {
    const { problem, curvatures, centre, lambda } = planted();
    const length = 0.99 / 100;
    const beta = (1 - Math.sqrt(0.1 * length)) / (1 + Math.sqrt(0.1 * length));
    const config = {
      preset: 'gfista',
      outer: { firstMomentum: 1e9 },
      stepSize: { backtracking: 'fixed-step' },
    };
    let x = curvatures.map(() => 0);
    let previous = x;
    const steps = stepsOf(config, problem, 50);
    for (const step of steps) {
      const y = x.map((entry, k) => entry + beta * (entry - previous[k]));
      previous = x;
      x = y.map((entry, k) =>
        soft(entry - length * curvatures[k] * (entry - centre[k]), length * lambda),
      );
      expect(largest(minus(step.x, x))).toBeLessThan(1e-11);
    }
    expect(steps).toHaveLength(50);
  });
});

describe('each idea saves steps', () => {
  const { problem, excessAt } = planted({ size: 40 });
  // What the linear rate allows from twice the first error, at a step of 1 / L: q = 0.1 / 100.
  const ceiling = Math.log((2 * excessAt(new Float64Array(40))) / 1e-10) / Math.sqrt(1e-3);
  const stepsToSolve = (config) =>
    stepsOf({ metric: METRICS.identity, ...config }, problem, 4000).findIndex(
      ({ x }) => excessAt(x) < 1e-10,
    ) + 1 || Infinity;

  test('the modulus', () => {
    const stepSize = { backtracking: 'armijo' };
    expect(stepsToSolve({ preset: 'sage-fista', stepSize })).toBeLessThan(ceiling);
    expect(stepsToSolve({ preset: 's-fista', stepSize })).toBeGreaterThan(ceiling);
  });

  test('growing steps, from a guess at L that is 100 times too large', () => {
    const from = (rule) => ({
      preset: 'sage-fista',
      stepSize: { backtracking: { lipschitz: 1e4, ...rule } },
    });
    expect(stepsToSolve(from({ use: 'adaptive', decay: 0.95 }))).toBeLessThan(ceiling);
    expect(stepsToSolve(from({ use: 'armijo' }))).toBeGreaterThan(2000);
  });

  test('the metric', () => {
    expect(stepsToSolve({ preset: 'sage-fista', metric: 'split-gradient' })).toBeLessThan(20);
  });
});

test('an extrapolation out of the smooth domain restarts the momentum', () => {
  // x - log(x) / 1000 has its minimum at 0.001, close to the edge that momentum overshoots.
  const barrier = {
    value: ([x]) => (x > 0 ? x - 1e-3 * Math.log(x) : Infinity),
    gradient: ([x], out) => out.set([1 - 1e-3 / x]),
  };
  const problem = createProblem({ terms: [barrier], start: [10] });
  const result = createSolver({ preset: 'sage-fista' }).solve(problem, { tolerance: 1e-9 });
  expect(result.status).toBe('solved');
  expect(result.x[0]).toBeCloseTo(1e-3, 10);
});

test('the step rules serve the classic gradient methods too', () => {
  const { data, optimum } = plantedLasso();
  const problem = createProblem({ terms: [leastSquares(data.X, data.y), l1Norm(data.lambda)] });
  for (const backtracking of ['armijo', 'adaptive', 'fixed-step']) {
    const result = createSolver({ preset: 'fista', stepSize: { backtracking } }).solve(problem);
    expect(result.objective).toBeCloseTo(optimum, 8);
  }
});
