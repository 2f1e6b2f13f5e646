// The problems in a folder, with their optima where optimal.csv gives them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { InputError } from 'proxloop';

const EXTENSION = /\.(mps|qps)(\.gz)?$/i;

/** The rows of a CSV file with a header, as objects. */
export function readCsv(path, requiredColumns) {
  const text = readFileSync(path);
  let rows;
  try {
    rows = parse(text, { columns: true, bom: true, skip_empty_lines: true });
  } catch (error) {
    throw new InputError(path, error.message);
  }
  const missing = requiredColumns.find((column) => rows.some((row) => !(column in row)));
  if (missing !== undefined) {
    throw new InputError(path, `expected a column '${missing}'`);
  }
  return rows;
}

function readOptima(path) {
  const rows = existsSync(path) ? readCsv(path, ['name', 'objective']) : [];
  return new Map(
    rows.map(({ name, objective }) => {
      if (objective.trim() === '' || !Number.isFinite(Number(objective))) {
        throw new InputError(path, `expected a number for '${name}', got '${objective}'`);
      }
      return [name, Number(objective)];
    }),
  );
}

/** Whether a name is the pattern, in which `*` stands for any text. */
function matches(pattern, name) {
  const pieces = pattern.split('*').map((piece) => piece.replace(/\W/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}$`, 'i').test(name);
}

/** `{ name, file, optimum }` for each problem that `wanted` names and `skipped` does not. */
export function listProblems(folder, { wanted = ['*'], skipped = [] } = {}) {
  const optima = readOptima(join(folder, 'optimal.csv'));
  const files = readdirSync(folder).filter((file) => EXTENSION.test(file));
  const problems = files.sort().map((file) => {
    const name = file.replace(EXTENSION, '');
    return { name, file: resolve(folder, file), optimum: optima.get(name) };
  });
  if (problems.length === 0) {
    throw new InputError(folder, 'expected .mps or .qps files, gzipped or not, and found none');
  }
  for (const pattern of [...wanted, ...skipped]) {
    if (!problems.some(({ name }) => matches(pattern, name))) {
      throw new InputError(folder, `no problem is named '${pattern}'`);
    }
  }
  const isIn = (patterns, name) => patterns.some((pattern) => matches(pattern, name));
  const chosen = problems.filter(({ name }) => isIn(wanted, name) && !isIn(skipped, name));
  if (chosen.length === 0) {
    throw new InputError('--skip', 'no problem is left');
  }
  return chosen;
}
