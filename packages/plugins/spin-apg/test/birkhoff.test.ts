// The polytope and its models, judged by going through all permutations.
import {
  birkhoffPolytope,
  birkhoffQp,
  createSolver,
  qapRelaxation,
  roundToBirkhoff,
  seededRandom,
} from 'proxloop';
import { assertPassed, checkFunction } from 'proxloop/testkit';
import { describe, expect, test } from 'vitest';
import { dot, largest, minus } from '../../../../test/support.js';
import {
  imbalance,
  infeasibility,
  permutations,
  plantedProgram,
  product,
  rowsOf,
  table,
  valueOf,
} from './support.js';

const random = seededRandom(7);
const drawn = (size, spread = 1) => table(size, () => spread * random.normal());
const symmetric = (rows) => table(rows.length, (i, j) => rows[i][j] + rows[j][i]);
const vertexOf = (p) => table(p.length, (i, j) => Number(p[i] === j)).flat();
const vertices = (size) => permutations(size).map(vertexOf);
const absoluteSum = (entries) => dot(entries, entries.map(Math.sign));

describe('the polytope', () => {
  test.for([0, 0.01, 0.4, 1e6])('rounding entries of size %f moves within its bound', (spread) => {
    const x = drawn(5, spread).flat().map(Math.abs);
    const rounded = roundToBirkhoff(x);
    expect(infeasibility(rounded)).toBeLessThan(1e-15);
    expect(absoluteSum(minus(rounded, x))).toBeLessThanOrEqual(2 * absoluteSum(imbalance(x)));
  });

  test('rounding keeps a vertex, mends negative entries, and needs a square', () => {
    expect([...roundToBirkhoff([0, 1, 1, 0])]).toEqual([0, 1, 1, 0]);
    expect([...roundToBirkhoff([-1, 2, 0, -3])]).toEqual([0, 1, 1, 0]);
    expect(() => roundToBirkhoff([1, 2, 3])).toThrow(/square/);
  });

  test.for([0.01, 1, 30, 1e6])('at size %f, no vertex is nearer than the projection', (spread) => {
    for (const size of [1, 2, 3, 4, 5]) {
      const target = Float64Array.from(drawn(size, spread).flat());
      const x = new Float64Array(size * size);
      birkhoffPolytope(size).prox(target, 1, x);
      expect(infeasibility(x)).toBeLessThanOrEqual(1e-12);
      const angles = vertices(size).map((vertex) => dot(minus(target, x), minus(vertex, x)));
      expect(Math.max(...angles)).toBeLessThan(1e-12 * (1 + spread) ** 2);
    }
  });

  test('it, its dual and the quadratics pass the testkit', () => {
    const dual = birkhoffPolytope(3).smoothProxDual();
    dual.pose(Float64Array.from(drawn(3).flat()), 1);
    const quadratics = [
      birkhoffQp(plantedProgram().data),
      qapRelaxation({ A: symmetric(drawn(4)), B: drawn(4) }),
    ].map(({ terms }) => terms[0].function);
    for (const subject of [birkhoffPolytope(3), dual.objective, ...quadratics]) {
      assertPassed(checkFunction(subject));
    }
  });
});

describe('birkhoffQp', () => {
  const { data, optimum, objectiveAt } = plantedProgram();

  test.for([0, 1, 3, 10, undefined])('after %s steps it is feasible, with a true gap', (limit) => {
    const options = { maxIterations: limit, start: drawn(5, 3).flat() };
    const { x, objective, residuals, status } = createSolver().solve(birkhoffQp(data), options);
    expect(status).toBe(limit === undefined ? 'solved' : 'iteration-limit');
    expect(infeasibility(x)).toBeLessThan(1e-14);
    expect(objective).toBeCloseTo(objectiveAt(x), 11);
    expect(objective - residuals.gap).toBeLessThanOrEqual(optimum + 1e-12);
    const curved = product(product(data.left, rowsOf(x)), data.right).flat();
    const gradient = data.linear.flat().map((entry, k) => entry + 2 * curved[k]);
    const falls = vertices(5).map((vertex) => dot(gradient, minus(x, vertex)));
    expect(residuals.gap).toBeCloseTo(Math.max(...falls), 11);
  });

  test.for([1e-8, 1, 1e9])('with no curvature and costs of %f it finds the assignment', (size) => {
    const linear = drawn(6, size);
    const problem = birkhoffQp({ left: drawn(6, 0), right: drawn(6, 0), linear });
    const tolerance = { absolute: 0, relative: 1e-9 };
    const { objective, status } = createSolver().solve(problem, { tolerance });
    expect(status).toBe('solved');
    const least = Math.min(...vertices(6).map((vertex) => dot(vertex, linear.flat())));
    expect(objective / least).toBeCloseTo(1, 8);
  });

  test('one factor may have a skew part, or curve downwards across the polytope', () => {
    const skew = drawn(5);
    const left = table(5, (i, j) => data.left[i][j] + skew[i][j] - skew[j][i] - 40);
    const given = { ...data, left };
    const copy = structuredClone(given);
    const { x, objective, status } = createSolver({ preset: 'spin-apg' }).solve(birkhoffQp(given));
    expect(status).toBe('solved');
    expect(objective).toBeCloseTo(valueOf(given)(x), 9);
    expect(given).toEqual(copy);
  });

  test('a non-convex one is refused by spin-apg, and otherwise claims no gap', () => {
    const problem = birkhoffQp({ ...data, left: table(5, (i, j) => -data.left[i][j]) });
    expect(() => createSolver({ preset: 'spin-apg' }).solve(problem)).toThrow(/non-convex/);
    const { caveats, residuals } = createSolver().solve(problem);
    expect(caveats.join()).toMatch(/stationary point/);
    expect(residuals.gap).toBeUndefined();
  });

  test.for([
    [{ left: [[1, 2]] }, /left.*square/],
    [{ right: [[1]] }, /right.*5 by 5/],
    [{ linear: table(5, () => NaN) }, /linear.*NaN/],
    [{ left: drawn(5), right: drawn(5) }, /at least one to be symmetric/],
    [{ left: drawn(5, 1e200), right: drawn(5, 1e200) }, /overflows/],
    [{ lienar: 0 }, /linear/],
  ])('bad input %# is refused with its cause', ([change, cause]) => {
    expect(() => birkhoffQp({ ...data, ...change })).toThrow(cause);
  });
});

describe('qapRelaxation', () => {
  test.for([1, 2, 3, 4, 5, 6])('of order %i is exact at vertices, and bounds them all', (size) => {
    const pair = [symmetric(drawn(size)), drawn(size)];
    const [A, B] = size % 2 ? pair : pair.toReversed();
    const linear = drawn(size);
    const problem = qapRelaxation({ A, B, linear });
    const costs = permutations(size).map((p) => {
      const quadratic = dot(A.flat(), table(size, (i, j) => B[p[i]][p[j]]).flat());
      return quadratic + dot(linear.flat(), vertexOf(p));
    });
    const values = vertices(size).map((x) => problem.terms[0].function.value(Float64Array.from(x)));
    expect(largest(minus(values, costs))).toBeLessThan(1e-11);

    const solver = createSolver();
    const result = solver.solve(problem);
    expect(result.status).toBe('solved');
    expect(problem.lowerBound(result.x)).toBeCloseTo(result.objective, 3);
    const iterates = [...solver.iterate(problem)].map(({ x }) => x);
    for (const x of [...iterates, result.x, drawn(size, 5).flat()]) {
      expect(problem.lowerBound(x)).toBeLessThanOrEqual(Math.min(...costs));
    }
  });

  test('two asymmetric matrices are refused', () => {
    expect(() => qapRelaxation({ A: drawn(3), B: drawn(3) })).toThrow(
      /A\[0\]\[1\] and B\[0\]\[1\]/,
    );
  });
});
