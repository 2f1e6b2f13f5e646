// Planted programs, plain slow versions, and a way to watch the inner solver.
import { activeSetPmm, createSolver, definePlugin, qp, seededRandom } from 'proxloop';
import { dot, minus, soft, squared, times, transposeTimes } from '../../../../test/support.js';

export const clip = (value, lower, upper) => Math.max(lower, Math.min(upper, value));

/** A program with l1 weights, bounds and every kind of row, made from its solution. */
export function planted(seed, { columns = 12, rows = 5, rank = columns } = {}) {
  const random = seededRandom(seed);
  const draw = (length) => Array.from({ length }, () => random.normal() / Math.sqrt(columns));
  const positive = () => 0.2 + random.uniform();
  const root = Array.from({ length: columns }, () => draw(rank));
  const P = root.map((row) => times(root, row));
  const A = Array.from({ length: rows }, () => draw(columns));
  // Variables are in turn zero, at an upper bound, negative, free and unweighted, at a lower bound.
  const x = P.map((_, k) => [0, 1, -1, 1, -1][k % 5] * positive());
  const z = P.map((_, k) => [0, 1, 0, 0, -1][k % 5] * positive());
  const l1 = P.map((_, k) => (k % 5 === 3 ? 0 : positive()));
  const xLower = x.map((value, k) => [-1, -Infinity, -3, -Infinity, value][k % 5]);
  const xUpper = x.map((value, k) => [1, value, Infinity, Infinity, 2][k % 5]);
  // Rows are in turn equations, at an upper limit, slack, at a lower limit.
  const y = A.map((_, k) => [random.normal(), positive(), 0, -positive()][k % 4]);
  const lower = times(A, x).map((value, k) => value - [0, Infinity, 1, 0][k % 4]);
  const upper = times(A, x).map((value, k) => value + [0, 0, 1, 2][k % 4]);
  const slopes = x.map((value, k) => l1[k] * (Math.sign(value) || random.uniform() - 0.5));
  const coupling = transposeTimes(A, y);
  const q = times(P, x).map((value, k) => -value - coupling[k] - z[k] - slopes[k]);
  const optimum = dot(x, times(P, x)) / 2 + dot(q, x) + dot(slopes, x);
  return { data: { P, q, A, lower, upper, xLower, xUpper, l1 }, solution: { x, y, z }, optimum };
}

/** The multipliers that x implies in a subproblem, and the smooth gradient and the value there. */
export function lagrangianAt(data, { centre, rho, delta }, x) {
  const imply = (values, old, lower, upper) =>
    Array.from(values, (value, k) => {
      const shifted = value + delta * old[k];
      return (shifted - clip(shifted, lower[k], upper[k])) / delta;
    });
  const y = imply(times(data.A, x), centre.y, data.lower, data.upper);
  const z = imply(x, centre.z, data.xLower, data.xUpper);
  const move = minus(x, centre.x);
  const curvature = times(data.P, x);
  const coupling = transposeTimes(data.A, y);
  const gradient = data.q.map(
    (cost, k) => cost + curvature[k] + coupling[k] + z[k] + rho * move[k],
  );
  const penalties = rho * squared(move) + delta * (squared(y) + squared(z));
  const linear = dot(data.q, x) + dot(data.l1, x.map(Math.abs));
  return { x, y, z, gradient, value: (dot(x, curvature) + penalties) / 2 + linear };
}

/** The exact proximal step, by plain proximal gradient. Only for large rho and delta. */
export function exactStep(data, subproblem) {
  const trace = data.P.reduce((sum, row, k) => sum + row[k], 0);
  const step = 1 / (trace + subproblem.rho + (1 + squared(data.A.flat())) / subproblem.delta);
  let point = lagrangianAt(data, subproblem, subproblem.centre.x);
  for (let moved = Infinity; moved > 1e-26;) {
    const { x, gradient } = point;
    const next = x.map((value, k) => soft(value - step * gradient[k], step * data.l1[k]));
    moved = squared(minus(next, x));
    point = lagrangianAt(data, subproblem, next);
  }
  return point;
}

export function distanceInR(first, second, tau) {
  const part = (name) => squared(minus(first[name], second[name]));
  return Math.sqrt(tau * part('x') + part('y') + part('z'));
}

const copy = ({ x, y, z }) => ({ x: [...x], y: [...y], z: [...z] });

/** Solves in the problem's own units, and lists each subproblem with all its Newton iterates. */
export function watch(data, { inner, metric, stepSize, ...config } = {}, options = {}) {
  const subproblems = [];
  const original = activeSetPmm.parts.inner['ssn-active-set'];
  function* record(steps, { centre, rho, delta }) {
    const iterates = [];
    subproblems.push({ centre: copy(centre), rho, delta, iterates });
    for (let next = steps.next(); ; next = steps.next()) {
      if (next.done) {
        return next.value;
      }
      if (next.value) {
        iterates.push({ ...copy(next.value), residual: next.value.measures.residual() });
      }
      yield next.value;
    }
  }
  function create(chosen, container) {
    const part = original.create(chosen, container);
    const start = (parts) => {
      const started = part.start(parts);
      return { iterate: (view, from) => record(started.iterate(view, from), view) };
    };
    return { ...part, start };
  }
  const plugin = definePlugin({
    name: 'watcher',
    parts: { inner: { watched: { ...original, create } } },
  });
  const whole = {
    preset: 'pd-pmm',
    ...config,
    inner: { ...inner, use: 'watched' },
    metric: { ...metric, equilibrate: false },
    stepSize: { warmStart: 'cold-start', ...stepSize },
  };
  const result = createSolver(whole, { plugins: [plugin] }).solve(qp(data), options);
  return { result, subproblems };
}
