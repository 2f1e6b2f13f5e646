import { basisPursuit, createProblem, l1Norm } from 'proxloop';
import { describe, expect, test } from 'vitest';
import {
  dot,
  largest,
  minus,
  soft,
  squared,
  times,
  transposeTimes,
} from '../../../../test/support.js';
import {
  A,
  b,
  L,
  norm1,
  origin,
  plainStep,
  plus,
  residualAt,
  saddle,
  squaredDistance,
  trace,
} from './planted.js';

const EXACT = { use: 'absolute', weighted: false, scale: 1e-12, power: 0 };
const weights = { r: 8, s: (1.01 * L) / 8 };

const configOf = (metric, relaxation) =>
  metric.rho < 1
    ? { outer: { use: 'inexact-saddle-ppa', relaxation }, metric, criterion: EXACT }
    : { outer: { use: 'saddle-ppa', relaxation }, metric };

describe.for([
  [0.5, 1, 1.4],
  [-5, 1, 1.9],
  [10, 1, 0.5],
  [0.5, 0.5, 1.4],
  [1, -2, 1],
])('at theta %s, rho %s and sigma %s, every step obeys', ([theta, rho, sigma]) => {
  const metric = { theta, rho, ...weights };
  const steps = trace(configOf(metric, sigma), 120);
  const apart = (first, second) => squaredDistance(metric, first, second);
  const initial = apart(origin, saddle);
  const slack = 1e-10 * initial;

  test('Lemma 3.1, and the bounds on its length', () => {
    expect(steps).toHaveLength(120);
    steps.slice(0, -1).forEach(({ point, resolved, distance }, k) => {
      const next = steps[k + 1];
      const length = apart(point, resolved);
      const allowed = apart(point, saddle) - sigma * (2 - sigma) * length;
      expect(apart(next.point, saddle)).toBeLessThanOrEqual(allowed + slack);
      expect(apart(next.point, next.resolved)).toBeLessThanOrEqual(length + slack);
      expect(length).toBeLessThanOrEqual(initial / (sigma * (2 - sigma) * (k + 1)));
      expect(Math.abs(distance ** 2 - length)).toBeLessThan(slack);
    });
  });

  test('Theorem 3.1, (19) and (20)', () => {
    // The distance from the origin is largest for a multiplier along A x*, at the ball's edge.
    const size = Math.sqrt(squared(saddle.lambda));
    const edge = (2 * size + 1) / Math.sqrt(squared(b));
    const ends = [edge, -edge].map((factor) => plus(origin.lambda, factor, b));
    const gamma = Math.max(...ends.map((lambda) => apart(origin, { x: saddle.x, lambda })));
    let total = origin.x;
    steps.forEach(({ resolved }, k) => {
      total = plus(total, 1, resolved.x);
      const mean = total.map((entry) => entry / (k + 1));
      const excess = norm1(mean) - norm1(saddle.x);
      const gap = excess - dot(saddle.lambda, residualAt(mean));
      const infeasibility = (size + 1) * Math.sqrt(squared(residualAt(mean)));
      const rate = 1 / (2 * sigma * (k + 1));
      expect(gap).toBeGreaterThanOrEqual(-slack);
      expect(gap).toBeLessThanOrEqual(initial * rate);
      expect(Math.max(Math.abs(excess), infeasibility)).toBeLessThanOrEqual(gamma * rate);
    });
  });
});

test.for([
  ['rm-ppa', 0.5, 1.4],
  ['m-ppa', 0.5, 1],
  ['c-ppa', 0, 1.8],
  ['p-ppa', 0, 1],
  ['ghy-ppa', 2, 1.4],
  ['linearized-alm', 1, 1],
  ['chambolle-pock', 2, 1],
])('%s takes the steps of Algorithm 2.1', ([preset, theta, sigma]) => {
  let plain = origin;
  for (const { point } of trace({ preset, metric: weights }, 60)) {
    expect(largest(minus(point.x, plain.x))).toBeLessThan(1e-12);
    expect(largest(minus(point.lambda, plain.lambda))).toBeLessThan(1e-11);
    plain = plainStep({ theta, ...weights }, sigma, plain);
  }
});

test("rm-ppa keeps the paper's r, with r s safely above |A'A|", () => {
  const { r, s } = trace({ preset: 'rm-ppa' }, 30).at(-1).stepSizes;
  expect(r).toBe(8);
  expect((r * s) / L).toBeGreaterThan(1.009);
  expect((r * s) / L).toBeLessThan(1.06);
});

test('theta only shifts the starting multiplier', () => {
  const [usual, ...others] = [2, -5, 0.5, 10].map((theta) => {
    const start = { x: origin.x, y: plus(origin.lambda, (2 - theta) / weights.s, b) };
    return trace(configOf({ theta, ...weights }, 1.4), 100, { start }).at(-1).point.x;
  });
  others.forEach((x) => expect(largest(minus(x, usual))).toBeLessThan(1e-12));
});

test('the subproblem has the sign 1 - rho: by hand it gives 1, and the printed sign 5/3', () => {
  const on = basisPursuit({ A: [[1]], b: [1] });
  const config = configOf({ theta: 0.5, rho: 0.5, r: 2, s: 1 }, 1);
  const [{ resolved }] = trace(config, 1, { on, start: { x: [0], y: [-2] } });
  expect(resolved.x[0]).toBeCloseTo(1, 10);
  expect(resolved.lambda[0]).toBeCloseTo(2.5, 10);
});

test('theta = 1 and rho = 0 give the proximal method of multipliers', () => {
  const { r, s } = weights;
  for (const { point, resolved } of trace(configOf({ theta: 1, rho: 0, r, s }, 1), 20)) {
    const lambda = plus(point.lambda, -1 / s, residualAt(resolved.x));
    const stationary = plus(point.x, 1 / r, transposeTimes(A, lambda)).map((v) => soft(v, 1 / r));
    expect(largest(minus(resolved.lambda, lambda))).toBeLessThan(1e-10);
    expect(largest(minus(resolved.x, stationary))).toBeLessThan(1e-10);
  }
});

test('on |x|_1 + 2 |Ax - b|_1, chambolle-pock takes the textbook steps', () => {
  const { r, s } = weights;
  const on = createProblem({ terms: [l1Norm(), { function: l1Norm(2), operator: A, offset: b }] });
  let [x, y] = [origin.x, origin.lambda];
  for (const { resolved } of trace({ preset: 'chambolle-pock', metric: weights }, 60, { on })) {
    const next = plus(x, -1 / r, transposeTimes(A, y)).map((entry) => soft(entry, 1 / r));
    const ascent = plus(y, 1 / s, residualAt(plus(next, 1, minus(next, x))));
    [x, y] = [next, ascent.map((entry) => Math.min(Math.max(entry, -2), 2))];
    expect(largest(minus(resolved.x, x))).toBeLessThan(1e-12);
    expect(largest(plus(resolved.lambda, 1, y))).toBeLessThan(1e-12);
  }
});

test("row-gram contracts in the metric whose dual block is AA'/r", () => {
  const apart = (first, second) => {
    const x = minus(first.x, second.x);
    const lambda = minus(first.lambda, second.lambda);
    return 3 * squared(x) + 2 * dot(times(A, x), lambda) + squared(transposeTimes(A, lambda)) / 3;
  };
  const steps = trace({ preset: 'row-gram-ppa', metric: { r: 3 } }, 60);
  steps.slice(0, -1).forEach(({ point, resolved, distance }, k) => {
    const allowed = apart(point, saddle) - 1.4 * 0.6 * apart(point, resolved);
    expect(apart(steps[k + 1].point, saddle)).toBeLessThanOrEqual(allowed + 1e-8);
    expect(distance ** 2).toBeCloseTo(apart(point, resolved), 7);
  });
});
