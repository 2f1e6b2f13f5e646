// One outer scheme under several inner solvers and criteria, changed by configuration alone.
import { readFileSync } from 'node:fs';
import { createSolver, lasso } from 'proxloop';

const file = new URL('data/sparse-signal.json', import.meta.url);
const { X, y, lambda } = JSON.parse(readFileSync(file, 'utf8'));
const problem = lasso({ X, y, lambda });

const swaps = {
  DEFBAL: {},
  'no momentum': { inner: 'proximal-gradient' },
  'L-BFGS': { inner: 'lbfgs' },
  'Newton, then CG': { inner: 'newton' },
  'summable errors': { criterion: { use: 'absolute', weighted: true } },
  'three sweeps': { criterion: { use: 'fixed-steps', steps: 3 } },
};

const rows = Object.entries(swaps).map(([name, swap]) => {
  const { status, iterations, caveats } = createSolver({ preset: 'defbal', ...swap }).solve(
    problem,
  );
  return [name, { status, ...iterations, proved: caveats.length === 0 }];
});
console.table(Object.fromEntries(rows));
