// Lists and loads the public test sets, which are not part of the repository. PROXLOOP_DATA names
// their folder. Without it every list is empty: use `describe.skipIf(!hasData)` around a test that
// is declared either way, so that it is reported as skipped.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readLibsvm, readMps, readTable } from '@proxloop/io';

const folder = process.env.PROXLOOP_DATA ?? '';

export const hasData = folder !== '';

export const dataPath = (collection: string, file: string) => join(folder, collection, file);

/** The rows of a reference table, whose cells hold no commas or quotes. */
export function referenceTable(collection: string, file: string): Record<string, string>[] {
  if (!hasData) {
    return [];
  }
  const lines = readFileSync(dataPath(collection, file), 'utf8').trim().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(header.map((name, k) => [name, cells[k]])));
}

const sizes = (row: Record<string, string>) => ({
  rows: Number(row.rows),
  columns: Number(row.columns),
  nonzeros: Number(row.nonzeros),
});

export const loadMps = (collection: string, file: string) =>
  readMps(readFileSync(dataPath(collection, file)), { file });

export const loadLibsvm = (file: string) =>
  readLibsvm(readFileSync(dataPath('libsvm', file)), { file });

export const loadTable = (file: string) => readTable(readFileSync(dataPath('csv', file)), { file });

/** Programs with a known optimum. `qp(program.load().data)` states one. */
export function programs(collection: 'maros-meszaros' | 'netlib') {
  return referenceTable(collection, 'optimal.csv').map((row) => ({
    name: row.name,
    file: row.file,
    ...sizes(row),
    objective: Number(row.objective),
    load: () => loadMps(collection, row.file),
  }));
}

export function infeasiblePrograms() {
  const files = hasData ? readdirSync(join(folder, 'netlib-infeasible')).sort() : [];
  return files
    .filter((file) => file.includes('.mps'))
    .map((file) => ({
      name: file.split('.mps')[0],
      file,
      load: () => loadMps('netlib-infeasible', file),
    }));
}

/** One entry for each file, model and lambda with a known optimum. */
export function regressions(collection: 'libsvm' | 'csv') {
  return referenceTable(collection, 'reference.csv').map((row) => ({
    file: row.file,
    ...sizes(row),
    model: row.problem === 'lasso' ? ('lasso' as const) : ('logistic' as const),
    lambdaRatio: Number(row.lambda_ratio),
    lambda: Number(row.lambda),
    objective: Number(row.objective),
    load: () => (collection === 'csv' ? loadTable : loadLibsvm)(row.file),
  }));
}
