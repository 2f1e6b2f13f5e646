// What composition costs: a whole `solve` against a plain loop that takes the same steps.
import { createSolver, DenseMatrix, distance, lasso, norm2, normInf, seededRandom } from 'proxloop';
import { plainDefbal, plainFista } from './plain-loops.mjs';
import { figure, formatTable } from './table.mjs';
import { bestSecondsInTurns } from './timing.mjs';

const LARGE = 1000;
const TINY = 10;
/** Short columns suit DEFBAL's penalty badly, so that it takes enough steps to dwarf its set-up. */
const TINY_COLUMN_LENGTH = 0.03;
const TARGET_OVERHEAD = 0.15;
const OPTIONS = { tolerance: 1e-6 };
/** The loops round differently, but one step more or fewer moves the iterate by more than this. */
const SAME_ITERATE = 1e-11;

export const METHODS = [
  { preset: 'fista', plain: plainFista, stepsOf: ({ outer }) => outer },
  { preset: 'defbal', plain: plainDefbal, stepsOf: ({ inner }) => inner },
];

/** A square design with columns of about this length, and a lambda that leaves many weights. */
export function lassoData(size, columnLength = 1) {
  const random = seededRandom(1);
  const deviation = columnLength / Math.sqrt(size);
  const values = new Float64Array(size * size).map(() => deviation * random.normal());
  const X = new DenseMatrix(size, size, values);
  const y = new Float64Array(size).map(() => random.normal());
  const correlation = new Float64Array(size);
  X.applyTranspose(y, correlation);
  return { X, y, lambda: 0.05 * normInf(correlation) };
}

/**
 * Compares the loops at the framework's last outer step. A result cannot serve, since the point
 * that it certifies is one prox further on; with no tolerance, events hold the iterates themselves.
 */
function checkSameIterate({ preset, plain, stepsOf }, data, outer) {
  const options = { tolerance: 0, maxIterations: outer };
  const last = [...createSolver({ preset }).iterate(lasso(data), options)].at(-1);
  const steps = stepsOf({ outer: last.iteration, inner: last.innerIterations });
  const difference = distance(last.x, plain(data, steps)) / norm2(last.x);
  if (!(difference <= SAME_ITERATE)) {
    throw new Error(
      `After ${steps} steps '${preset}' is a relative ${difference} from its plain loop, so their times cannot be compared.`,
    );
  }
}

/** The two pieces of work to time, once they are shown to take the same steps. */
export function matchedPair(method, data) {
  const solver = createSolver({ preset: method.preset });
  const problem = lasso(data);
  const { status, iterations } = solver.solve(problem, OPTIONS);
  if (status !== 'solved') {
    throw new Error(`'${method.preset}' ended as ${status}.`);
  }
  checkSameIterate(method, data, iterations.outer);
  const steps = method.stepsOf(iterations);
  return { steps, works: [() => method.plain(data, steps), () => solver.solve(problem, OPTIONS)] };
}

function largeRow(method, data) {
  const { steps, works } = matchedPair(method, data);
  const [plain, composed] = bestSecondsInTurns(works);
  const overhead = composed / plain - 1;
  return [
    method.preset,
    steps,
    figure(1000 * plain),
    figure(1000 * composed),
    `${(100 * overhead).toFixed(1)}%`,
    `${100 * TARGET_OVERHEAD}%, ${overhead <= TARGET_OVERHEAD ? 'met' : 'MISSED'}`,
  ];
}

function tinyRow(method, data) {
  const { steps, works } = matchedPair(method, data);
  const [plain, composed] = bestSecondsInTurns(works).map((seconds) => (1e6 * seconds) / steps);
  return [method.preset, steps, ...[plain, composed, composed - plain].map(figure)];
}

export function run() {
  const large = lassoData(LARGE);
  const tiny = lassoData(TINY, TINY_COLUMN_LENGTH);
  console.log('A dense lasso; wall-clock time, warm, in turns. Both reach the same iterate.\n');
  console.log(
    formatTable(
      [`n = ${LARGE}`, 'Steps', 'Plain loop, ms', 'Framework, ms', 'Overhead', 'Target'],
      METHODS.map((method) => largeRow(method, large)),
    ),
  );
  console.log(
    formatTable(
      [`n = ${TINY}`, 'Steps', 'Plain loop, µs a step', 'Framework, µs a step', 'Difference'],
      METHODS.map((method) => tinyRow(method, tiny)),
    ),
  );
}
