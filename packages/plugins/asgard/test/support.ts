// Problems lambda |x|_1 + (ridge/2) |x|^2 + g(Ax - c) built from their answers, in plain arithmetic.
import {
  box,
  createProblem,
  createSolver,
  l1Norm,
  seededRandom,
  squaredNorm,
  toOperator,
  zeroSet,
} from 'proxloop';
import {
  dot,
  listen,
  minus,
  soft,
  squared,
  times,
  transposeTimes,
} from '../../../../test/support.js';

export const norm = (a) => Math.sqrt(squared(a));
export const absoluteSum = (a) => dot(a, Array.from(a).map(Math.sign));
const clip = (entry, least, most) => Math.min(Math.max(entry, least), most);

/** Each g is the support function of an interval. `pair` gives a multiplier and a residual that agree. */
const COUPLINGS = {
  equality: { make: zeroSet, least: -Infinity, most: Infinity, pair: (draw) => [draw, 0] },
  orthant: {
    make: () => box({ lower: 0 }),
    least: -Infinity,
    most: 0,
    pair: (draw) => (draw < 0 ? [draw, 0] : [0, draw]),
  },
  l1: {
    make: l1Norm,
    least: -1,
    most: 1,
    pair: (draw) => (Math.abs(draw) < 1 ? [draw, 0] : [Math.sign(draw), draw]),
  },
};

function largestSingularValue(A) {
  let x = A[0].map(() => 1);
  for (let step = 0; step < 500; step++) {
    const length = norm(x);
    x = transposeTimes(A, times(A, x)).map((entry) => entry / length);
  }
  return Math.sqrt(norm(x));
}

export function planted(kind, { rows = 8, columns = 16, ridge = 0, lambda = 1, scale = 1 } = {}) {
  const random = seededRandom(7);
  const { make, least, most, pair } = COUPLINGS[kind];
  const pairs = Array.from({ length: rows }, () => pair(random.normal()));
  const y = pairs.map(([multiplier]) => multiplier);
  const x = Array.from({ length: columns }, (_, k) => (k < 3 ? (-1) ** k * (1 + k / 2) : 0));
  const A = y.map(() => x.map(() => (scale * random.normal()) / Math.sqrt(rows)));
  const slope = x.map((at) => ridge * at + lambda * (Math.sign(at) || random.uniform() - 0.5));
  // Shift each column along y until -A'y is that subgradient.
  const shifts = transposeTimes(A, y).map((pull, j) => (-slope[j] - pull) / squared(y));
  A.forEach((row, i) => shifts.forEach((shift, j) => (row[j] += shift * y[i])));
  const c = times(A, x).map((entry, i) => entry - pairs[i][1]);
  const bound = (1 + 1e-9) * largestSingularValue(A);
  const stored = toOperator(A, 'A');
  const operator = {
    rows,
    columns,
    normBound: bound,
    apply: (v, out) => stored.apply(v, out),
    applyTranspose: (v, out) => stored.applyTranspose(v, out),
  };
  const terms = [
    { function: make(), operator, offset: c },
    ...(lambda > 0 ? [l1Norm(lambda)] : []),
    ...(ridge > 0 ? [squaredNorm(ridge)] : []),
  ];
  const residual = (v) => minus(times(A, v), c);
  const f = (v) => lambda * absoluteSum(v) + (ridge * squared(v)) / 2;
  const objective = (v) => f(v) + (kind === 'l1' ? absoluteSum(residual(v)) : 0);
  const weightOf = (weights, i) => weights[i % weights.length];
  const multiplierAt = (v, beta, weights = [1]) =>
    residual(v).map((entry, i) => clip(entry / (beta * weightOf(weights, i)), least, most));
  const weighted = (v, weights) =>
    v.reduce((sum, at, i) => sum + weightOf(weights, i) * at * at, 0);
  return {
    ...{ A, c, x, y, f, objective, residual, multiplierAt },
    problem: createProblem({ terms }),
    optimum: objective(x),
    L: bound ** 2,
    /** For 'l1', the largest |y|^2 / 2 over the domain of g*. */
    D: rows / 2,
    infeasibility: (v) => norm(multiplierAt(v, 1)),
    /** P_beta. */
    smoothedPrimal(v, beta, weights = [1]) {
      const u = multiplierAt(v, beta, weights);
      return f(v) + dot(u, residual(v)) - (beta * weighted(u, weights)) / 2;
    },
    /** D_gamma. */
    smoothedDual(u, gamma, weights = [1]) {
      const v = transposeTimes(A, u).map(
        (pull, j) => soft(-pull, lambda) / (ridge + gamma * weightOf(weights, j)),
      );
      return f(v) + dot(u, residual(v)) + (gamma * weighted(v, weights)) / 2;
    },
  };
}

/** A loop's first iterates, with k counted from 1. */
export function trace(config, problem, steps) {
  const solver = createSolver(config);
  const heard = listen(solver, 'smoothingStep');
  solver.solve(problem, { tolerance: { absolute: 1e-300, relative: 0 }, maxIterations: steps });
  if (heard.length !== steps) {
    throw new Error(`the run ended after ${heard.length} of ${steps} steps`);
  }
  return heard.map((step, index) => ({ ...step, k: index + 1 }));
}

/** The most by which a left side exceeds its right side, over every iterate's pairs. */
export const worstExcess = (steps, sides) =>
  Math.max(
    ...steps.flatMap((step, index) => sides(step, index).map(([left, right]) => left - right)),
  );

export const furthestApart = (first, second) =>
  Math.max(...first.map(({ x }, index) => norm(minus(x, second[index].x))));
