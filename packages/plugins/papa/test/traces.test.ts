import { conic, createProblem, createSolver, l1Norm, l2Norm, squaredNorm } from 'proxloop';
import { expect, test } from 'vitest';
import { largest, minus, soft, times, transposeTimes } from '../../../../test/support.js';
import { gaussian, normBound, plus, stepsOf } from './support.js';

const scalar = createProblem({
  terms: [{ function: l2Norm(), operator: [[1]], offset: [1] }, squaredNorm(0.5)],
});
const unit = { metric: { norm: 1 } };

test('papa gives 2k / (2k + 1) on |y - 1| + y^2 / 4', () => {
  const steps = stepsOf({ preset: 'papa', ...unit }, scalar, 50);
  expect(steps).toHaveLength(50);
  steps.forEach(({ second }, k) => expect(second[0]).toBeCloseTo((2 * k + 2) / (2 * k + 3), 13));
});

test.for([
  ['scvx-papa-averaging', [0.33333333, 0.51759547, 0.65739128]],
  ['scvx-papa-proximal', [0.33333333, 0.56691527, 0.70638155]],
])('%s follows its trace there', ([preset, trace]) => {
  const steps = stepsOf({ preset, ...unit }, scalar, 1000);
  trace.forEach((value, k) => expect(steps[k].second[0]).toBeCloseTo(value, 8));
  expect(1 - steps[999].second[0]).toBeCloseTo(7.935e-6, 9);
});

const { vector, matrix } = gaussian(3);
const B = matrix(7, 5);
const c = vector(7);
const size = normBound(B);
const clip = (entry) => Math.min(Math.max(entry, -1), 1);
const fit = (penalty) =>
  createProblem({ terms: [{ function: l1Norm(), operator: B, offset: c }, ...penalty] });

/** Algorithm 1 in its primal-dual form, from the prox of the conjugate and the weights k / (k + 2). */
function plainPapa({ conjugateProx, prox, period = Infinity }, count) {
  let y = B[0].map(() => 0);
  let ahead = y;
  let shift = c.map(() => 0);
  return Array.from({ length: count }, (_, index) => {
    const k = index % period;
    const rho = (k + 1) / size;
    const m = minus(times(B, ahead), c).map((entry, row) =>
      conjugateProx(rho * entry + shift[row]),
    );
    const step = 1 / (rho * size ** 2);
    const next = transposeTimes(B, m).map((pull, j) => prox(ahead[j] - step * pull, step, j));
    const restarts = k + 1 === period;
    ahead = next.map((entry, j) => entry + (restarts ? 0 : k / (k + 2)) * (entry - y[j]));
    shift = restarts ? m : shift;
    y = next;
    return y;
  });
}

function expectSame(steps, plain) {
  expect(steps).toHaveLength(plain.length);
  expect(Math.max(...plain.map((y, k) => largest(minus(y, steps[k].second))))).toBeLessThan(1e-10);
}

test.for([
  ['papa-composite', Infinity],
  ['papa-primal-dual', Infinity],
  ['papa-restart', 50],
])('%s takes the steps of the plain primal-dual loop', ([preset, period]) => {
  const plain = plainPapa(
    { conjugateProx: clip, prox: (v, step) => soft(v, 0.3 * step), period },
    120,
  );
  expectSame(stepsOf({ preset }, fit([l1Norm(0.3)]), 120), plain);
});

test('papa-conic takes the steps of Section 4.5 on the terms of a conic program', () => {
  const q = transposeTimes(
    B,
    c.map(() => -1),
  );
  const { terms } = conic({ q, A: B, b: c, cones: [{ type: 'nonnegative', size: 7 }] });
  const oracles = { conjugateProx: (v) => Math.max(v, 0), prox: (v, step, j) => v - step * q[j] };
  expectSame(
    stepsOf({ preset: 'papa-conic' }, createProblem({ terms }), 60),
    plainPapa(oracles, 60),
  );
});

test('scvx-papa-primal-dual takes the steps of its plain loop', () => {
  let y = B[0].map(() => 0);
  let leading = y;
  let tau = 1;
  const plain = Array.from({ length: 60 }, () => {
    const rho = 1 / (2 * size ** 2 * tau ** 2);
    const mix = () =>
      plus(
        y.map((entry) => (1 - tau) * entry),
        leading.map((entry) => tau * entry),
      );
    const m = minus(times(B, mix()), c).map((entry) => clip(rho * entry));
    const step = 1 / (tau * rho * size ** 2);
    leading = transposeTimes(B, m).map(
      (pull, j) => soft(leading[j] - step * pull, 0.3 * step) / (1 + step),
    );
    y = mix();
    tau *= (Math.sqrt(tau ** 2 + 4) - tau) / 2;
    return y;
  });
  expectSame(
    stepsOf({ preset: 'scvx-papa-primal-dual' }, fit([l1Norm(0.3), squaredNorm(1)]), 60),
    plain,
  );
});

test.for(['asgard-harmonic', 'adaptive-smoothing'])(
  'papa-composite is the iteration of %s, with the smoothing 1 / rho',
  (preset) => {
    const problem = fit([l1Norm(0.3)]);
    const iterates = (config) =>
      Array.from(
        createSolver(config).iterate(problem, { maxIterations: 60, tolerance: 1e-300 }),
        ({ x }) => x,
      );
    const steps = stepsOf({ preset: 'papa-composite' }, problem, 60);
    expectSame(steps, iterates({ preset, outer: { smoothing: size } }));
  },
);
