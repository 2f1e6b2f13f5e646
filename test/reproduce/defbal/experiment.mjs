// The instances of the DEFBAL experiment, and the count of sweeps on them.
import { createProblem, createSolver, l1Norm, lasso, seededRandom, squaredNorm } from 'proxloop';

const normalised = (vector) => {
  const length = Math.hypot(...vector);
  return vector.map((entry) => entry / length);
};

/** Unit columns with pairwise correlation `correlation`, 20 planted weights, a tenth of the largest lambda. */
export function correlatedLasso(rows, columns, correlation, seed = 1) {
  const { normal } = seededRandom(seed);
  const common = Array.from({ length: rows }, normal);
  const mix = (shared) => Math.sqrt(1 - correlation) * normal() + Math.sqrt(correlation) * shared;
  const raw = Array.from({ length: columns }, () => common.map(mix));
  const weights = Array.from({ length: 20 }, () => normal() + (correlation > 0 ? 1 : 0));
  const signalAt = (row) => weights.reduce((sum, weight, k) => sum + weight * raw[k][row], 0);
  const y = normalised(common.map((_, row) => signalAt(row) + 0.1 * normal()));
  const unit = raw.map(normalised);
  const correlations = unit.map((column) =>
    column.reduce((sum, entry, row) => sum + entry * y[row], 0),
  );
  const X = y.map((_, row) => unit.map((column) => column[row]));
  return lasso({ X, y, lambda: 0.1 * Math.max(...correlations.map(Math.abs)) });
}

/** Ten noisy plateaus of length 30, under a total-variation penalty. */
export function plateaus(seed = 1) {
  const { normal } = seededRandom(seed);
  const levels = Array.from({ length: 10 }, normal);
  const signal = Array.from({ length: 300 }, (_, k) => levels[Math.floor(k / 30)] + 0.3 * normal());
  const differences = signal
    .slice(1)
    .map((_, row) => signal.map((_, k) => (k === row + 1) - (k === row)));
  return createProblem({
    terms: [
      { function: squaredNorm(), offset: signal },
      { function: l1Norm(2), operator: differences },
    ],
  });
}

export const MOST_SWEEPS = 8000;

/** Sweeps until the residuals are below 1e-6, or Infinity past the budget. */
export function sweeps(problem, config, penalty) {
  const stepSize = penalty === undefined ? config.stepSize : { penalty: { value: penalty } };
  const solver = createSolver({ ...config, stepSize });
  const tolerance = { absolute: 1e-6, relative: 0 };
  const { status, iterations } = solver.solve(problem, {
    tolerance,
    maxInnerIterations: MOST_SWEEPS,
  });
  return status === 'solved' ? iterations.inner : Infinity;
}

/** The best penalty on a grid of ratio 1.59, with its count. */
export function tuned(problem, config) {
  const penalties = Array.from({ length: 13 }, (_, k) => 0.16 * 1.59 ** k);
  return penalties
    .map((penalty) => ({ penalty, count: sweeps(problem, config, penalty) }))
    .reduce((best, run) => (run.count < best.count ? run : best));
}
