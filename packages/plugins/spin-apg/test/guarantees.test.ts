// The paper's inequalities at every step, with the errors that were really made.
import { birkhoffQp, createSolver, roundToBirkhoff } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { dot, largest, listen, minus, squared } from '../../../../test/support.js';
import { imbalance, infeasibility, plantedProgram } from './support.js';

const SIZE = 6;
const ROUNDING = 1e-11;
const { data, solution, optimum, objectiveAt } = plantedProgram({ size: SIZE, ridge: 0.01 });
const problem = birkhoffQp(data);
const apart = (a, b) => Math.sqrt(squared(minus(a, b)));

/** Each step, with X, N and the shadow point S worked out again from y and the multipliers. */
function trace(config, maxIterations = 150) {
  const solver = createSolver(config);
  const steps = listen(solver, 'shadowStep');
  solver.solve(problem, { tolerance: 0, maxIterations });
  expect(steps).toHaveLength(maxIterations);
  return steps.map(({ extrapolated: y, x, step, multipliers }) => {
    const gradient = new Float64Array(x.length);
    problem.terms[0].function.gradient(y, gradient);
    const shift = (k) => multipliers[Math.floor(k / SIZE)] + multipliers[SIZE + (k % SIZE)];
    const W = y.map((entry, k) => entry - step * gradient[k] + shift(k));
    const X = W.map((entry) => Math.max(entry, 0));
    const N = W.map((entry) => Math.min(entry, 0));
    const S = roundToBirkhoff(X);
    const gap = apart(S, X) ** 2 / 2 - dot(N, S);
    return { y, x, X, N, S, gap, L: 1 / step, R: Math.sqrt(squared(imbalance(X))) };
  });
}

function nesterov(k) {
  let theta = 1;
  for (let done = 0; done < k; done++) {
    theta = (Math.sqrt(theta ** 4 + 4 * theta ** 2) - theta ** 2) / 2;
  }
  return theta;
}

// The classic rule's a is the paper's a - 1.
const MOMENTA = [
  ['nesterov', 3, nesterov],
  [{ use: 'chambolle-dossal', a: 4 }, 5, (k) => 4 / (Math.max(k, 0) + 4)],
];

describe.for(['ssncg-birkhoff', 'proximal-gradient'])('with %s inside', (inner) => {
  test.for(MOMENTA)('(3.2), (3.7) and Theorem 3.1 hold under %j', ([momentum, a, theta]) => {
    const steps = trace({ preset: 'spin-apg', inner, stepSize: { momentum } });
    const firstRadius = apart(problem.start, solution);
    let last = { x: problem.start, before: problem.start, mu: 0, error: 0, radius: firstRadius };
    let drift = 0;
    let slack = 0;
    steps.forEach(({ y, x, X, N, S, L }, k) => {
      const now = theta(k);
      const weight = now * (1 / theta(k - 1) - 1);
      const expected = last.x.map((entry, at) => entry + weight * (entry - last.before[at]));
      expect(apart(y, expected)).toBeLessThan(1e-13);
      expect(apart(x, X)).toBeLessThan(1e-13);

      const mu = apart(S, x);
      const nu = -L * dot(N, S);
      const error = objectiveAt(S) - optimum;
      for (const rival of [solution, problem.start]) {
        const allowed = (L / 2) * (apart(rival, y) ** 2 - apart(rival, x) ** 2 + mu ** 2) + nu;
        expect(objectiveAt(S) - objectiveAt(rival)).toBeLessThanOrEqual(allowed + ROUNDING);
      }

      const z = x.map((entry, at) => entry + (1 / now - 1) * (entry - last.x[at]));
      const radius = apart(z, solution);
      const c = ((a - 1) * L * last.mu) / theta(k - 1);
      const xi = ((L * mu ** 2) / 2 + nu) / now ** 2;
      const before = ((1 - now) * last.error) / now ** 2 + (L / 2) * last.radius ** 2;
      expect((error - ROUNDING) / now ** 2 + (L / 2) * radius ** 2).toBeLessThanOrEqual(
        before + c * (radius + last.radius) + xi,
      );

      drift += 2 * c;
      slack += xi;
      const ofErrors = drift * (firstRadius + (2 * drift) / L + Math.sqrt((2 * slack) / L)) + slack;
      const bound = ((a - 1) / (k + a - 1)) ** 2 * ((L * firstRadius ** 2) / 2 + ofErrors);
      expect(error).toBeLessThanOrEqual(bound);
      last = { x, before: last.x, mu, error, radius };
    });
    expect(Math.max(...steps.map(({ x }) => infeasibility(x)))).toBeGreaterThan(1e-4);
  });

  test('spin-apg and o-ifb stop by (4.7), and only o-ifb rounds', () => {
    for (const preset of ['spin-apg', 'o-ifb']) {
      trace({ preset, inner }).forEach(({ x, X, S, N, R }, k) => {
        expect(Math.max(Math.sqrt(squared(N)), 1) * R).toBeLessThanOrEqual((k + 1) ** -2.1);
        expect(apart(x, preset === 'o-ifb' ? S : X)).toBeLessThan(1e-13);
      });
    }
  });

  test('iapg-slb stops by (4.8), at feasible points', () => {
    trace({ preset: 'iapg-slb', inner }).forEach(({ x, gap }, k) => {
      expect(gap).toBeLessThanOrEqual((k + 1) ** -3.1);
      expect(infeasibility(x)).toBeLessThan(1e-14);
    });
  });

  test('i-fista stops by (4.9), feeds V back, and keeps the rate of FISTA', () => {
    const tau = 0.5;
    const steps = trace({ outer: { use: 'i-fista', tau }, inner }, 40);
    const L = tau * steps[0].L;
    expect(L).toBeCloseTo(problem.terms[0].function.lipschitz, 12);
    steps.forEach(({ y, X, S, N, R }, k) => {
      const V = minus(S, X).map((entry) => (L / tau) * entry);
      const epsilon = -(L / tau) * dot(N, S);
      const allowed = L * ((1 - tau) * L - 0.001 * L * tau) * apart(S, y) ** 2;
      expect(R < 1e-13 || tau ** 2 * squared(V) + 2 * tau * L * epsilon <= allowed).toBe(true);
      expect(objectiveAt(S) - optimum).toBeLessThanOrEqual(
        (2 * L * apart(problem.start, solution) ** 2) / (tau * (k + 2) ** 2),
      );
      const ratio = nesterov(k + 1) / nesterov(k);
      const weight = ratio - nesterov(k + 1);
      const before = steps[k - 1]?.S ?? problem.start;
      const next = S.map((s, at) => s + weight * (s - before[at]) - (tau / L) * ratio * V[at]);
      expect(apart(steps[k + 1]?.y ?? next, next)).toBeLessThan(1e-12);
    });
  });
});

test('under Theorem 3.2, k^2 times the error and k times the move vanish', () => {
  const config = { criterion: { power: 3.1 }, stepSize: { momentum: 'chambolle-dossal' } };
  const steps = trace({ preset: 'spin-apg', ...config }, 1500);
  const errors = steps.map(({ S }, k) => k ** 2 * (objectiveAt(S) - optimum));
  const moves = steps.map(({ x }, k) => k * apart(x, steps[k - 1]?.x ?? x));
  for (const series of [errors, moves]) {
    expect(largest(series.slice(-100))).toBeLessThan(1e-3 * largest(series.slice(0, 100)));
  }
  expect(apart(steps.at(-1).x, solution)).toBeLessThan(1e-6);
});

test('aifb takes the steps of iapg-slb', () => {
  expect(trace({ preset: 'aifb' }, 20)).toEqual(trace({ preset: 'iapg-slb' }, 20));
});

test('with errors at rounding level, spin-apg takes the steps of FISTA on the exact projection', () => {
  const options = { tolerance: 0, maxIterations: 25 };
  const path = (config) => [...createSolver(config).iterate(problem, options)].map(({ x }) => x);
  const exact = path({ preset: 'fista' });
  const inexact = path({ preset: 'spin-apg', criterion: { scale: 1e-13, floor: 0 } });
  expect(inexact).toHaveLength(25);
  inexact.forEach((x, k) => expect(apart(x, exact[k])).toBeLessThan(1e-10));
});
