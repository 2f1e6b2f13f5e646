// Judges an answer from the problem's triplets alone, with none of the library's arithmetic.

const ACCURACY = 1e-6;
const VERDICTS = ['solved', 'infeasible', 'unbounded'];

export const isNear = (objective, optimum) =>
  Math.abs(objective - optimum) <= ACCURACY * Math.max(1, Math.abs(optimum));

function product({ shape, rows, columns, values }, x) {
  const image = new Float64Array(shape[0]);
  for (let entry = 0; entry < values.length; entry++) {
    image[rows[entry]] += values[entry] * x[columns[entry]];
  }
  return image;
}

const largest = (values, measure) =>
  values.reduce((most, value, index) => Math.max(most, measure(value, index)), 0);

const violationOf = (values, lower, upper) =>
  largest(values, (value, index) => Math.max(lower[index] - value, value - upper[index]));

/** The objective at `x` in the file's own sense, and the worst violation of a row or bound. */
function evaluate({ data, sense }, x) {
  const { P, q, constant, A, lower, upper, xLower, xUpper } = data;
  const curvature = P ? product(P, x) : new Float64Array(x.length);
  const image = product(A, x);
  const value = x.reduce((sum, entry, index) => sum + entry * (q[index] + curvature[index] / 2), 0);
  const violation = Math.max(violationOf(image, lower, upper), violationOf(x, xLower, xUpper));
  const size = Math.max(largest(x, Math.abs), largest(image, Math.abs));
  return {
    objective: (sense === 'maximize' ? -1 : 1) * (value + constant),
    violation,
    feasible: violation <= ACCURACY * (1 + size),
  };
}

function scorePoint(problem, x) {
  const isVector = Array.isArray(x) || x instanceof Float64Array;
  if (!isVector || x.length !== problem.data.q.length || !x.every(Number.isFinite)) {
    return { outcome: 'wrong', message: `x is not ${problem.data.q.length} finite numbers` };
  }
  const { feasible, ...figures } = evaluate(problem, x);
  if (!feasible) {
    return { ...figures, outcome: 'wrong', message: 'x is not feasible' };
  }
  if (!isNear(figures.objective, problem.optimum ?? figures.objective)) {
    return { ...figures, outcome: 'wrong', message: `the optimum is ${problem.optimum}` };
  }
  return { ...figures, outcome: 'solved' };
}

/**
 * The `outcome` is `solved`; `wrong`, for a verdict that the checks contradict; or `unsolved`.
 *
 * @param problem - An MPS file as read, with its `optimum` if known.
 * @param expected - The status that counts as solving the problem.
 */
export function score(problem, { status, x }, expected = 'solved') {
  if (status === expected) {
    return status === 'solved' ? scorePoint(problem, x) : { outcome: 'solved' };
  }
  const truthIsKnown = expected !== 'solved' || problem.optimum !== undefined;
  return { outcome: truthIsKnown && VERDICTS.includes(status) ? 'wrong' : 'unsolved' };
}
