// Plain matrix arithmetic on rows, and a program whose answer was planted.
import { seededRandom } from '@proxloop/linalg';
import { dot, minus, transposeTimes } from '../../../../test/support.js';

export const table = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (__, j) => entry(i, j)));

export function rowsOf(x) {
  const size = Math.sqrt(x.length);
  return table(size, (i, j) => x[i * size + j]);
}

export const product = (left, right) => left.map((row) => transposeTimes(right, row));

/** The row sums and the column sums, less 1. */
export function imbalance(x) {
  const rows = rowsOf(x);
  const ones = rows.map(() => 1);
  return [...rows.map((row) => dot(row, ones) - 1), ...minus(transposeTimes(rows, ones), ones)];
}

export const infeasibility = (x) =>
  Math.max(...imbalance(x).map(Math.abs), ...Array.from(x, (entry) => -entry));

export function permutations(size) {
  return size === 0
    ? [[]]
    : permutations(size - 1).flatMap((shorter) =>
        Array.from({ length: size }, (_, place) => shorter.toSpliced(place, 0, size - 1)),
      );
}

export const valueOf =
  ({ left, right, linear }) =>
  (x) =>
    dot(x, product(product(left, rowsOf(x)), right).flat()) + dot(x, linear.flat());

/** The linear term is set so that the optimality conditions hold at a mix of two permutations. */
export function plantedProgram({ size = 5, seed = 1, ridge = 0.1 } = {}) {
  const random = seededRandom(seed);
  function definite() {
    const factor = table(size, () => random.normal());
    return table(size, (i, j) => dot(factor[i], factor[j]) / size + ridge * Number(i === j));
  }
  const [left, right] = [definite(), definite()];
  const solution = table(
    size,
    (i, j) => 0.7 * Number(i === j) + 0.3 * Number((i + 1) % size === j),
  );
  const curved = product(product(left, solution), right);
  const prices = Array.from({ length: 2 * size }, () => random.normal());
  const slack = table(size, (i, j) => (solution[i][j] > 0 ? 0 : 0.3 * random.uniform()));
  const linear = table(
    size,
    (i, j) => prices[i] + prices[size + j] + slack[i][j] - 2 * curved[i][j],
  );
  const data = { left, right, linear };
  const objectiveAt = valueOf(data);
  return { data, solution: solution.flat(), optimum: objectiveAt(solution.flat()), objectiveAt };
}
