import { createProblem, createSolver, qcqp, quadratic } from 'proxloop';
import { checkFunction, formatReport } from 'proxloop/testkit';
import { expect, test } from 'vitest';
import { randomLmi } from '../../../../examples/polyak-minorant/lmi.mjs';
import { randomSocp } from '../../../../examples/polyak-minorant/socp.mjs';
import { bowl, listen, minus, squared } from '../../../../test/support.js';
import { plantedQcqp } from './support.js';

const MEMORIES = ['no-memory', 'limited-memory', 'full-memory', 'averaged-cut'];
const halfSquare = createProblem({ terms: [bowl([1])], start: [1], optimum: 0 });

test('on x^2/2 from 1, apmm takes the steps worked out by hand', () => {
  const steps = [...createSolver({ preset: 'apmm' }).iterate(halfSquare, { maxIterations: 4 })];
  [1 / 2, 1 / 3, 0.2395833, 0.1841667].forEach((y, k) => expect(steps[k].x[0]).toBeCloseTo(y, 6));
});

test("polyak-step is the subgradient method with Polyak's length", () => {
  const curvatures = [1, 4, 9];
  const problem = createProblem({ terms: [bowl(curvatures)], start: [1, 1, 1], optimum: 0 });
  const solver = createSolver({ preset: 'polyak-step' });
  const projections = listen(solver, 'minorantProjection');
  solver.solve(problem, { maxIterations: 10, tolerance: 0 });
  expect(projections).toHaveLength(10);
  let x = [1, 1, 1];
  for (const projection of projections) {
    const slope = x.map((entry, k) => curvatures[k] * entry);
    const length = bowl(curvatures).value(x) / squared(slope);
    x = x.map((entry, k) => entry - length * slope[k]);
    expect(squared(minus(projection.x, x))).toBeLessThan(1e-24);
  }
});

test.for(
  MEMORIES.flatMap((memory) => [
    ['apmm', memory],
    ['polyak-minorant', memory],
  ]),
)(
  'every step of %s with %s nears the solution, descends and keeps its rate',
  ([preset, cutMemory]) => {
    const { data, solution, optimum, worst, smoothness } = plantedQcqp();
    const solver = createSolver({ preset, outer: { optimum }, stepSize: { cutMemory } });
    const projections = listen(solver, 'minorantProjection');
    const iterates = listen(solver, 'outer');
    solver.solve(qcqp(data), { maxIterations: 30, tolerance: 1e-7 });
    expect(projections.length).toBeGreaterThan(5);
    const budget = smoothness * squared(solution);
    let [x, y] = [solution.map(() => 0), solution.map(() => 0)];
    projections.forEach(({ x: next, weight }, k) => {
      const moved = squared(minus(next, x));
      const value = worst(iterates[k].x);
      expect(squared(minus(next, solution)) + moved).toBeLessThan(
        squared(minus(x, solution)) * (1 + 1e-6),
      );
      expect(value).toBeLessThan(
        (1 - weight) * worst(y) + (smoothness * weight ** 2 * moved) / 2 + 1e-9,
      );
      expect(value).toBeLessThan(
        preset === 'apmm' ? (2 * budget) / (k + 1) ** 2 : budget / (2 * (k + 1)),
      );
      [x, y] = [next, iterates[k].x];
    });
  },
);

test('under quadratic growth no stage of the restarted method is longer than its bound', () => {
  const problem = createProblem({ terms: [bowl([1, 10, 50])], start: [5, 1, 0.2], optimum: 0 });
  const solver = createSolver({ preset: 'restarted-apmm', stepSize: { cutMemory: 'no-memory' } });
  const projections = listen(solver, 'minorantProjection');
  expect(solver.solve(problem, { tolerance: 1e-10 }).status).toBe('solved');
  const longest = Math.max(...projections.map(({ weight }) => 2 / weight - 1));
  expect(longest).toBeGreaterThan(1);
  expect(longest).toBeLessThanOrEqual(Math.ceil(2 * Math.sqrt(50 / 0.5)));
});

test('a stated optimum is trusted only with a caveat, and a false one is not confirmed', () => {
  const problem = createProblem({
    terms: [quadratic({ q: [1] })],
    inequalities: [quadratic({ P: [[2]], constant: -1 })],
  });
  const solve = (optimum) =>
    createSolver({ preset: 'polyak-minorant', outer: { optimum } }).solve(problem, {
      maxIterations: 200,
    });
  expect(solve(-1).status).toBe('solved');
  expect(solve(-1).caveats.join()).toMatch(/trusted, not proved/);
  expect(solve(-2).status).not.toBe('solved');
  expect(solve(1).status).not.toBe('solved');
  expect(() => solve(undefined)).toThrow(/needs the optimal value/);
  const unaided = createSolver({ preset: 'level-secant' }).solve({ ...problem, optimum: 0 });
  expect(unaided.objective).toBeCloseTo(-1, 5);
});

test('the projections can go to the active-set method of another paper', () => {
  const { data, optimum, worst } = plantedQcqp();
  const { config } = createSolver({ preset: 'pd-pmm' }).solve(qcqp({ objective: { P: [[1]] } }));
  const { outer, inner, criterion, stepSize, metric } = config;
  const solver = createSolver({
    preset: 'restarted-apmm',
    outer: { optimum },
    inner: { ...outer, inner, criterion, stepSize, metric },
  });
  const result = solver.solve(qcqp(data), { tolerance: 1e-5 });
  expect(result.status).toBe('solved');
  expect(worst(result.x)).toBeLessThan(1e-3);
});

test.for([
  ['SOCP', randomSocp({ variables: 20, equalities: 8, cones: 2 })],
  ['LMI', randomLmi({ order: 4, count: 2 }).problem],
])('a small %s has true subgradients and is solved', ([, problem]) => {
  const report = checkFunction(problem.terms[0].function, { dimension: problem.dimension });
  expect(report.passed, formatReport(report)).toBe(true);
  const result = createSolver({ preset: 'restarted-apmm' }).solve(problem, { tolerance: 1e-4 });
  expect(result.status).toBe('solved');
});
