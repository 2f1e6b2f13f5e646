// How the method and its swaps fare on the small programs of Maros and Meszaros.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSolver, qp, readMps } from 'proxloop';

const MOST_INNER_STEPS = 200_000;

/** The most rows plus columns, and the configuration. */
const RUNS = [
  [3000, { preset: 'pd-pmm' }],
  [3000, { preset: 'piqp' }],
  [1000, { preset: 'pd-pmm' }],
  [1000, { preset: 'piqp' }],
  [1000, { preset: 'pd-pmm', inner: 'mehrotra' }],
  [1000, { preset: 'piqp', inner: 'ssn-active-set' }],
  [1000, { preset: 'pd-pmm', inner: { inner: 'minres-block-preconditioner' } }],
  [1000, { preset: 'pd-pmm-printed' }],
];

export function survey(folder, size, config) {
  const read = (file) => readFileSync(join(folder, 'maros-meszaros', file));
  const [, ...lines] = String(read('optimal.csv')).trim().split(/\r?\n/);
  const programs = lines
    .map((line) => line.split(','))
    .filter(([, , rows, columns]) => Number(rows) + Number(columns) <= size);
  const logarithms = programs.flatMap(([, file, , , , optimum]) => {
    const problem = qp(readMps(read(file), { file }).data);
    const result = createSolver(config).solve(problem, { maxInnerIterations: MOST_INNER_STEPS });
    const right = Math.abs(result.objective - optimum) <= 1e-6 * Math.max(1, Math.abs(optimum));
    return result.status === 'solved' && right ? [Math.log(result.evaluations.factorization)] : [];
  });
  const mean = logarithms.reduce((sum, entry) => sum + entry, 0) / logarithms.length;
  return {
    configuration: JSON.stringify(config),
    size,
    solved: `${logarithms.length} of ${programs.length}`,
    factorisations: Math.round(Math.exp(mean)),
  };
}

export function printSurvey(folder) {
  if (!folder) {
    throw new Error('Set PROXLOOP_DATA to the folder that holds maros-meszaros/.');
  }
  console.log('\nMaros-Meszaros. Factorisations are a geometric mean over the solved programs.');
  console.table(RUNS.map(([size, config]) => survey(folder, size, config)));
}
