import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { createProblem, createSolver, models, readProblem, robustPca } from 'proxloop';
import { expect, test } from 'vitest';
import { corrupted, separate } from '../../../../test/reproduce/two-block-cppa/experiment.mjs';
import { dot, largest, minus, squared } from '../../../../test/support.js';

const rowsOf = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, k) => [
    ...flat.slice(k * width, (k + 1) * width),
  ]);
const singularValues = (flat, width) =>
  new SingularValueDecomposition(new Matrix(rowsOf(flat, width)), { autoTranspose: true }).diagonal;
const sumOfSizes = (x) => dot(x, Array.from(x, Math.sign));
const wavy = Array.from({ length: 24 }, (_, k) => 3 * Math.sin(k * k) + 1);

test('with no method named it recovers the low rank and the outliers exactly', () => {
  const { L, S } = corrupted(30, 0.05, 1);
  const M = L.map((entry, k) => entry + S[k]);
  const result = createSolver().solve(robustPca({ M: rowsOf(M, 30) }), { tolerance: 1e-9 });
  expect(result.status).toBe('solved');
  expect(result.iterations.outer).toBeLessThan(200);
  expect(largest(minus(result.x, [...L, ...S]))).toBeLessThan(1e-4);
  expect(Array.from(result.x.subarray(900), Boolean)).toEqual(Array.from(S, Boolean));
});

test.for([
  [0, false],
  [0, true],
  [2, false],
  [2, true],
])('with noise %s and nonnegative %s, the multipliers prove the answer', ([noise, nonnegative]) => {
  const problem = robustPca({ M: rowsOf(wavy, 6), lambda: 0.5, noise, nonnegative });
  const result = createSolver().solve(problem, { tolerance: 1e-8 });
  const [L, S] = rowsOf(result.x, 24);
  const [Y, N = Y.map(() => 0)] = rowsOf(result.y, 24);
  const objective = sumOfSizes(singularValues(L, 6)) + 0.5 * sumOfSizes(S);
  const pull = Y.map((entry, k) => entry + N[k]);
  expect(Math.sqrt(squared(minus(minus(wavy, L), S)))).toBeLessThan(noise + 1e-6);
  expect(Math.min(...L) >= 0).toBe(nonnegative);
  expect(Math.max(largest(Y) - 0.5, ...N, singularValues(pull, 6)[0] - 1)).toBeLessThan(1e-12);
  expect(-dot(Y, wavy) - noise * Math.sqrt(squared(Y))).toBeCloseTo(objective, 5);
  expect(result.objective).toBeCloseTo(objective, 10);
  expect(createSolver().solve(problem, { start: result }).iterations.outer).toBe(0);

  const plainTerms = createProblem({ terms: problem.terms });
  const other = createSolver({ preset: 'chambolle-pock' }).solve(plainTerms, { tolerance: 1e-8 });
  expect(other.objective).toBeCloseTo(objective, 5);
});

test('a table and a problem file state the same problem', () => {
  const M = rowsOf(wavy, 6);
  const files = [M.join('\n'), JSON.stringify({ M, nonnegative: false })];
  const [fromTable, fromFile] = files.map((text) => {
    const { data } = readProblem(text, { model: 'robustPca' });
    return createSolver().solve(models.robustPca.build(data));
  });
  expect(fromTable.status).toBe('solved');
  expect(fromTable.x).toEqual(fromFile.x);
});

test.for([
  [{ M: [[1, NaN]] }, /^M/],
  [{ M: [[1]], noise: -1 }, /^noise/],
  [{ M: [[1]], lambda: -1 }, /^lambda/],
  [{ M: [[1]], nonnegative: 'yes' }, /^nonnegative/],
])('bad data is named: %j', ([input, message]) => {
  expect(() => robustPca(input)).toThrow(message);
});

test.for([
  ['two-block-cppa', 64, 6.13e-3],
  ['apgm', 78, 6.41e-3],
])("%s is within a quarter of the paper's row for n = 100", ([preset, steps, errorL]) => {
  const outcome = separate(corrupted(100, 0.03, 1), preset);
  expect(Math.abs(outcome.steps / steps - 1)).toBeLessThan(0.25);
  expect(Math.abs(outcome.errorL / errorL - 1)).toBeLessThan(0.25);
});
