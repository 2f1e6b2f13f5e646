// The failure rates on the Maros-Meszaros set, from section V of Schwan, Jiang, Kuhn and Jones,
// "PIQP: A proximal interior-point quadratic programming solver".
//
//   PROXLOOP_DATA=folder npm run reproduce -- piqp [PRESET ...]
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSolver, qp, readMps } from 'proxloop';

const TIME_LIMIT = 1000;
const ACCURACIES = {
  '1e-3, 1e-4': { absolute: 1e-3, relative: 1e-4 },
  '1e-8, 1e-9': { absolute: 1e-8, relative: 1e-9 },
};
/** The paper's percentages, of 138 problems, at those two accuracies. */
const PUBLISHED = {
  PIQP: [0, 0.72],
  OSQP: [4.35, 31.16],
  SCS: [4.35, 23.19],
  ProxQP: [12.32, 23.19],
  Gurobi: [6.52, 6.52],
  Mosek: [5.07, 10.14],
};

const rowOf = (rates) =>
  Object.fromEntries(Object.keys(ACCURACIES).map((name, k) => [name, `${rates[k].toFixed(2)}%`]));

function failuresOf(preset, paths) {
  const solver = createSolver({ preset });
  const failures = Object.keys(ACCURACIES).map(() => 0);
  for (const file of paths) {
    const problem = qp(readMps(readFileSync(file), { file }).data);
    Object.entries(ACCURACIES).forEach(([name, tolerance], place) => {
      const { status } = solver.solve(problem, { tolerance, timeLimit: TIME_LIMIT });
      if (status !== 'solved') {
        failures[place]++;
        console.log(`${preset} at ${name}: ${file} ends ${status}`);
      }
    });
  }
  return failures;
}

export function run(presets = []) {
  if (!process.env.PROXLOOP_DATA) {
    console.error('Set PROXLOOP_DATA to a folder that holds maros-meszaros/*.QPS, gzipped or not.');
    process.exitCode = 2;
    return;
  }
  const folder = join(process.env.PROXLOOP_DATA, 'maros-meszaros');
  const paths = readdirSync(folder)
    .filter((file) => /\.(qps|mps|sif)(\.gz)?$/i.test(file))
    .map((file) => join(folder, file));
  const rows = Object.entries(PUBLISHED).map(([name, rates]) => [`${name} (paper)`, rowOf(rates)]);
  for (const preset of presets.length > 0 ? presets : ['piqp', 'interior-point']) {
    const rates = failuresOf(preset, paths).map((count) => (100 * count) / paths.length);
    rows.push([`${preset} (ours)`, rowOf(rates)]);
  }
  console.log(
    `Failure rates by absolute and relative tolerance; ours on ${paths.length} problems:`,
  );
  console.table(Object.fromEntries(rows));
  console.log(
    "Ours are judged by the quadratic form's tests, which are stricter than the paper's.",
  );
}
