import { sqrtLasso } from 'proxloop';
import { planted } from './support.js';

// These methods converge as 1/k, so the tolerance is loose.
const slow = ['equality', 'l1'].map((kind) => {
  const { problem, x, optimum } = planted(kind, { rows: 4, columns: 5, ridge: 1 });
  return { name: `planted ${kind}`, problem, x, objective: optimum, tolerance: 1e-3 };
});

// |(w - 3, -4)| + 0.28 |w| is least where the misfit is (-7, -24) / 6.
const problem = sqrtLasso({ X: [[1], [0]], y: [3, 4], lambda: 0.28 });
const x = [3 - 7 / 6];

export default [
  ...slow,
  { name: 'square-root lasso', problem, x, objective: 25 / 6 + 0.28 * x[0], tolerance: 1e-3 },
];
