import { createProblem, createSolver, DenseMatrix, seededRandom } from 'proxloop';

/** Rosenbrock's valley from (-1.2, 1), with an explicit Hessian. */
export const rosenbrock = createProblem({
  start: [-1.2, 1],
  terms: [
    {
      convex: false,
      value: ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2,
      gradient: ([x, y], out) => out.set([-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]),
      hessian: ([x, y]) =>
        new DenseMatrix(2, 2, Float64Array.of(1200 * x * x - 400 * y + 2, -400 * x, -400 * x, 200)),
    },
  ],
});

export const MEMORIES = {
  HAR: { use: 'history' },
  'HAR-C(5)': { use: 'history-cyclic', budget: 5 },
  'HAR-C(15)': { use: 'history-cyclic', budget: 15 },
  'HAR-S(5)': { use: 'history-sliding', budget: 5 },
  'HAR-S(15)': { use: 'history-sliding', budget: 15 },
  // The paper's baseline, ARC, is not here. This search also adapts the weight by trial.
  doubling: { use: 'doubling-line-search' },
};

export function distantStart({ dimension }) {
  const random = seededRandom(2);
  return Array.from({ length: dimension }, () => 10 * random.normal());
}

/** Hessians evaluated until no entry of the gradient exceeds 1e-8. */
export function hessiansFor(problem, regularization, start = undefined) {
  const options = { start, tolerance: { absolute: 1e-8, relative: 0 }, maxIterations: 200 };
  const { status, evaluations } = createSolver({
    outer: 'har',
    stepSize: { regularization },
  }).solve(problem, options);
  return status === 'solved' ? evaluations.factorization : Infinity;
}
