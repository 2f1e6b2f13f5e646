import { createProblem, createSolver, explain, l1Norm, quadratic, seededRandom } from 'proxloop';
import { expect, test } from 'vitest';
import {
  distantStart,
  hessiansFor,
  MEMORIES,
  rosenbrock,
} from '../../../../test/reproduce/har/experiment.mjs';
import { binaryData, meanLogistic } from '../../../../test/reproduce/inexact-tensor/problems.mjs';
import { dot, largest, times } from '../../../../test/support.js';
import { apart, CASES, ORDERS, pathOf, planted } from '../../inexact-tensor/test/support.js';

/** The exact minimiser of the quadratic plus |x|^3 / 3. */
function cubicStep(P, q) {
  const config = { outer: 'har', stepSize: { regularization: { use: 'constant', value: 2 } } };
  return pathOf(config, createProblem({ terms: [quadratic({ P, q })] }), 1)[0].x;
}

test.for([0, 1e-17, 1e-12])(
  'the hard case, tilted by %d, is completed by the lowest eigenvector',
  (tilt) => {
    const step = cubicStep(
      [
        [-2, 0],
        [0, 1],
      ],
      [tilt, 3],
    );
    expect(apart([Math.abs(step[0]), step[1]], [Math.sqrt(3), -1])).toBeLessThan(1e-10);
    expect(step[0] * tilt).toBeLessThanOrEqual(0);
  },
);

test('the exact step meets the conditions for a global minimum, on indefinite matrices', () => {
  const random = seededRandom(5);
  for (let round = 0; round < 40; round++) {
    const draw = () => Array.from({ length: 5 }, () => random.normal());
    const mirror = draw();
    const axes = mirror.map((a, i) =>
      mirror.map((b, j) => Number(i === j) - (2 * a * b) / dot(mirror, mirror)),
    );
    const values = draw().sort((a, b) => a - b);
    const P = axes.map((row) =>
      axes.map((other) =>
        dot(
          values,
          row.map((entry, k) => entry * other[k]),
        ),
      ),
    );
    // Every other gradient is orthogonal to the lowest eigenvector.
    const q = times(
      axes,
      draw().map((entry, k) => (k === 0 && round % 2 ? 0 : entry / 4)),
    );
    const step = cubicStep(P, q);
    const shift = Math.hypot(...step);
    expect(largest(times(P, step).map((entry, k) => entry + shift * step[k] + q[k]))).toBeLessThan(
      1e-12,
    );
    expect(values[0] + shift).toBeGreaterThan(-1e-12);
  }
});

test.for(CASES)('every preset solves at order $order with lambda $lambda', ({ order, lambda }) => {
  const { problem, solution } = planted(lambda);
  for (const preset of ['har', 'har-cyclic', 'har-sliding', 'har-accelerated']) {
    const result = createSolver({ preset, outer: { order } }).solve(problem, {
      maxIterations: 3000,
    });
    expect([preset, result.status, result.caveats]).toEqual([preset, 'solved', []]);
    expect(apart(result.x, solution)).toBeLessThan(1e-4);
  }
});

test.for(ORDERS.slice(1))('order %d solves Rosenbrock, with and without an l1 term', (order) => {
  const solver = createSolver({ preset: 'har-sliding', outer: { order } });
  const solve = (problem) => solver.solve(problem, { tolerance: 1e-9 }).x;
  expect(apart(solve(rosenbrock), [1, 1])).toBeLessThan(1e-6);
  // Where x and y are positive, stationarity gives y = x^2 - 1/200 and 4x = 1.
  const terms = [...rosenbrock.terms, l1Norm(1)];
  expect(apart(solve(createProblem({ terms, start: [-1.2, 1] })), [0.25, 0.0575])).toBeLessThan(
    1e-6,
  );
});

test.for([
  { outer: 'monotone-inexact-tensor-1', stepSize: { regularization: 'history-sliding' } },
  { outer: 'monotone-inexact-tensor-2', stepSize: { regularization: 'history' } },
  { outer: 'har', inner: 'cubic-fgm-restart', criterion: 'power' },
  { outer: 'har', inner: 'cubic-fgm-restart', criterion: 'adaptive-progress' },
])('history rules and accuracy rules cross over: %j', (config) => {
  const { problem, solution } = planted(0.3);
  const result = createSolver(config).solve(problem, { tolerance: 1e-10, maxIterations: 100 });
  expect(result.status).toBe('solved');
  expect(apart(result.x, solution)).toBeLessThan(1e-8);
});

test('a memory that forgets is flagged in HAR-A, and any history where no step is turned down', () => {
  const caveats = (outer, regularization) =>
    explain({ outer, stepSize: { regularization } }).caveats.join();
  expect(caveats('har-accelerated', 'history-sliding')).toMatch(/whole history/);
  expect(caveats('tensor-step', 'history')).toMatch(/above the function/);
});

test('from a distant start, forgetting saves Hessians', () => {
  const { problem } = meanLogistic(binaryData(300, 20), 1e-5);
  const count = (name) => hessiansFor(problem, MEMORIES[name], distantStart(problem));
  expect(count('HAR-S(5)')).toBeLessThan(count('HAR'));
});
