import { createProblem } from '@proxloop/core';
import { expect, test } from 'vitest';
import {
  dot,
  largest,
  minus,
  soft,
  squared,
  times,
  transposeTimes,
} from '../../../../test/support.js';
import { endOf, EXACT, graph, invert, logTerms, product, square, table, trace } from './support.js';

test("dpngs takes the steps of Algorithm 3, written out with the paper's formulas", () => {
  const { problem, covariance, lambda } = graph(3, 3);
  const { steps } = trace({ preset: 'dpngs', criterion: EXACT }, problem);
  let T = square(problem.start);
  for (const step of steps.slice(0, 5)) {
    const current = T;
    const weighted = (U) =>
      product(
        current,
        table(3, 3, (i, j) => covariance[i][j] + lambda * U[i][j]),
      );
    let U = table(3, 3, () => 0);
    for (let count = 0; count < 1000; count++) {
      const WT = product(weighted(U), T);
      const moved = table(
        3,
        3,
        (i, j) => U[i][j] - (WT[i][j] - 2 * T[i][j]) / lambda / squared(T.flat()),
      );
      U = moved.map((row) => row.map((entry) => Math.max(-1, Math.min(1, entry))));
    }
    const excess = weighted(U).map((row, i) => row.map((entry, j) => entry - +(i === j)));
    const decrement = Math.sqrt(product(excess, excess).reduce((sum, row, k) => sum + row[k], 0));
    const length = decrement > 0.219224 ? 1 / (1 + decrement) : 1;
    const move = product(excess, T);
    T = table(3, 3, (i, j) => current[i][j] - length * move[i][j]);
    expect(largest(minus(endOf(step), T.flat()))).toBeLessThan(1e-7);
  }
});

test('sc-prox-gradient takes the steps of Algorithm 2, on the standardised problem', () => {
  const { problem, A, counts, means, lambda, localSquare } = logTerms(4);
  const { steps } = trace({ preset: 'sc-prox-gradient', metric: { initial: 1e4 } }, problem);
  const gradientAt = (x) =>
    transposeTimes(
      A,
      means(x).map((mean, k) => 4 * (1 - counts[k] / mean)),
    );
  let x = Array(8).fill(0);
  let L = 4e4;
  for (const step of steps.slice(0, 12)) {
    const gradient = gradientAt(x);
    let length;
    let d;
    for (L *= 2; !(length <= 1);) {
      L /= 2;
      d = x.map((entry, k) => soft(entry - gradient[k] / L, (4 * lambda) / L) - entry);
      const decrement = Math.sqrt(4 * localSquare(x, d));
      length = (L * squared(d)) / (decrement * (decrement + L * squared(d)));
    }
    x = x.map((entry, k) => entry + length * d[k]);
    L = dot(minus(gradientAt(x), gradient), d) / (length * squared(d));
    expect(largest(minus(endOf(step), x))).toBeLessThan(1e-9);
  }
});

test('sc-bfgs is the dense BFGS matrix', () => {
  const { problem, A, counts, means } = logTerms(5);
  const { steps } = trace({ preset: 'sc-prox-quasi-newton' }, problem);
  const gradientAt = (x) =>
    transposeTimes(
      A,
      means(x).map((mean, k) => 1 - counts[k] / mean),
    );
  let H = table(8, 8, (i, j) => +(i === j));
  for (const step of steps.slice(0, 10)) {
    expect(step.metricSquare / dot(step.direction, times(H, step.direction))).toBeCloseTo(1, 7);
    const z = minus(endOf(step), step.from);
    const y = minus(gradientAt(endOf(step)), gradientAt(step.from));
    const image = times(H, z);
    H = H.map((row, i) =>
      row.map(
        (entry, j) => entry + (y[i] * y[j]) / dot(y, z) - (image[i] * image[j]) / dot(image, z),
      ),
    );
  }
});

test('without g, a Newton step is the Newton step', () => {
  const { covariance } = graph(6);
  const { terms, start } = graph(6).problem;
  const { result, steps } = trace(
    { preset: 'dpngs' },
    createProblem({ terms: terms.slice(0, 2), start }),
  );
  const T = square(start);
  expect(
    largest(minus(steps[0].direction, minus(start, product(product(T, covariance), T).flat()))),
  ).toBeLessThan(1e-12);
  expect(largest(minus(result.x, invert(covariance).inverse.flat()))).toBeLessThan(1e-7);
});
