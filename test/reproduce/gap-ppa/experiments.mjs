// Problems whose constants are known, and runs that measure what Zhu's theorems bound.
import { createProblem, createSolver, quadratic, seededRandom } from 'proxloop';

export const sum = (values) => values.reduce((total, value) => total + value, 0);
const diagonalMatrix = (entries) =>
  entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));
export const withPenalty = (config, value) => ({
  ...config,
  stepSize: { penalty: { use: 'constant', value } },
});

/** Rank 15 in 20 variables, with eigenvalues from 0.1 to 1: alpha is 10 and the minimum is 0. */
export function singularQuadratic(seed) {
  const random = seededRandom(seed);
  const eigenvalues = Array.from({ length: 20 }, (_, k) => (k < 15 ? 0.1 + (0.9 * k) / 14 : 0));
  const start = eigenvalues.map(() => random.normal());
  return {
    eigenvalues,
    start,
    problem: createProblem({ terms: [quadratic({ P: diagonalMatrix(eigenvalues) })], start }),
    valueAt: (x) => sum(eigenvalues.map((value, k) => (value * x[k] ** 2) / 2)),
    /** The minimum of the proximal problem at x. */
    envelopeAt: (x, c) =>
      sum(eigenvalues.map((value, k) => (value * x[k] ** 2) / (2 + 2 * c * value))),
  };
}

/** The start and the outer iterates, until the objective has fallen by 1e10. */
export function pathOf(config, { problem, start, valueAt }) {
  const path = [start];
  for (const { x } of createSolver(config).iterate(problem, {
    tolerance: 0,
    maxIterations: 2000,
  })) {
    path.push([...x]);
    if (valueAt(x) <= 1e-10 * valueAt(start)) {
      break;
    }
  }
  return path;
}

export const worstRatio = (path, valueAt) =>
  Math.max(...path.slice(1).map((x, k) => valueAt(x) / valueAt(path[k])));

export const PENALTY = 10;
const steepest = 1 - 1 / (1 + PENALTY) ** 2;
const inner = 'steepest-descent';

/** Each method with its eta at c = 10 and L = 1. */
export const METHODS = [
  ['exact-ppa', { preset: 'exact-ppa' }, 0],
  ['gap-1', { preset: 'gap-1', inner }, 0.5],
  ['gap-2', { preset: 'gap-2', inner }, 0.5],
  ['correa-lemarechal-ppa', { preset: 'correa-lemarechal-ppa' }, 2 / 3],
  [
    'correa-lemarechal, by the conjugate',
    { preset: 'correa-lemarechal-ppa', inner, criterion: { certificate: 'conjugate' } },
    2 / 3,
  ],
  ['proximal-bundle', { preset: 'proximal-bundle' }, 0.5],
  ['iusem-svaiter', { preset: 'iusem-svaiter' }, steepest],
  ['steepest-descent-ppa', { preset: 'steepest-descent-ppa' }, steepest ** 3],
  ['cg-ppa', { preset: 'cg-ppa' }, steepest],
];

/** Theorem 3, with alpha = 10. */
export const rateBound = (eta, c = PENALTY) => 1 - (1 - eta) / (2 * (1 + 10 / c));

/** |Ax - b|_1, known only by values and subgradients. The data is built from its minimiser. */
export function plantedDeviations(seed, rows = 30, columns = 10) {
  const random = seededRandom(seed);
  const draw = (length) => Array.from({ length }, () => random.normal());
  const A = Array.from({ length: rows }, () => draw(columns));
  const solution = draw(columns);
  const misfit = draw(rows).map((entry, i) => (i < columns ? 0 : entry));
  const signs = misfit.map((entry) =>
    entry === 0 ? 1.6 * random.uniform() - 0.8 : Math.sign(entry),
  );
  // Take each column's component along the signs away, so that A' signs = 0.
  for (let j = 0; j < columns; j++) {
    const share = sum(A.map((row, i) => row[j] * signs[i])) / sum(signs.map((sign) => sign ** 2));
    A.forEach((row, i) => (row[j] -= share * signs[i]));
  }
  const times = (x) => A.map((row) => sum(row.map((entry, j) => entry * x[j])));
  const b = times(solution).map((entry, i) => entry - misfit[i]);
  const misfitAt = (x) => times(x).map((entry, i) => entry - b[i]);
  const value = (x) => sum(misfitAt(x).map(Math.abs));
  const subgradient = (x, out) => {
    const slopes = misfitAt(x).map(Math.sign);
    out.set(solution.map((_, j) => sum(A.map((row, i) => row[j] * slopes[i]))));
  };
  const oracle = { name: 'deviations', dimension: columns, value, subgradient };
  return {
    A,
    b,
    solution,
    oracle,
    optimum: value(solution),
    problem: createProblem({ terms: [oracle] }),
  };
}

/** An ELQP on boxes with half of P zero, and the paper's formulas for it written out plainly. */
export function randomElqp(seed, columns = 10, rows = 15) {
  const random = seededRandom(seed);
  const draw = (length) => Array.from({ length }, () => random.normal());
  const R = Array.from({ length: rows }, () =>
    draw(columns).map((entry) => entry / Math.sqrt(rows)),
  );
  const P = draw(columns).map((entry, k) => (k % 2 ? 0.5 + Math.abs(entry) : 0));
  const Q = draw(rows).map((entry) => 0.5 + Math.abs(entry));
  const [p, q] = [draw(columns), draw(rows)];
  const clip = (entry) => Math.min(Math.max(entry, -1), 1);
  const slack = (u) => R.map((row, i) => q[i] - sum(row.map((entry, j) => entry * u[j])));
  const reply = (u) => slack(u).map((entry, i) => clip(entry / Q[i]));
  const lagrangian = (u, v) =>
    sum(p.map((entry, j) => (entry + (P[j] * u[j]) / 2) * u[j])) +
    sum(slack(u).map((entry, i) => (entry - (Q[i] * v[i]) / 2) * v[i]));
  const target = (v, z, c) =>
    p.map((entry, j) =>
      clip((z[j] / c + sum(R.map((row, i) => row[j] * v[i])) - entry) / (P[j] + 1 / c)),
    );
  const fill = (length, value) => Array(length).fill(value);
  const bounds = {
    uLower: fill(columns, -1),
    uUpper: fill(columns, 1),
    vLower: fill(rows, -1),
    vUpper: fill(rows, 1),
  };
  const data = { R, P: diagonalMatrix(P), Q: diagonalMatrix(Q), p, q, ...bounds };
  return { data, R, P, Q, reply, lagrangian, target };
}
