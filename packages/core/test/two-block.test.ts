import { box, createSolver, l1Norm, squaredNorm, twoBlockProblem } from 'proxloop';
import { expect, test } from 'vitest';

// min |x| + y^2 / 2 with 2x + y - 3 >= 0. The multiplier -1/2 gives y = 1/2, and so x = 5/4.
const input = { f: l1Norm(), h: squaredNorm(), A: 2, B: [[1]], c: [3] };

test.for(['two-block-cppa', 'apgm', 'chambolle-pock', 'admm'])(
  '%s reads a problem in two blocks, with or without a set',
  (preset) => {
    for (const K of [undefined, box({ lower: 0 })]) {
      const problem = twoBlockProblem({ ...input, K });
      const result = createSolver({ preset }).solve(problem, { tolerance: 1e-4 });
      expect(result.status).toBe('solved');
      expect([...result.x, ...result.y]).toEqual(
        [1.25, 0.5, -0.5].map((v) => expect.closeTo(v, 2)),
      );
    }
  },
);

test.for([
  [{ A: [[1], [2]] }, /^A: expected 1 rows/],
  [{ A: 0 }, /^A: /],
  [{ c: [1, 2] }, /^c: /],
  [{ h: l1Norm() }, /^h: .*gradient/],
  [{ g: l1Norm([1, 2]) }, /^g: .*1 variables/],
])('blocks that do not fit are named, case %#', ([change, message]) => {
  expect(() => twoBlockProblem({ ...input, ...change })).toThrow(message);
});
