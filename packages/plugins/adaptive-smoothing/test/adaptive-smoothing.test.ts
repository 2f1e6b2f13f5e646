import { createProblem, createSolver, l1Norm, l2Norm } from 'proxloop';
import { describe, expect, test } from 'vitest';
import {
  deblurring,
  regressionTrial,
} from '../../../../test/reproduce/adaptive-smoothing/experiments.mjs';
import { ellipses } from '../../../../test/reproduce/asgard/tools.mjs';
import { largest, minus, soft, squared, transposeTimes } from '../../../../test/support.js';
import { furthestApart, norm, planted, trace, worstExcess } from '../../asgard/test/support.js';

const STEPS = 200;
const ROUNDING = 1e-9;
const weightsUpTo = (most) => Array.from({ length: 8 }, (_, index) => (index % 2 ? most : 1));

describe('Algorithm 1', () => {
  const known = planted('l1');
  const { L, optimum } = known;
  const cases = [0.1, 1, 10].flatMap((first) =>
    [1, 3].flatMap((Lb) => [1, 4].map((offset) => ({ first, Lb, offset }))),
  );

  test.for(cases)('keeps its bounds with %j', ({ first, Lb, offset }) => {
    const weights = weightsUpTo(Lb);
    const b = (u) => u.reduce((sum, entry, i) => sum + (weights[i] * entry * entry) / 2, 0);
    const config = {
      preset: 'adaptive-smoothing',
      outer: { smoothing: first },
      stepSize: { homotopy: { offset } },
      metric: { use: 'diagonal-smoother', weights },
    };
    const steps = trace(config, known.problem, STEPS);
    const D = b(Array(8).fill(1));
    let before = known.x.map(() => 0);
    let z = before;
    const excess = worstExcess(steps, ({ x, k }) => {
      const tau = 1 / (k - 1 + offset);
      const gamma = offset * first * tau;
      const earlier = k === 1 ? gamma : (offset * first) / (k - 2 + offset);
      const extrapolated = before.map((entry, j) => (1 - tau) * entry + tau * z[j]);
      const [u, v] = [extrapolated, before].map((at) => known.multiplierAt(at, gamma, weights));
      const nextZ = before.map((entry, j) => entry + (x[j] - entry) / tau);
      const Q =
        tau * gamma * b(u) +
        (1 - tau) * ((gamma * squared(minus(v, u))) / 2 - (earlier - gamma) * b(v));
      const gain = squared(minus(z, known.x)) - squared(minus(nextZ, known.x));
      const mixed = (1 - tau) * known.smoothedPrimal(before, earlier, weights) + tau * optimum;
      const smoothed = known.smoothedPrimal(x, gamma, weights);
      const rest = (Lb === 1 ? 1 : 3) + (Lb - 1) * (Math.log(k) + 1);
      const rate = ((L * squared(known.x)) / (2 * first) + rest * first * D) / k;
      [before, z] = [Array.from(x), nextZ];
      return [
        [smoothed, mixed - Q + (L * tau * tau * gain) / (2 * gamma)],
        ...(offset === 1 ? [[known.objective(x) - optimum, rate]] : []),
      ];
    });
    expect(excess).toBeLessThan(ROUNDING);
  });

  test('takes the steps 1 - 1/(2k) on |x - 1| + |x|/2', () => {
    const terms = [{ function: l1Norm(), operator: [[1]], offset: [1] }, l1Norm(0.5)];
    const config = { preset: 'adaptive-smoothing-linear', outer: { smoothing: 1, norm: 1 } };
    for (const { x, k } of trace(config, createProblem({ terms }), 50)) {
      expect(x[0]).toBeCloseTo(1 - 1 / (2 * k), 12);
    }
  });

  test('is one prox after another when there is no operator', () => {
    const target = [3, -1, 0.2];
    const terms = [l1Norm(0.3), { function: l2Norm(), offset: target }];
    const config = { preset: 'adaptive-smoothing-double-prox', outer: { smoothing: 2 } };
    let x = [0, 0, 0];
    let extrapolated = x;
    for (const step of trace(config, createProblem({ terms }), 10)) {
      const gamma = 2 / step.k;
      const away = minus(extrapolated, target);
      const kept = Math.max(1 - gamma / norm(away), 0);
      const next = away.map((entry, j) => soft(target[j] + kept * entry, 0.3 * gamma));
      extrapolated = next.map((entry, j) => entry + ((step.k - 1) / (step.k + 1)) * (entry - x[j]));
      x = next;
      expect(largest(minus(step.x, x))).toBeLessThan(1e-12);
    }
  });

  test('is the harmonic ASGARD, whether or not g comes in blocks', () => {
    const outer = { smoothing: 0.7, norm: Math.sqrt(L) };
    const rows = known.A.map((row, i) => ({
      function: l1Norm(),
      operator: [row],
      offset: [known.c[i]],
    }));
    const blocks = createProblem({ terms: [...rows, l1Norm()] });
    const ours = trace({ preset: 'adaptive-smoothing-separable', outer }, blocks, STEPS);
    const theirs = trace({ preset: 'asgard-harmonic', outer }, known.problem, STEPS);
    expect(furthestApart(ours, theirs)).toBeLessThan(1e-10);
  });
});

test.for([0.1, 1, 10])('the gradient form keeps its steps and its bound for Lg = %d', (ridge) => {
  const known = planted('l1', { ridge, lambda: 0 });
  const { L, D } = known;
  let x = known.x.map(() => 0);
  let extrapolated = x;
  for (const step of trace({ preset: 'adaptive-smoothing-gradient' }, known.problem, STEPS)) {
    const { k } = step;
    const pull = transposeTimes(known.A, known.multiplierAt(extrapolated, L / ridge / (2 * k - 1)));
    const next = extrapolated.map(
      (entry, j) => entry - (ridge * entry + pull[j]) / (2 * ridge * k),
    );
    extrapolated = next.map((entry, j) => entry + ((k - 1) / (k + 1)) * (entry - x[j]));
    x = next;
    expect(largest(minus(step.x, x))).toBeLessThan(1e-9);
    const bound = (ridge * squared(known.x) + (2 * L * D) / ridge) / k;
    expect(known.objective(step.x) - known.optimum).toBeLessThan(bound);
  }
});

test('the gradient form refuses a problem with no curvature', () => {
  const solver = createSolver({ preset: 'adaptive-smoothing-gradient' });
  expect(() => solver.solve(planted('l1').problem)).toThrow(/needs a smooth term/);
});

describe('the dual form', () => {
  const cases = ['equality', 'orthant'].flatMap((kind) =>
    [0.1, 1, 10].map((first) => [kind, first]),
  );

  test.for(cases)('keeps its bounds on %s from the smoothing %d', ([kind, first]) => {
    const known = planted(kind);
    const { L } = known;
    const R = norm(known.y);
    // The proof reads the smoother only at the answer, so its value there may stand for D.
    const D = squared(known.x) / 2;
    const config = { preset: 'adaptive-smoothing-dual', outer: { smoothing: first } };
    const excess = worstExcess(trace(config, known.problem, STEPS), ({ x, k }) => {
      const error = known.f(x) - known.optimum;
      const d = known.infeasibility(x);
      return [
        [-R * d, error],
        [error, (3 * first * D) / k],
        [d, (L * (R + Math.sqrt(R * R + (6 * first * first * D) / L))) / (first * k)],
      ];
    });
    expect(excess).toBeLessThan(ROUNDING);
  });

  test('is ADSGARD under the same schedule, for equalities', () => {
    const { problem } = planted('equality');
    const shared = { outer: { smoothing: 2 }, stepSize: { homotopy: 'harmonic' } };
    const [ours, theirs] = ['adaptive-smoothing-dual', 'adsgard'].map((preset) =>
      trace({ preset, ...shared }, problem, STEPS),
    );
    expect(furthestApart(ours, theirs)).toBeLessThan(1e-10);
  });
});

test.for([
  [{ preset: 'adaptive-smoothing', stepSize: { homotopy: 'cubic', restart: 'periodic' } }, 1e-8],
  [{ preset: 'adaptive-smoothing-dual', stepSize: { restart: 'periodic' } }, 1e-8],
  [{ preset: 'bot-hendrich' }, 1e-3],
])('%j reaches the optimum', ([config, tolerance]) => {
  const known = planted('l1', { ridge: 1 });
  const { x } = createSolver(config).solve(known.problem, { tolerance, maxIterations: 10_000 });
  expect(known.objective(x) / known.optimum - 1).toBeLessThan(10 * tolerance);
});

test('on an l1-l1 lasso the adaptive smoothing beats the fixed one and its own bound', () => {
  const sizes = { rows: 20, columns: 50, support: 5 };
  const trial = regressionTrial({ ...sizes, loss: 'l1', lambda: 1.5, steps: 2000 });
  expect(trial.adaptive()).toBeLessThan(Math.min(trial.fixed(), trial.bound));
});

test.for(['l1', 'l2'])('deblurring with the %s loss sharpens a picture', (loss) => {
  const { observed, psnrAt } = deblurring(ellipses(24), 24, { loss, blur: 1 });
  const [psnr] = psnrAt({ preset: 'adaptive-smoothing', outer: { smoothing: 62 } }, [200]);
  expect(psnr).toBeGreaterThan(observed + 3);
});
