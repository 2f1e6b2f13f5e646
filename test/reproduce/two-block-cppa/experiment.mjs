// Stable principal component pursuit as Ma, Ni, Zhu and Yu pose it, with their stopping test (55).
import {
  box,
  createSolver,
  distance,
  dot,
  euclideanBall,
  l1Norm,
  norm2,
  nuclearNorm,
  seededRandom,
  separableSum,
  twoBlockProblem,
} from 'proxloop';

const NOISE = 1e-4;
const BETA = 0.01;

/** `ratio` is both the rank over n and the share of entries that are outliers. */
export function corrupted(n, ratio, seed) {
  const random = seededRandom(seed);
  const rank = Math.max(1, Math.round(n * ratio));
  const factor = () =>
    Array.from({ length: n }, () => Float64Array.from({ length: rank }, random.uniform));
  const [left, right] = [factor(), factor()];
  const L = Float64Array.from(left.flatMap((row) => right.map((column) => dot(row, column))));
  const S = new Float64Array(n * n);
  for (let placed = 0; placed < Math.round(n * n * ratio);) {
    const index = random.integer(n * n);
    placed += S[index] === 0 ? 1 : 0;
    S[index] = 1000 * random.uniform() - 500;
  }
  return { n, L, S, M: L.map((entry, at) => entry + S[at] + NOISE * random.normal()) };
}

/** The variable is Z, K, L, S, and the constraints are Z + L + S = M and K - L = 0. */
function pursuit({ n, M }) {
  const size = n * n;
  const pair = (...functions) =>
    separableSum(functions.map((outer) => ({ function: outer, dimension: size })));
  const B = {
    rows: 2 * size,
    columns: 2 * size,
    apply(x, out) {
      for (let at = 0; at < size; at++) {
        out[at] = x[at] + x[size + at];
        out[size + at] = -x[at];
      }
    },
    applyTranspose(y, out) {
      for (let at = 0; at < size; at++) {
        out[at] = y[at] - y[size + at];
        out[size + at] = y[at];
      }
    },
  };
  const c = new Float64Array(2 * size);
  c.set(M);
  const f = pair(euclideanBall(n * NOISE), box({ lower: 0 }));
  const g = pair(nuclearNorm({ rows: n, columns: n }), l1Norm(1 / Math.sqrt(n)));
  return twoBlockProblem({ f, g, A: 1, B, c });
}

/** The steps until (55) holds, and the relative errors of L and S then. */
export function separate(instance, preset) {
  const { M } = instance;
  const blocksOf = (vector) =>
    [0, 1, 2, 3].map((at) => vector.subarray(at * M.length, (at + 1) * M.length));
  const start = new Float64Array(4 * M.length);
  for (const block of blocksOf(start).slice(1, 3)) {
    block.set(M.map((entry) => -entry));
  }
  const solver = createSolver({ preset, metric: { beta: BETA, r: 2.618 * BETA, s: BETA } });
  const stop = new AbortController();
  let steps = 0;
  let outcome = { steps: Infinity, errorL: NaN, errorS: NaN };
  solver.on('saddleStep', ({ resolved }) => {
    steps++;
    const [Z, , L, S] = blocksOf(resolved.primal);
    const total = Z.map((entry, at) => entry + L[at] + S[at]);
    if (distance(total, M) < 1e-4 * norm2(M)) {
      const errorL = distance(L, instance.L) / norm2(instance.L);
      outcome = { steps, errorL, errorS: distance(S, instance.S) / norm2(instance.S) };
      stop.abort();
    }
  });
  solver.solve(pursuit(instance), { start, tolerance: 0, maxIterations: 500, signal: stop.signal });
  return outcome;
}
