// A logistic problem whose minimiser is planted, with its objective in plain arithmetic.
import {
  createProblem,
  createSolver,
  l1Norm,
  logisticLoss,
  quadratic,
  seededRandom,
} from 'proxloop';
import { dot, listen, minus, squared, times, transposeTimes } from '../../../../test/support.js';

export const ORDERS = [1, 2, 3];
export const CASES = ORDERS.flatMap((order) => [0, 0.3].map((lambda) => ({ order, lambda })));
export const FACTORIALS = [1, 1, 2, 6, 24];
export const apart = (a, b) => Math.sqrt(squared(minus(a, b)));

/** `oracles` picks what the loss offers. `lipschitz[p]` comes from the rows' norms, not the library. */
export function planted(lambda, oracles = (loss) => loss) {
  const random = seededRandom(3);
  const solution = [0.9, 0, -0.6, 0.4];
  const X = Array.from({ length: 12 }, () => solution.map(() => random.normal() / 2));
  const slopesAt = (x) =>
    transposeTimes(
      X,
      times(X, x).map((margin) => -1 / (1 + Math.exp(margin))),
    );
  const q = slopesAt(solution).map((slope, k) => -slope - lambda * Math.sign(solution[k]));
  const smoothAt = (x) =>
    times(X, x).reduce((sum, margin) => sum + Math.log1p(Math.exp(-margin)), dot(q, x));
  const objectiveAt = (x) => smoothAt(x) + lambda * dot(x, Array.from(x, Math.sign));
  const loss = { function: oracles(logisticLoss(X.map(() => 1))), operator: X };
  const start = [-1, 1, 1, -0.5];
  const terms = [loss, quadratic({ q }), ...(lambda > 0 ? [l1Norm(lambda)] : [])];
  const lipschitz = [NaN, 1 / 4, 1 / (6 * Math.sqrt(3)), 1 / 8].map(
    (bound, order) => bound * X.reduce((sum, row) => sum + squared(row) ** ((order + 1) / 2), 0),
  );
  const gradientAt = (x) => slopesAt(x).map((slope, k) => slope + q[k]);
  const optimum = objectiveAt(solution);
  const errorAt = (x) => objectiveAt(x) - optimum;
  return {
    problem: createProblem({ terms, start }),
    start,
    solution,
    errorAt,
    gradientAt,
    lipschitz,
  };
}

/** The outer events of a run. Their points are the method's own, which no judge has moved. */
export function pathOf(config, problem, maxIterations) {
  const judge = () => (step) => ({
    x: step.x.slice(),
    objective: 0,
    residuals: {},
    excess: 2,
    feasible: true,
  });
  const solver = createSolver(config);
  const steps = listen(solver, 'outer');
  const contractions = listen(solver, 'contraction');
  solver.solve({ ...problem, judge }, { maxIterations });
  return steps.map((step, k) => ({ ...step, ...contractions[k] }));
}

/** The Bregman distance of |x - anchor|^degree / degree, from `centre` to `x`. */
export function bregman(anchor, degree, centre, x) {
  const radius = apart(centre, anchor);
  const tangent = radius ** (degree - 2) * dot(minus(centre, anchor), minus(x, centre));
  return (apart(x, anchor) ** degree - radius ** degree) / degree - tangent;
}
