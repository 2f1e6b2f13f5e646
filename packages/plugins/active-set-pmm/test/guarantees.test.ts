// The inequalities of section 2.2, at every iterate.
import { describe, expect, test } from 'vitest';
import { largest, minus } from '../../../../test/support.js';
import { distanceInR, exactStep, lagrangianAt, planted, watch } from './support.js';

const SEEDS = [1, 2, 3, 4, 5];
const MINRES = 'minres-block-preconditioner';
const doubling = (initial) => ({ proximity: { initial, fastGrowth: 2 } });
const errorOf = ({ rho, delta }, { residual }) =>
  residual / delta / Math.min(Math.sqrt(rho / delta), 1);

describe.each([
  ['descent', {}, 0.2],
  ['descent with a heavy x', {}, 5],
  ['the natural map', { globalization: 'natural-map' }, 0.2],
  [
    'rough linear solves',
    { globalization: 'natural-map', inner: MINRES, criterion: { use: 'fixed-steps', steps: 4 } },
    0.2,
  ],
])('with %s', (_, inner, tau) => {
  test('(2.15) bounds the distance from every iterate to the exact proximal step', () => {
    let tightest = 0;
    for (const seed of SEEDS.slice(0, 3)) {
      const { data } = planted(seed);
      const config = { inner, metric: { tau }, stepSize: doubling(0.5) };
      for (const subproblem of watch(data, config, { maxIterations: 3 }).subproblems) {
        expect(subproblem.rho / subproblem.delta).toBeCloseTo(tau, 12);
        const exact = exactStep(data, subproblem);
        for (const iterate of subproblem.iterates) {
          const bound = errorOf(subproblem, iterate) + 1e-9;
          tightest = Math.max(tightest, distanceInR(iterate, exact, tau) / bound);
        }
      }
    }
    expect(tightest).toBeLessThanOrEqual(1);
    expect(tightest).toBeGreaterThan(0.02);
  });

  test('no iterate is further from the solution than its centre, beyond its error', () => {
    for (const seed of SEEDS) {
      const { data, solution } = planted(seed, { rank: 3 });
      const config = { inner, metric: { tau }, stepSize: doubling(1) };
      const { subproblems } = watch(data, config, { maxInnerIterations: 300 });
      expect(subproblems.length).toBeGreaterThan(3);
      for (const subproblem of subproblems) {
        const before = distanceInR(subproblem.centre, solution, tau);
        for (const iterate of subproblem.iterates) {
          const allowed = before + errorOf(subproblem, iterate) + 1e-12;
          expect(distanceInR(iterate, solution, tau)).toBeLessThanOrEqual(allowed);
        }
      }
    }
  });
});

test.for(['pmm-absolute', 'pmm-relative'])('%s accepts the first iterate that meets it', (use) => {
  let refused = 0;
  for (const seed of SEEDS) {
    const config = { criterion: { use, scale: 2 }, stepSize: doubling(1) };
    const { subproblems } = watch(planted(seed).data, config, { maxIterations: 6 });
    subproblems.forEach((subproblem, k) => {
      const meets = subproblem.iterates.map((iterate) => {
        const step =
          use === 'pmm-relative' ? distanceInR(iterate, subproblem.centre, 0.2) : Infinity;
        return errorOf(subproblem, iterate) <= Math.min(2, step / 2) / (k + 1) ** 2;
      });
      expect(meets.indexOf(true)).toBe(meets.length - 1);
      refused += meets.length - 1;
    });
  }
  expect(refused).toBeGreaterThan(5);
});

test('the rate of convergence improves like 1 / beta', () => {
  const { data, solution } = planted(1);
  const rateAt = (beta) => {
    const stepSize = { proximity: { initial: beta, limit: beta } };
    const { subproblems } = watch(data, { stepSize }, { tolerance: 1e-13, maxIterations: 4 });
    const distances = subproblems.map(({ centre }) => distanceInR(centre, solution, 0.2));
    return distances[3] / distances[2];
  };
  const gain = rateAt(400) / rateAt(4000);
  expect(gain).toBeGreaterThan(7);
  expect(gain).toBeLessThan(13);
});

test.for([
  ['exact', {}],
  ['one-step', { inner: MINRES, criterion: 'fixed-steps' }],
])('with %s linear solves, no descent step raises the objective', ([, inner]) => {
  let steps = 0;
  for (const seed of SEEDS) {
    const { data } = planted(seed, { columns: 20, rank: 3 });
    const { subproblems } = watch(data, { inner }, { maxInnerIterations: 400 });
    for (const subproblem of subproblems) {
      const values = [subproblem.centre, ...subproblem.iterates].map(
        ({ x }) => lagrangianAt(data, subproblem, x).value,
      );
      expect(Math.max(...minus(values.slice(1), values))).toBeLessThan(1e-12);
      steps += subproblem.iterates.length;
    }
  }
  expect(steps).toBeGreaterThan(30);
});

test('each descent step ends at the minimum along its line', () => {
  for (const seed of SEEDS) {
    const { data } = planted(seed, { columns: 20, rank: 3 });
    const [subproblem] = watch(data, {}, { maxIterations: 1 }).subproblems;
    expect(subproblem.iterates.length).toBeGreaterThan(2);
    subproblem.iterates.forEach(({ x }, k) => {
      const step = minus(x, (subproblem.iterates[k - 1] ?? subproblem.centre).x);
      const along = (extra) => x.map((value, j) => value + extra * step[j]);
      const [before, at, after] = [-1e-3, 0, 1e-3].map(
        (extra) => lagrangianAt(data, subproblem, along(extra)).value,
      );
      expect(at).toBeLessThan(Math.min(before, after) + 1e-12);
    });
  }
});

test('near the solution, a descent step is the printed step', () => {
  const { data, solution } = planted(2);
  const start = { ...solution, x: solution.x.map((value) => value * (1 + 1e-4)) };
  const [ours, printed] = ['descent', 'natural-map'].map(
    (globalization) => watch(data, { inner: { globalization } }, { start }).subproblems[0].iterates,
  );
  expect(largest(minus(ours[0].x, start.x))).toBeGreaterThan(1e-5);
  expect(largest(minus(ours[0].x, printed[0].x))).toBeLessThan(1e-12);
});

test('a failed subproblem is posed again at the same centre, with a quarter of the penalty', () => {
  const { data, optimum } = planted(3, { columns: 20, rank: 3 });
  const { result, subproblems } = watch(data, { inner: { maxSteps: 2 } });
  const [first, second] = subproblems;
  expect(second.centre).toEqual(first.centre);
  expect([first.delta, second.delta]).toEqual([0.01, 0.04]);
  expect(result.status).toBe('solved');
  expect(result.objective).toBeCloseTo(optimum, 6);
});
