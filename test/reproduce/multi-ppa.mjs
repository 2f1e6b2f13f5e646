// Table 1 and Figure 2 of Bai, Guo and Chang. The argument is the number of rows: theirs is 3000, and
// the columns and spikes keep their proportions.
import { recover, spikes } from './multi-ppa/experiment.mjs';

/** theta, iterations, relative error. */
const TABLE = [
  [-5, 886, 6.93e-2],
  [-2, 827, 6.92e-2],
  [-1, 844, 6.92e-2],
  [-0.5, 851, 6.92e-2],
  [0, 845, 6.92e-2],
  [0.2, 851, 6.92e-2],
  [0.5, 826, 6.91e-2],
  [1, 840, 6.91e-2],
  [2, 832, 6.91e-2],
  [5, 855, 6.91e-2],
  [10, 881, 6.92e-2],
];
const METHODS = ['rm-ppa', 'm-ppa', 'p-ppa', 'c-ppa'];

export function run([size = '450'] = []) {
  const rows = Number(size);
  if (!Number.isInteger(rows) || rows < 30) {
    throw new Error(`expected a number of rows, 30 or more, got '${size}'`);
  }
  const columns = Math.round((10 * rows) / 3);
  const shape = { rows, columns, count: Math.round(0.06 * rows), seed: 1 };
  const instance = spikes(shape);
  const table = TABLE.map(([theta, iterations, relativeError]) => {
    const { steps, error } = recover(instance, { preset: 'rm-ppa', metric: { theta } });
    const errors = { 'error, paper': relativeError, 'error, ours': Number(error.toPrecision(3)) };
    return { theta, 'steps, paper': iterations, 'steps, ours': steps, ...errors };
  });
  console.log(`Table 1: 3000 x 10000 in the paper, ${rows} x ${columns} here, rows orthonormal.`);
  console.table(table);
  const best = table.reduce((a, b) => (b['steps, ours'] < a['steps, ours'] ? b : a));
  console.log(`The best theta is 0.5 in the paper, and ${best.theta} here.`);
  const printed = recover(spikes({ ...shape, orthonormal: false }), { preset: 'rm-ppa' });
  console.log(`With rows only of unit length, as its text says: ${printed.steps} steps.\n`);

  console.log('Figure 2, with twice the columns. The paper: rm-ppa first, m-ppa close to p-ppa.');
  const comparison = [1, 2, 3].map((seed) => {
    const wide = spikes({ ...shape, columns: 2 * columns, seed });
    const counts = METHODS.map((preset) => [preset, recover(wide, { preset }).steps]);
    return { seed, ...Object.fromEntries(counts) };
  });
  console.table(comparison);
}
