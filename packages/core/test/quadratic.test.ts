import { box, createProblem, createSolver, l1Norm, leastSquares, logisticLoss, qp } from 'proxloop';
import { describe, expect, it } from 'vitest';

const TOLERANCE = { absolute: 1e-8, relative: 1e-9 };
const vectors = (parts = {}) =>
  Object.fromEntries(Object.entries(parts).map(([key, part]) => [key, Float64Array.from(part)]));

/** One run's judge, taking plain arrays. */
function judgeOf(data) {
  const judge = qp(data).judge();
  return (point, ray?) => judge({ ...vectors(point), ray: vectors(ray) }, TOLERANCE);
}

describe('the judge of a quadratic program', () => {
  // The minimum of (x - 2)^2 / 2 + (y - 2)^2 / 2 with x <= 1 and 2y <= 1.
  // prettier-ignore
  const corner = { P: [[1, 0], [0, 1]], q: [-2, -2], A: [[0, 2]], upper: [1], xUpper: [1, null] };

  it('derives z, and ignores a wrong one', () => {
    const verdict = judgeOf(corner)({ x: [1, 0.5], y: [0.75], z: [9, 9] });
    expect(verdict.status).toBe('solved');
    expect([...verdict.z]).toEqual([1, 0]);
    expect(verdict.objective).toBe(-2.375);
  });

  it('reports each residual of a wrong point', () => {
    const verdict = judgeOf(corner)({ x: [1, 0.75], y: [0.5] });
    expect(verdict.status).toBeUndefined();
    expect(verdict.residuals).toEqual({ primal: 0.5, dual: 0.25, gap: 0.4375 });
  });

  it('needs no y where the rows are idle', () => {
    expect(judgeOf({ ...corner, upper: [9] })({ x: [1, 2] }).status).toBe('solved');
    expect(judgeOf(corner)({ x: [1, 0.5] }).status).toBeUndefined();
  });

  it('keeps the l1 term out of z', () => {
    const judge = judgeOf({ q: [0.5, 1], l1: 2, xLower: [null, 3] });
    expect(judge({ x: [0, 3] })).toMatchObject({ status: 'solved', z: Float64Array.of(0, -3) });
    expect(judge({ x: [1e-3, 3] }).status).toBeUndefined();
  });

  it('lets no huge bound, variable or multiplier excuse a wrong answer', () => {
    // prettier-ignore
    const rows = { A: [[1, 0], [0, 1]], lower: [1, 1e15], upper: [1e19, 1e15] };
    expect(judgeOf({ q: [0, 0], ...rows })({ x: [0.999, 1e15] }).feasible).toBe(false);
    // prettier-ignore
    const fixed = { P: [[0, 0], [0, 1]], q: [0, -1], A: [[1, 0]], lower: 0, upper: 0 };
    const judge = judgeOf({ ...fixed, xLower: [0, null], xUpper: [0, null] });
    expect(judge({ x: [0, 1.001], y: [1e15] }).status).toBeUndefined();
    expect(judge({ x: [0, 1], y: [1e15] }).status).toBe('solved');
  });

  it('grants nothing to a point that is not finite', () => {
    expect(judgeOf(corner)({ x: [NaN, 0.5], y: [0.75] }).excess).toBe(Infinity);
  });
});

describe("the judge's proofs", () => {
  const crossing = { q: [0], A: [[1], [1]], lower: [null, 2], upper: [1, null] };

  it('find a ray in the motion between two steps', () => {
    const judge = judgeOf(crossing);
    expect(judge({ x: [1.5], y: [7, -3] }).status).toBeUndefined();
    const { status, ray } = judge({ x: [1.5], y: [9, -5] });
    expect(status).toBe('infeasible');
    expect([...ray.y]).toEqual([1, -1]);
  });

  it('refuse a ray that is only close, or that presses on an infinite bound', () => {
    expect(judgeOf(crossing)({ x: [0] }, { y: [1, -1.000001] }).status).toBeUndefined();
    expect(judgeOf(crossing)({ x: [0] }, { y: [-1, 1] }).status).toBeUndefined();
  });

  it('refuse near-rays of programs whose solution is merely far away', () => {
    const far = judgeOf({ q: [0], A: [[1e-14]], lower: 1 });
    expect(far({ x: [0] }, { y: [-1] }).status).toBeUndefined();
    const flat = judgeOf({ P: [[1e-14]], q: [-1] });
    expect(flat({ x: [0] }, { x: [1] }).status).toBeUndefined();
  });

  it('do not call bounds that cross by rounding infeasible', () => {
    const judge = judgeOf({ ...crossing, lower: [null, 0.1 + 0.2], upper: [0.3, null] });
    expect(judge({ x: [5] }, { y: [1, -1] }).status).toBeUndefined();
  });

  it('call a program unbounded only once they have seen a feasible point, and return it', () => {
    const judge = judgeOf({ q: [-1, 0], A: [[0, 1]], lower: 1 });
    expect(judge({ x: [0, 0] }, { x: [1, 0] }).status).toBeUndefined();
    expect(judge({ x: [0, 2] })).toMatchObject({ status: 'unbounded', x: Float64Array.of(0, 2) });
  });

  it('count the l1 term against a direction of descent', () => {
    expect(judgeOf({ q: [-1], l1: 2 })({ x: [1] }, { x: [1] }).status).toBeUndefined();
    expect(judgeOf({ q: [-1], l1: 0.5 })({ x: [1] }, { x: [1] }).status).toBe('unbounded');
  });
});

describe('the quadratic form', () => {
  const solver = createSolver({ preset: 'interior-point' });

  it('reads a sum of terms, and returns the multipliers of the nonsmooth ones', () => {
    // |x - (3, 1.5)|^2 / 2 + |x|_1 / 2, with x0 + x1 - 1 <= 1.
    const terms = [
      // prettier-ignore
      leastSquares([[1, 0], [0, 1]], [3, 1.5]),
      l1Norm(0.5),
      { function: box({ upper: 1 }), operator: [[1, 1]], offset: [1] },
    ];
    const problem = createProblem({ terms });
    const result = solver.solve(problem);
    expect(result.status).toBe('solved');
    expect([...result.x, ...result.y]).toEqual([1.75, 0.25, 0.75].map((v) => expect.closeTo(v, 7)));
    expect(result.objective).toBeCloseTo(1.25 ** 2 + 1, 7);
    expect(solver.solve(problem, { start: result }).status).toBe('solved');
  });

  it('names the term that it cannot read', () => {
    const problem = createProblem({ terms: [logisticLoss([1, -1])] });
    expect(() => solver.solve(problem)).toThrow(/logistic.* is not made of quadratic/);
  });
});
