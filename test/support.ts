// Plain arithmetic and small problems for tests. Nothing here calls the code that it judges.
import { seededRandom } from '@proxloop/linalg';

export const dot = (a, b) => Array.from(a).reduce((sum, entry, k) => sum + entry * b[k], 0);
export const times = (rows, x) => rows.map((row) => dot(row, x));
export const transposeTimes = (rows, y) =>
  rows[0].map((_, column) => rows.reduce((sum, row, k) => sum + row[column] * y[k], 0));
export const minus = (a, b) => Array.from(a).map((entry, k) => entry - b[k]);
export const squared = (a) => dot(a, a);
export const largest = (a) => Math.max(0, ...Array.from(a).map(Math.abs));
export const soft = (entry, threshold) =>
  Math.sign(entry) * Math.max(Math.abs(entry) - threshold, 0);

/** A lasso whose solution, multiplier and optimum are known, because the data was made from them. */
export function plantedLasso({
  rows = 12,
  columns = 20,
  support = 4,
  lambda = 0.3,
  seed = 1,
} = {}) {
  const random = seededRandom(seed);
  const draw = (length) => Array.from({ length }, () => random.normal() / Math.sqrt(rows));
  const residual = draw(rows);
  const X = Array.from({ length: rows }, () => draw(columns));
  const solution = X[0].map((_, k) => (k < support ? (-1) ** k * (1 + random.uniform()) : 0));
  const multiplier = solution.map(
    (entry) => lambda * (entry === 0 ? 1.6 * random.uniform() - 0.8 : Math.sign(entry)),
  );
  // Shift each column along the residual until X'(y - Xw) is that subgradient of the penalty.
  const shifts = minus(multiplier, transposeTimes(X, residual));
  X.forEach((row, i) =>
    shifts.forEach((shift, j) => (row[j] += (shift * residual[i]) / squared(residual))),
  );
  const y = times(X, solution).map((entry, k) => entry + residual[k]);
  const objectiveAt = (w) =>
    squared(minus(times(X, w), y)) / 2 + lambda * dot(w, Array.from(w).map(Math.sign));
  return {
    data: { X, y, lambda },
    solution,
    multiplier,
    optimum: objectiveAt(solution),
    objectiveAt,
  };
}

/** sum curvature_i x_i^2 / 2, from closures, with no constants stated. */
export const bowl = (curvatures) => ({
  dimension: curvatures.length,
  value: (x) => curvatures.reduce((sum, curvature, k) => sum + (curvature * x[k] ** 2) / 2, 0),
  gradient: (x, out) => curvatures.forEach((curvature, k) => (out[k] = curvature * x[k])),
});

/** Collects the payloads of one event. */
export function listen(solver, name) {
  const heard = [];
  solver.on(name, (event) => heard.push(event));
  return heard;
}
