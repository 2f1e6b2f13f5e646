import { Cholesky, createSolver, maxCut, seededRandom, toMatrix, toOperator } from 'proxloop';
import { expect, test } from 'vitest';
import { largest, listen, minus, squared } from '../../../../test/support.js';
import { errorFactor } from '../src/constants.js';
import { cubeProblem, symmetric } from './support.js';

const PAPER = 'single-phase-path-following';

function trace(config, problem, options) {
  const solver = createSolver(config);
  const steps = listen(solver, 'outer');
  return { result: solver.solve(problem, options), steps };
}

/** The point of the tilted path, coordinate by coordinate. */
function pathOf({ c, a, rho }, t0) {
  const inverse = (slope) => slope / (1 + Math.sqrt(1 + slope * slope));
  return (t) =>
    c.map((cost, i) => {
      const tilt = (cost - rho * Math.sign(a[i])) / t0;
      const least = inverse(tilt - (cost + rho) / t);
      return Math.min(Math.max(a[i], least), inverse(tilt - (cost - rho) / t));
    });
}

const localDistance = (x, at) =>
  Math.sqrt(
    at.reduce((sum, u, i) => sum + (2 * (1 + u * u) * (x[i] - u) ** 2) / (1 - u * u) ** 2, 0),
  );

test.for([
  [{ preset: PAPER }, 0.042231, 0.044183],
  [{ preset: PAPER, inner: 'restarted-fista' }, 0.042231, 0.044183],
  [{ preset: `${PAPER}-exact` }, 0.045864, 0.048186],
])('%j keeps the guarantees at every step', ([config, beta, drift]) => {
  const size = 6;
  const cube = cubeProblem(size, 2);
  const { result, steps } = trace(config, cube.problem, { tolerance: 1e-4 });
  expect(result).toMatchObject({ status: 'solved', caveats: [] });

  const c0 = Math.sqrt(squared(cube.c.map((c, i) => c - cube.rho * Math.sign(cube.a[i]))) / 2);
  const t0 = (2 * c0 * (3 + beta) * (size + 2 * Math.sqrt(size))) / (1 - beta);
  const sigma = drift / ((1 + drift) * Math.sqrt(size));
  const path = pathOf(cube, t0);
  let previous = path(t0);
  expect(largest(previous)).toBeLessThan(1e-12);
  const broken = steps.filter(({ x, objective, residuals, stepSizes }) => {
    const onPath = path(stepSizes.t);
    const moved = localDistance(previous, onPath);
    const error = objective - cube.optimum;
    previous = onPath;
    const near = largest(x) < 1 && localDistance(x, onPath) <= beta && moved <= drift;
    const bounded = error >= 0 && error <= stepSizes.errorBound && error <= residuals.gap;
    return !(near && bounded && stepSizes.step === 1);
  });
  expect(broken).toEqual([]);

  const psi = steps[0].stepSizes.errorBound / steps[0].stepSizes.t;
  const count = Math.floor(Math.log((t0 * psi) / 1e-2) / -Math.log(1 - sigma)) + 1;
  expect(steps.find(({ stepSizes }) => stepSizes.errorBound <= 1e-2).iteration).toBe(count);
  // The run ends at the first point whose gap passes.
  expect(steps.findIndex(({ excess }) => excess <= 1)).toBe(steps.length - 1);
});

test('psi is 21.8728 for nu = 20 and m0 = 0.157412', () => {
  const neighbourhood = { beta: 0.042231, q: 0.43, delta: 0.042231 / 16 };
  const beginning = { parameter: 20, radius: 1, kappa: 0, c0: 0.157412 };
  expect(errorFactor(neighbourhood, beginning, 1)).toBeCloseTo(21.8728, 3);
});

const random = seededRandom(3);
const weights = symmetric(6, (i, j) => (i === j ? 0 : random.normal()));

test('MAX-CUT takes the steps of the closed form in whole matrices', () => {
  const t0 = 20;
  const config = { outer: { use: PAPER, t0 }, inner: 'maxcut-closed-form' };
  const { steps } = trace(config, maxCut({ weights }), { maxIterations: 200 });
  const cost = toMatrix(toOperator(weights, 'weights')).mul(0.25);
  const Matrix = cost.constructor;
  const schur = new Cholesky(6);
  let X = Matrix.eye(6);
  for (const { x, stepSizes } of steps) {
    const Y = Matrix.mul(X, 2).sub(X.mmul(Matrix.mul(cost, 1 / stepSizes.t - 1 / t0)).mmul(X));
    const y = Float64Array.from(Y.diag(), (entry) => entry - 1);
    schur.factor(Float64Array.from(Matrix.mul(X, X).to1DArray()));
    schur.solve(y, y);
    const next = Y.sub(X.mmul(Matrix.diag([...y])).mmul(X));
    X = Matrix.add(next, next.transpose()).mul(0.5);
    expect(largest(minus(x, X.to1DArray()))).toBeLessThan(1e-10);
  }
  expect(steps).toHaveLength(200);
});

test('with exact subproblems, FISTA takes the steps of the closed form', () => {
  const [closed, iterated] = ['maxcut-closed-form', 'restarted-fista'].map(
    (inner) =>
      trace({ preset: `${PAPER}-exact`, inner }, maxCut({ weights }), { maxIterations: 300 })
        .result,
  );
  expect(iterated.iterations.inner).toBeGreaterThan(2 * closed.iterations.inner);
  expect(largest(minus(closed.x, iterated.x))).toBeLessThan(1e-7);
});

test.for([
  [{ stepSize: { pathSchedule: { pace: 2 } } }, /paper's schedule/],
  [{ criterion: 'absolute' }, /delta\^2/],
  [{ outer: { t0: 1 } }, /set by hand/],
  [{ outer: { beta: 0.1 } }, /sqrt\(beta\)/],
])('%j carries a caveat', ([config, caveat]) => {
  const solver = createSolver({ preset: PAPER, ...config });
  const { caveats } = solver.solve(cubeProblem(2, 1).problem, { maxIterations: 1 });
  expect(caveats.join()).toMatch(caveat);
});

test("no other metric may replace the barrier's Hessian", () => {
  expect(() => createSolver({ preset: PAPER, metric: 'diagonal' })).toThrow(/metric/);
});
