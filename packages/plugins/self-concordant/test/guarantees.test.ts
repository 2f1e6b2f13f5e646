import { createProblem } from '@proxloop/core';
import { l1Norm, logisticLoss, poissonLoss, quadratic } from '@proxloop/functions';
import { lasso, poissonReconstruction } from '@proxloop/models';
import { describe, expect, test } from 'vitest';
import {
  dot,
  largest,
  minus,
  plantedLasso,
  soft,
  squared,
  times,
  transposeTimes,
} from '../../../../test/support.js';
import {
  endOf,
  graph,
  invert,
  logTerms,
  omega,
  omegaStar,
  product,
  solverOf,
  square,
  sumOfSizes,
  table,
  trace,
} from './support.js';

const RULES = [
  'sc-two-phase',
  'sc-damped-step',
  'sc-backtracking',
  'sc-enhanced-backtracking',
  'sc-forward-search',
  'sc-greedy',
];
const EXACT = { use: 'sc-forcing', ratio: 1e-11 };

function expectDescent({ objective, localSquare, standardizer }, steps) {
  expect(steps.length).toBeGreaterThan(2);
  for (const step of steps) {
    const decrement = Math.sqrt(standardizer * localSquare(step.from, step.direction));
    const change = standardizer * (objective(endOf(step)) - objective(step.from));
    const descent = standardizer * step.descent;
    expect(step.decrement).toBeCloseTo(decrement, 9);
    expect(step.descent).toBeGreaterThanOrEqual((2 / 3) * step.metricSquare);
    expect(change).toBeLessThanOrEqual(1e-11);
    if (step.length * decrement < 1) {
      expect(change).toBeLessThanOrEqual(
        -step.length * descent + omegaStar(step.length * decrement) + 1e-11,
      );
    }
    if (step.length === step.analytic && step.length < 1) {
      expect(change).toBeLessThanOrEqual(-omega(descent / decrement) + 1e-11);
    }
  }
}

describe.for([
  ['a graph', graph(1)],
  ['log terms', logTerms(2)],
])('on %s', ([, instance]) => {
  test.for([
    ...RULES.map((damping) => ({ preset: 'sc-prox-newton', stepSize: { damping } })),
    { preset: 'dpngs' },
    { preset: 'sc-prox-quasi-newton' },
    { preset: 'sc-prox-quasi-newton', inner: 'sc-dual-subsolver', metric: { memory: 5 } },
    { preset: 'sc-prox-gradient' },
    { preset: 'sc-prox-gradient', metric: { retries: 0 } },
    { preset: 'sc-prox-gradient-greedy' },
    { preset: 'proxgrad-graph' },
    { preset: 'sc-prox-newton', inner: 'chambolle-dossal', criterion: 'relative' },
    { preset: 'sc-prox-newton', criterion: 'fixed-steps' },
  ])('%j descends by the bounds (21) and (28) at every step', (config) => {
    const { result, steps } = trace(config, instance.problem);
    expect(result.status).toBe('solved');
    expectDescent(instance, steps);
  });

  test.for(['sc-two-phase', 'sc-damped-step'])('the decrement of %s obeys (22)', (damping) => {
    const { steps } = trace(
      { preset: 'dpngs', criterion: EXACT, stepSize: { damping } },
      instance.problem,
      { tolerance: 1e-11 },
    );
    const near = steps
      .slice(0, -1)
      .filter(({ length, decrement }) => length * decrement < 1 - Math.SQRT1_2);
    expect(near.length).toBeGreaterThan(2);
    for (const step of near) {
      const { length: a, decrement: l } = step;
      const bound = (l * (1 - a + (2 * a * a - a) * l)) / (1 - 4 * a * l + 2 * (a * l) ** 2);
      expect(steps[steps.indexOf(step) + 1].decrement).toBeLessThanOrEqual(bound + 1e-10);
      expect(a).toBeCloseTo(damping === 'sc-two-phase' && l <= 0.2 ? 1 : 1 / (1 + l), 8);
    }
  });

  test("Algorithm 1 meets Theorem 7's count, plus 2, and then lies within 2 eps", () => {
    const { objective, localSquare, standardizer, problem } = instance;
    const { result, steps } = trace({ preset: 'sc-prox-newton', criterion: EXACT }, problem, {
      tolerance: 1e-13,
    });
    const epsilon = 1e-4;
    const count = steps.findIndex(({ decrement }) => decrement <= epsilon);
    const fall = standardizer * (objective(steps[0].from) - result.objective);
    const bound =
      Math.floor(fall / 0.017) + Math.floor(1.5 * Math.log(Math.log(0.28 / epsilon))) + 4;
    expect(count).toBeLessThanOrEqual(bound);
    const error = minus(steps[count].from, result.x);
    expect(Math.sqrt(standardizer * localSquare(result.x, error))).toBeLessThanOrEqual(2 * epsilon);
  });

  test('the primal and the dual subsolver take the same steps', () => {
    const [primal, dual] = ['sc-primal-subsolver', 'sc-dual-subsolver'].map(
      (inner) =>
        trace({ preset: 'sc-prox-newton', inner, criterion: EXACT }, instance.problem).steps,
    );
    expect(dual.length).toBe(primal.length);
    primal.forEach((step, k) =>
      expect(largest(minus(endOf(step), endOf(dual[k])))).toBeLessThan(1e-8),
    );
  });
});

test("dpngs takes the steps of Algorithm 3, written out with the paper's formulas", () => {
  const { problem, covariance, lambda } = graph(3, 3);
  const { steps } = trace({ preset: 'dpngs', criterion: EXACT }, problem);
  let T = square(problem.start);
  for (const step of steps.slice(0, 5)) {
    const current = T;
    const weighted = (U) =>
      product(
        current,
        table(3, 3, (i, j) => covariance[i][j] + lambda * U[i][j]),
      );
    let U = table(3, 3, () => 0);
    for (let count = 0; count < 1000; count++) {
      const WT = product(weighted(U), T);
      const moved = table(
        3,
        3,
        (i, j) => U[i][j] - (WT[i][j] - 2 * T[i][j]) / lambda / squared(T.flat()),
      );
      U = moved.map((row) => row.map((entry) => Math.max(-1, Math.min(1, entry))));
    }
    const excess = weighted(U).map((row, i) => row.map((entry, j) => entry - +(i === j)));
    const decrement = Math.sqrt(product(excess, excess).reduce((sum, row, k) => sum + row[k], 0));
    const length = decrement > 0.219224 ? 1 / (1 + decrement) : 1;
    const move = product(excess, T);
    T = table(3, 3, (i, j) => current[i][j] - length * move[i][j]);
    expect(largest(minus(endOf(step), T.flat()))).toBeLessThan(1e-7);
  }
});

test('sc-prox-gradient takes the steps of Algorithm 2, on the standardised problem', () => {
  const { problem, A, counts, means, lambda, localSquare } = logTerms(4);
  const { steps } = trace({ preset: 'sc-prox-gradient', metric: { initial: 1e4 } }, problem);
  const gradientAt = (x) =>
    transposeTimes(
      A,
      means(x).map((mean, k) => 4 * (1 - counts[k] / mean)),
    );
  let x = Array(8).fill(0);
  let L = 4e4;
  for (const step of steps.slice(0, 12)) {
    const gradient = gradientAt(x);
    let length;
    let d;
    for (L *= 2; !(length <= 1);) {
      L /= 2;
      d = x.map((entry, k) => soft(entry - gradient[k] / L, (4 * lambda) / L) - entry);
      const decrement = Math.sqrt(4 * localSquare(x, d));
      length = (L * squared(d)) / (decrement * (decrement + L * squared(d)));
    }
    x = x.map((entry, k) => entry + length * d[k]);
    L = dot(minus(gradientAt(x), gradient), d) / (length * squared(d));
    expect(largest(minus(endOf(step), x))).toBeLessThan(1e-9);
  }
});

test('sc-bfgs is the dense BFGS matrix', () => {
  const { problem, A, counts, means } = logTerms(5);
  const { steps } = trace({ preset: 'sc-prox-quasi-newton' }, problem);
  const gradientAt = (x) =>
    transposeTimes(
      A,
      means(x).map((mean, k) => 1 - counts[k] / mean),
    );
  let H = table(8, 8, (i, j) => +(i === j));
  for (const step of steps.slice(0, 10)) {
    expect(step.metricSquare / dot(step.direction, times(H, step.direction))).toBeCloseTo(1, 7);
    const z = minus(endOf(step), step.from);
    const y = minus(gradientAt(endOf(step)), gradientAt(step.from));
    const image = times(H, z);
    H = H.map((row, i) =>
      row.map(
        (entry, j) => entry + (y[i] * y[j]) / dot(y, z) - (image[i] * image[j]) / dot(image, z),
      ),
    );
  }
});

test('without g, a Newton step is the Newton step', () => {
  const { covariance } = graph(6);
  const { terms, start } = graph(6).problem;
  const { result, steps } = trace(
    { preset: 'dpngs' },
    createProblem({ terms: terms.slice(0, 2), start }),
  );
  const T = square(start);
  expect(
    largest(minus(steps[0].direction, minus(start, product(product(T, covariance), T).flat()))),
  ).toBeLessThan(1e-12);
  expect(largest(minus(result.x, invert(covariance).inverse.flat()))).toBeLessThan(1e-7);
});

test.for([
  ['anisotropic', 'sc-dual-subsolver', (down, right) => sumOfSizes([down, right])],
  ['isotropic', 'dual-fista-prox', Math.hypot],
])('an inexact prox of the %s TV, by %s, keeps the descent bound', ([variation, inner, norm]) => {
  const A = table(16, 16, (i, j) => (i === j ? 0.6 : Math.abs(i - j) === 1 ? 0.2 : 0));
  const counts = [0, 1, 9, 12, 2, 1, 11, 8, 1, 0, 10, 14, 2, 3, 9, 7];
  const variationOf = (x) =>
    counts.reduce(
      (sum, _, k) => sum + norm(k < 12 ? x[k + 4] - x[k] : 0, k % 4 < 3 ? x[k + 1] - x[k] : 0),
      0,
    );
  const instance = {
    standardizer: 1,
    objective: (x) =>
      times(A, x).reduce(
        (sum, mean, k) => sum + mean - (counts[k] && counts[k] * Math.log(mean)),
        0.2 * variationOf(x),
      ),
    localSquare: (x, d) =>
      A.reduce(
        (sum, row, k) => sum + (counts[k] && counts[k] * (dot(row, d) / dot(row, x)) ** 2),
        0,
      ),
  };
  const problem = poissonReconstruction({ A, counts, height: 4, lambda: 0.2, variation });
  const { result, steps } = trace({ preset: 'proxgrad-poisson', inner }, problem, {
    tolerance: 1e-5,
  });
  expect(result.status).toBe('solved');
  expectDescent(instance, steps);
  const rough = solverOf().solve(problem, { tolerance: 0.05 });
  expect(instance.objective(rough.x) - instance.objective(result.x)).toBeLessThanOrEqual(
    rough.residuals.gap,
  );
});

test.for(['sc-prox-newton', 'sc-prox-quasi-newton', 'sc-prox-gradient'])(
  '%s solves a lasso, whose constant is 0',
  (preset) => {
    const { data, solution } = plantedLasso();
    const { result } = trace({ preset }, lasso(data));
    expect(largest(minus(result.x, solution))).toBeLessThan(1e-6);
  },
);

describe('what it cannot prove, it says', () => {
  const logistic = createProblem({
    terms: [logisticLoss([1, -1]), quadratic({ q: [0.1, -0.1] }), l1Norm(0.1)],
  });

  test('a term without a constant is refused, unless one is assumed', () => {
    expect(() => solverOf({ preset: 'sc-prox-newton' }).solve(logistic)).toThrow(
      /states no 'selfConcordance'/,
    );
    const assumed = solverOf({ preset: 'sc-prox-newton', outer: { selfConcordance: 2 } }).solve(
      logistic,
    );
    expect(assumed.status).toBe('solved');
    expect(assumed.caveats.join()).toMatch(/is assumed/);
  });

  test('full steps in another metric carry a caveat', () => {
    const { result } = trace({ preset: 'sc-prox-newton', metric: 'sc-bfgs' }, graph(1).problem, {
      maxIterations: 1,
    });
    expect(result.caveats.join()).toMatch(/only in the Hessian's metric/);
  });

  test('a start outside the domain is an error', () => {
    const problem = createProblem({ terms: [poissonLoss([1, 2]), l1Norm(0.1)] });
    expect(() => solverOf({ preset: 'sc-prox-gradient' }).solve(problem)).toThrow(
      /start.*outside the domain of 'Poisson loss'/,
    );
  });

  test('the dual subsolver refuses a singular Hessian', () => {
    expect(() => solverOf({ preset: 'dpngs' }).solve(lasso(plantedLasso().data))).toThrow(
      /singular/,
    );
  });

  test('a tolerance below rounding ends the run', () => {
    const { result } = trace({ preset: 'dpngs' }, graph(1).problem, { tolerance: 1e-30 });
    expect(result.status).toBe('stalled');
    expect(result.iterations.outer).toBeLessThan(50);
  });
});
