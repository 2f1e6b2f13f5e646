import { box, createProblem, l1Norm, seededRandom } from 'proxloop';
import { dot } from '../../../../test/support.js';

export const linear = (cost) => ({
  name: 'linear cost',
  lipschitz: 0,
  value: (x) => dot(cost, x),
  gradient: (_, out) => out.set(cost),
});

/** <c, x> + rho |x - a|_1 on the cube [-1, 1]^size, whose path and optimum have closed forms. */
export function cubeProblem(size, seed, rho = 0.5) {
  const random = seededRandom(seed);
  const c = Array.from({ length: size }, () => random.normal());
  const a = c.map(() => random.uniform() - 0.5);
  const terms = [linear(c), { function: l1Norm(rho), offset: a }, box({ lower: -1, upper: 1 })];
  const solution = c.map((cost, i) => (Math.abs(cost) > rho ? -Math.sign(cost) : a[i]));
  const optimum = solution.reduce((sum, x, i) => sum + c[i] * x + rho * Math.abs(x - a[i]), 0);
  return { problem: createProblem({ terms }), c, a, rho, solution, optimum };
}

export function symmetric(size, entry) {
  const rows = Array.from({ length: size }, () => new Array(size).fill(0));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      rows[i][j] = rows[j][i] = entry(i, j);
    }
  }
  return rows;
}

export const cycle = (size) => symmetric(size, (i, j) => Number(i - j === 1 || i - j === size - 1));

export const CYCLE_OPTIMUM = -2.5 * (1 + Math.cos(Math.PI / 5));
