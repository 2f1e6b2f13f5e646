// Table 1 of Ma, Ni, Zhu and Yu. The argument is the number of seeds; theirs is 10.
import { createSolver, distance, norm2, robustPca } from 'proxloop';
import { corrupted, separate } from './two-block-cppa/experiment.mjs';

/** n, ratio, then the steps and the errors of L and S, for CPPA and for APGM. */
const TABLE = [
  [50, 0.02, [78, 1.32e-2, 2.7e-5], [65, 1.38e-2, 3.2e-5]],
  [100, 0.01, [52, 8.38e-3, 1.9e-5], [44, 8.41e-3, 2.5e-5]],
  [100, 0.02, [68, 6.77e-3, 2.3e-5], [72, 7.05e-3, 2.7e-5]],
  [100, 0.03, [64, 6.13e-3, 2.6e-5], [78, 6.41e-3, 3.2e-5]],
  [150, 0.02, [48, 4.61e-3, 2.4e-5], [63, 4.88e-3, 2.7e-5]],
  [200, 0.02, [43, 3.24e-3, 4.5e-5], [53, 3.66e-3, 2.5e-5]],
];

const cell = ([steps, errorL, errorS]) =>
  `${Math.round(steps)}, ${errorL.toExponential(2)}, ${errorS.toExponential(1)}`;

function averaged(instances, preset) {
  const runs = instances.map((instance) => separate(instance, preset));
  const mean = (key) => runs.reduce((sum, outcome) => sum + outcome[key], 0) / runs.length;
  return cell(['steps', 'errorL', 'errorS'].map(mean));
}

function solveFully({ n, M, L }) {
  const rows = Array.from({ length: n }, (_, row) => M.subarray(row * n, (row + 1) * n));
  const problem = robustPca({ M: rows, noise: n * 1e-4, nonnegative: true });
  const { status, iterations, x } = createSolver().solve(problem);
  const error = distance(x.subarray(0, n * n), L) / norm2(L);
  return `${status} in ${iterations.outer} steps, with an error of ${error.toExponential(1)} in L`;
}

export function run([count = '3'] = []) {
  const seeds = Number(count);
  if (!Number.isInteger(seeds) || seeds < 1) {
    throw new Error(`expected a number of seeds, 1 or more, got '${count}'`);
  }
  const table = TABLE.map(([n, ratio, cppa, apgm]) => {
    const instances = Array.from({ length: seeds }, (_, seed) => corrupted(n, ratio, seed + 1));
    return {
      n,
      ratio,
      'CPPA, paper': cell(cppa),
      'CPPA, ours': averaged(instances, 'two-block-cppa'),
      'APGM, paper': cell(apgm),
      'APGM, ours': averaged(instances, 'apgm'),
    };
  });
  console.log(`Steps to the paper's stop, and relative errors of L and S; means of ${seeds}:`);
  console.table(table);
  console.log('That stop watches one constraint only. At n = 100 and the ratio 0.02, the model');
  console.log(`robustPca is ${solveFully(corrupted(100, 0.02, 1))}.`);
}
