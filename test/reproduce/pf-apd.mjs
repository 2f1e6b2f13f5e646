// The three experiments of Kong, "Complexity-optimal and parameter-free first-order methods for
// finding stationary points of composite optimization problems". Its rivals UPF, ANCF and AIPP are
// not in proxloop, so proximal gradient stands beside ours. The argument `full` runs the completion
// at the paper's size and budget, which takes several minutes.
import { completion, qsdp, recovery, solveTo } from './pf-apd/instances.mjs';

const PRESETS = ['pf-apd-practical', 'pf-apd', 'pf-apd-auto', 'proximal-gradient'];
const BUDGET = { maxIterations: 30_000, maxInnerIterations: 30_000 };

/** Table 6.1: m, M, and the gradients of APD and of the best of its three rivals. */
const TABLE = [
  [1e2, 1e4, 2.1e3, 1.3e4],
  [1e2, 1e5, 6.7e3, 3.3e4],
  [1e2, 1e6, 1.4e4, 4.4e4],
  [1e3, 1e7, 2.0e4, 4.4e4],
  [1e2, 1e7, 2.4e4, 5.0e4],
  [1e1, 1e7, 4.1e4, 4.4e4],
];

function gradientsOf(accuracy, instance) {
  const count = (preset) => {
    const { status, evaluations } = solveTo(accuracy, { preset }, instance, BUDGET);
    return status === 'solved' ? evaluations.gradient : `over ${evaluations.gradient}`;
  };
  return Object.fromEntries(PRESETS.map((preset) => [preset, count(preset)]));
}

function semidefinite() {
  const rows = TABLE.map(([lower, upper, paper, rival]) => ({
    m: lower,
    M: upper,
    "paper's APD": paper,
    'its best rival': rival,
    ...gradientsOf(1e-6, qsdp({ lower, upper })),
  }));
  console.log('Table 6.1, QP over the 20 x 20 spectraplex. Gradients:');
  console.table(rows);
  const near = rows.filter(
    (row) => Math.abs(Math.log2(row['pf-apd-practical'] / row["paper's APD"])) <= 1,
  );
  console.log(`pf-apd-practical is within a factor of 2 of the paper in ${near.length} of 6 rows.`);
}

function sparse() {
  console.log(
    '\nTable 6.2, sparse recovery. Paper: 730 to 55,000 gradients on five rating tables.',
  );
  console.log('Ours are made-up tables, so the counts are not comparable one for one:');
  console.table({
    '300 x 100': gradientsOf(1e-10, recovery({ rows: 300, columns: 100 })),
    '1429 x 900': gradientsOf(1e-10, recovery({ rows: 1429, columns: 900, density: 0.008 })),
  });
}

function lowRank(full) {
  // Halving each side halves the singular values, and so the weight on them.
  const [rows, columns, lambda, steps] = full ? [80, 120, 450, 10_000] : [40, 60, 225, 1000];
  const instance = completion({ rows, columns, lambda });
  const limits = { maxIterations: steps, maxInnerIterations: steps };
  const rowOf = (preset) => {
    const { x, objective, status } = solveTo(1e-10, { preset }, instance, limits);
    const error = Number(instance.errorOf(x).toFixed(3));
    return [preset, { error, objective: Number(objective.toPrecision(4)), status }];
  };
  console.log('\nTable 6.3, completion of 80 x 120 photographs in 10,000 steps.');
  console.log('Paper: relative errors of 0.034 to 0.079 for APD, 0.059 to 0.363 for its rivals.');
  console.log(`Ours, on a made-up ${rows} x ${columns} picture in ${steps} steps:`);
  console.table(Object.fromEntries(PRESETS.map(rowOf)));
}

export function run(options = []) {
  semidefinite();
  sparse();
  lowRank(options.includes('full'));
}
