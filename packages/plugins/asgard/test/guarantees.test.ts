import { describe, expect, test } from 'vitest';
import { minus, squared } from '../../../../test/support.js';
import { norm, planted, trace, worstExcess } from './support.js';

const STEPS = 200;
const ROUNDING = 1e-9;
const cases = ['equality', 'orthant', 'l1'].flatMap((kind) =>
  [
    [1, 0.1],
    [0.2, 1],
    [5, 10],
  ].map(([scale, first]) => ({ kind, scale, first })),
);
const uneven = (length) => Array.from({ length }, (_, index) => 1 + (index % 3));

test('the cubic schedule has its known weights and limit', () => {
  const steps = trace({ preset: 'asgard', outer: { smoothing: 1 } }, planted('l1').problem, 2000);
  [1, 0.5436890127, 0.3690816546, 0.2775481191].forEach((weight, index) =>
    expect(steps[index].weight).toBeCloseTo(weight, 9),
  );
  const excess = worstExcess(steps, ({ k, weight, smoothing }) => [
    [1 / k, weight],
    [weight, 2 / (k + 1)],
    [(k + 1) * smoothing, 2],
  ]);
  expect(excess).toBeLessThanOrEqual(0);
  expect(2001 * steps.at(-1).smoothing).toBeCloseTo(1.521, 2);
});

/** The pairs of P_beta(x) - P* + w |z - x*|^2 <= w R^2. */
function potential(known, steps, weights, curvature = 0) {
  return ({ x, weight, smoothing }, index) => {
    const before = steps[index - 1]?.x ?? x.map(() => 0);
    const z = before.map((entry, j) => entry + (x[j] - entry) / weight);
    const w = (weight ** 2 * (curvature + known.L / smoothing)) / 2;
    const gap = known.smoothedPrimal(x, smoothing, weights) - known.optimum;
    return [[gap + w * squared(minus(z, known.x)), w * squared(known.x)]];
  };
}

describe.for(['asgard', 'asgard-harmonic'])('%s', (preset) => {
  test.for(cases)('keeps its bounds on $kind at scale $scale', ({ kind, scale, first }) => {
    const known = planted(kind, { scale });
    const { L, D, optimum } = known;
    const [R, E] = [norm(known.x), norm(known.y)];
    const steps = trace({ preset, outer: { smoothing: first } }, known.problem, STEPS);
    expect(worstExcess(steps, potential(known, steps))).toBeLessThan(ROUNDING);
    const excess = worstExcess(steps, ({ x, k }) => {
      const error = known.objective(x) - optimum;
      const lead = (L * R * R) / (2 * first * k);
      const d = known.infeasibility(x);
      return kind === 'l1'
        ? [[error, lead + (2 * first * D) / (k + 1)]]
        : [
            [d, ((2 * first) / (k + 1)) * (E + Math.sqrt(E * E + (L * R * R) / first ** 2))],
            [error, lead + E * d + (first * E * E) / (k + 1)],
            [-E * d, error],
          ];
    });
    expect(excess).toBeLessThan(ROUNDING);
  });
});

test.for(['equality', 'l1'])("ASGARD's potential on %s survives weights and a gradient", (kind) => {
  const known = planted(kind, { ridge: 2 });
  const weights = uneven(8);
  const metric = { use: 'diagonal-smoother', weights };
  const config = { preset: 'asgard', outer: { smoothTerms: 'gradient' }, metric };
  const steps = trace(config, known.problem, STEPS);
  expect(worstExcess(steps, potential(known, steps, weights, 2))).toBeLessThan(ROUNDING);
});

/** The pairs of G_1 <= 0 and G_{k+1} <= (1 - tau_k) G_k. */
function contraction(known, steps, weights) {
  const gaps = steps.map(({ x, y, weight, smoothing }) => {
    const beta = (known.L * weight ** 2) / smoothing;
    return known.smoothedPrimal(x, beta) - known.smoothedDual(y, smoothing, weights);
  });
  return ({ weight }, index) => [[gaps[index], (1 - weight) * (gaps[index - 1] ?? 0)]];
}

test.for(cases)('adsgard keeps its bounds on $kind at scale $scale', ({ kind, scale, first }) => {
  const known = planted(kind, { scale });
  const { L, D, optimum } = known;
  const [R, E] = [norm(known.x), norm(known.y)];
  const steps = trace({ preset: 'adsgard', outer: { smoothing: first } }, known.problem, STEPS);
  expect(worstExcess(steps, contraction(known, steps))).toBeLessThan(ROUNDING);
  const excess = worstExcess(steps, ({ x, k }) => {
    const error = known.objective(x) - optimum;
    const lead = (first * R * R) / (k + 1);
    const d = known.infeasibility(x);
    return kind === 'l1'
      ? [[error, lead + (L * D) / (first * k)]]
      : [
          [d, (L / (first * k)) * (E + Math.sqrt(E * E + (4 * (first * R) ** 2) / L))],
          [error, lead + (L * E * E) / (2 * first * k) + E * d],
        ];
  });
  expect(excess).toBeLessThan(ROUNDING);
});

test("ADSGARD's gap contracts under a weighted smoother", () => {
  const known = planted('equality');
  const weights = uneven(16);
  const config = { preset: 'adsgard', metric: { use: 'diagonal-smoother', weights } };
  const steps = trace(config, known.problem, STEPS);
  expect(worstExcess(steps, contraction(known, steps, weights))).toBeLessThan(ROUNDING);
});

test.for(
  ['equality', 'orthant'].flatMap((kind) => [
    { kind, preset: 'adsgard-mu', ridge: 0.5 },
    { kind, preset: 'asalgard', ridge: 0.5 },
    { kind, preset: 'asalgard', ridge: 0 },
  ]),
)('$preset converges as 1/k^2 on $kind, with the ridge $ridge', ({ kind, preset, ridge }) => {
  const known = planted(kind, { ridge });
  const E = norm(known.y);
  const first = preset === 'asalgard' ? 1 : known.L / ridge;
  const steps = trace({ preset }, known.problem, 40);
  const excess = worstExcess(steps, ({ x, k, weight }) => [
    [known.smoothedPrimal(x, first * weight ** 2), known.optimum],
    [known.infeasibility(x), (8 * first * E) / (k + 1) ** 2],
    [known.f(x) - known.optimum, (10 * first * E * E) / (k + 1) ** 2],
  ]);
  expect(excess).toBeLessThan(ROUNDING);
});
