import { createSolver, maxCut, seededRandom } from 'proxloop';

export const PAPER = 'single-phase-path-following';
export const LONG = 'long-step-path-following';

/** A symmetric matrix of zeros and ones, each entry a one with the chance that `chanceAt` gives. */
export function randomGraph(size, chanceAt) {
  const random = seededRandom(size);
  const rows = Array.from({ length: size }, () => new Array(size).fill(0));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      rows[i][j] = rows[j][i] = Number(random.uniform() < chanceAt(i, j));
    }
  }
  return rows;
}

const sum = (entries) => entries.reduce((total, entry) => total + entry, 0);

function solve(config, problem, tolerance) {
  const result = createSolver(config).solve(problem, { tolerance });
  if (result.status !== 'solved') {
    throw new Error(`${JSON.stringify(config)} ended ${result.status}: ${result.message}`);
  }
  return result;
}

/** Steps to a proved relative error of 1e-3, on a graph with half of all edges. */
export function cutCounts(size) {
  const weights = randomGraph(size, (i, j) => (i === j ? 0 : 0.5));
  const problem = maxCut({ weights });
  const relative = { absolute: 0, relative: 1e-3 };
  const stepsOf = (config) => solve(config, problem, relative).iterations.outer;
  const printedStart = { preset: PAPER, outer: { t0: 0.025 } };
  const [first] = createSolver(printedStart).iterate(problem, { maxIterations: 1 });

  // The normalised Laplacian is that of scaled weights, but for its unit diagonal: a constant.
  const degrees = weights.map(sum);
  const scaled = weights.map((row, i) => row.map((w, j) => w / Math.sqrt(degrees[i] * degrees[j])));
  const normalised = maxCut({ weights: scaled });
  const constant = (sum(scaled.flat()) - size) / 4;
  const optimum = solve({ preset: LONG }, normalised, 1e-6).objective + constant;
  const absolute = { absolute: 1e-3 * Math.abs(optimum), relative: 0 };

  return {
    optimum: solve({ preset: LONG }, problem, 1e-6).objective,
    firstStep: first.stepSizes.stepLength,
    normalised: solve(printedStart, normalised, absolute).iterations.outer,
    unitRadius: stepsOf({ preset: PAPER, outer: { radius: 1, margin: 1 } }),
    proved: stepsOf({ preset: PAPER }),
    long: stepsOf({ preset: LONG }),
  };
}
