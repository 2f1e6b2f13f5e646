import { createSolver, gaussianBlur, poissonDeblur, poissonDenoise, tvDenoise } from 'proxloop';
import { seededRandom } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { largest, listen, minus } from '../../../test/support.js';

const solve = (problem, tolerance = 1e-12) => createSolver().solve(problem, { tolerance });
const plateaus = (low, high) => Array.from({ length: 3 }, () => [low, low, high, high]);
const random = seededRandom(2);
const counts = Array.from({ length: 5 }, () => Array.from({ length: 6 }, () => random.integer(9)));

function expectPoint(result, expected) {
  expect(result.status).toBe('solved');
  expect(largest(minus(result.x, expected.flat(2)))).toBeLessThan(1e-4);
}

const variationOf = (x) =>
  x.reduce((sum, entry, k) => {
    const across = k % 6 < 5 ? x[k + 1] - entry : 0;
    return sum + Math.hypot(across, k < 24 ? x[k + 6] - entry : 0);
  }, 0);

describe('two plateaus approach each other', () => {
  test('by lambda over their width, until they meet', () => {
    expectPoint(solve(tvDenoise({ image: plateaus(0, 1), lambda: 0.2 })), plateaus(0.1, 0.9));
    expectPoint(solve(tvDenoise({ image: plateaus(0, 1), lambda: 5 })), plateaus(0.5, 0.5));
  });

  test('in each channel, or along the line between their colours', () => {
    const input = { image: plateaus([0, 0, 1], [3, 4, 1]), lambda: 1 };
    expectPoint(solve(tvDenoise(input)), plateaus([0.5, 0.5, 1], [2.5, 3.5, 1]));
    const joint = tvDenoise({ ...input, colour: 'joint' });
    expectPoint(solve(joint), plateaus([0.3, 0.4, 1], [2.7, 3.6, 1]));
  });

  test('in proportion to their counts, under Poisson noise', () => {
    const input = { image: plateaus(0.1, 1), peak: 100, background: 1, lambda: 0.2 };
    expectPoint(solve(poissonDenoise(input)), plateaus(9 + 1.1, 99 - 10.1));
    expectPoint(solve(poissonDeblur(input), 1e-9), plateaus(10 / 0.9 - 1, 100 / 1.1 - 1));
  });
});

function likelihoodOf(x, ridge) {
  const means = new Float64Array(30);
  gaussianBlur({ height: 5, width: 6 }, 0.7).apply(x, means);
  return counts.flat().reduce((sum, z, k) => {
    const mean = means[k] + 0.5;
    return sum + (z && z * Math.log(z / mean)) + mean - z + (ridge * x[k] ** 2) / 2;
  }, 0);
}

const sumOver = (x, term) => counts.flat().reduce((sum, z, k) => sum + term(x[k], z), 0);
const deblurring = { background: 0.5, blur: 0.7 };

test.for([
  [tvDenoise, {}, (x) => sumOver(x, (u, z) => (u - z) ** 2 / 2)],
  [
    poissonDenoise,
    { background: 0.5 },
    (x) => sumOver(x, (u, z) => (u - z + 0.5) ** 2 / (2 * z + 1)),
  ],
  [poissonDeblur, deblurring, (x) => likelihoodOf(x, 0)],
  [poissonDeblur, { ...deblurring, ridge: 0.02 }, (x) => likelihoodOf(x, 0.02)],
])(
  'the objective is as stated, and the gap bounds its error at every step: %#',
  ([model, input, loss]) => {
    const problem = model({ image: counts, lambda: 0.3, ...input });
    // Another method, judged by the KKT residuals alone, tells the optimum.
    const plain = { ...problem, judge: undefined };
    const best = createSolver({ preset: 'defbal-auto' }).solve(plain, { tolerance: 1e-9 });
    expect(best.status).toBe('solved');
    const solver = createSolver({ preset: 'sage-fista-tv' });
    const steps = listen(solver, 'outer');
    expect(solver.solve(problem, { tolerance: 1e-7 }).status).toBe('solved');
    for (const { x, objective, residuals } of steps) {
      expect(objective).toBeCloseTo(loss(x) + 0.3 * variationOf(x), 10);
      expect(objective - best.objective).toBeLessThanOrEqual(residuals.gap + 1e-7);
    }
    expect(steps.at(-1).objective).toBeCloseTo(best.objective, 4);
  },
);

test('with nothing to smooth, the picture is its own answer', () => {
  expect([...solve(tvDenoise({ image: counts })).x]).toEqual(counts.flat());
  expect([...solve(tvDenoise({ image: [[7]], lambda: 1 })).x]).toEqual([7]);
  expectPoint(solve(poissonDeblur({ image: plateaus(0, 0), lambda: 1, blur: 1 })), plateaus(0, 0));
});

test("the model's default tolerance gives way to the user's", () => {
  const problem = tvDenoise({ image: counts, lambda: 1 });
  expect(createSolver().solve(problem).tolerance.relative).toBe(1e-4);
  expect(solve(problem, 1e-8).tolerance.relative).toBe(1e-8);
});

test.for([
  [() => tvDenoise({ image: [[1, NaN]] }), /image\[0\]\[1\]/],
  [() => tvDenoise({ image: [] }), /image/],
  [() => tvDenoise({}), /image/],
  [() => tvDenoise({ image: [[[1, 2, 3], [1]]] }), /image\[0\]\[1\]: expected 3/],
  [() => tvDenoise({ image: { height: 2, width: 2, values: [1] } }), /image.values/],
  [() => tvDenoise({ image: counts, lambda: -1 }), /lambda/],
  [() => tvDenoise({ image: counts, colour: 'both' }), /colour/],
  [() => poissonDenoise({ image: [[1], [-2]] }), /image\[1\]\[0\]/],
  [() => poissonDeblur({ image: counts, background: 0 }), /background/],
])('bad input is named: %#', ([make, message]) => {
  expect(make).toThrow(message);
});
