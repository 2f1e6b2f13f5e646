// The sparse recovery experiment of Bai, Guo and Chang, with their stopping test (22).
import {
  axpy,
  basisPursuit,
  createSolver,
  distance,
  dot,
  norm2,
  scale,
  seededRandom,
  toOperator,
} from 'proxloop';

const ACCURACY = 1e-4;
export const MOST_STEPS = 5000;

/** Gaussian rows, orthonormal or only of unit length, and spikes of +-1 seen through noise. */
export function spikes({ rows, columns, count, seed, orthonormal = true }) {
  const random = seededRandom(seed);
  const matrix = [];
  while (matrix.length < rows) {
    const row = Float64Array.from({ length: columns }, random.normal);
    for (const earlier of orthonormal ? matrix : []) {
      axpy(-dot(row, earlier), earlier, row);
    }
    scale(1 / norm2(row), row);
    matrix.push(row);
  }
  const signal = new Float64Array(columns);
  for (let placed = 0; placed < count;) {
    const index = random.integer(columns);
    placed += signal[index] === 0 ? 1 : 0;
    signal[index] = Math.sign(random.normal());
  }
  const b = Float64Array.from(matrix, (row) => dot(row, signal) + 0.01 * random.normal());
  const dense = toOperator(matrix, 'A');
  const A = {
    rows,
    columns,
    normBound: orthonormal ? 1 : undefined,
    apply: (x, out) => dense.apply(x, out),
    applyTranspose: (y, out) => dense.applyTranspose(y, out),
  };
  return { A, b, signal };
}

/** The steps until (22) holds, and the relative error of the signal then. */
export function recover({ A, b, signal }, config) {
  const solver = createSolver(config);
  const stop = new AbortController();
  const image = new Float64Array(b.length);
  let steps = 0;
  let error = NaN;
  solver.on('saddleStep', ({ point, resolved, relaxation }) => {
    steps++;
    const moves = ['primal', 'multiplier'].map((key) => distance(point[key], resolved[key]));
    const size = Math.max(norm2(point.primal), norm2(point.multiplier), 1);
    if (relaxation * Math.max(...moves) > ACCURACY * size) {
      return;
    }
    const x = point.primal.map((entry, at) => entry + relaxation * (resolved.primal[at] - entry));
    A.apply(x, image);
    if (distance(image, b) <= ACCURACY * norm2(b)) {
      error = distance(x, signal) / norm2(signal);
      stop.abort();
    }
  });
  const options = { tolerance: 0, maxIterations: MOST_STEPS, signal: stop.signal };
  solver.solve(basisPursuit({ A, b }), options);
  return { steps: stop.signal.aborted ? steps : Infinity, error };
}
