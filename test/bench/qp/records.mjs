// The CSV of a run, with one record for each problem and solver.
import { readCsv } from './folder.mjs';
import { LONG_SOLVE_SECONDS } from './protocol.mjs';

const KEY = ['problem', 'rows', 'columns', 'solver', 'timeLimit'];
const FIGURES = [
  'objective',
  'reportedObjective',
  'violation',
  'iterations',
  'warmSeconds',
  'coldSeconds',
  'peakBytes',
];
const COLUMNS = [...KEY, 'status', 'outcome', ...FIGURES, 'reused', 'message'];

/** An apostrophe keeps a spreadsheet from reading a name or a message as a formula. */
function textOf(value) {
  if (typeof value === 'number') {
    return Number.isFinite(value) ? String(value) : '';
  }
  return String(value ?? '').replace(/^[=+\-@\t\r]/, "'$&");
}

export function formatRecords(records) {
  const quote = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const rows = records.map((record) => COLUMNS.map((column) => quote(textOf(record[column]))));
  return [COLUMNS, ...rows].map((cells) => `${cells.join(',')}\n`).join('');
}

/** Looks up the peers' long solves in an earlier CSV. Ours are always run again. */
export function recallFrom(path) {
  const isLong = (row) =>
    row.status === 'time-limit' || Number(row.warmSeconds) > LONG_SOLVE_SECONDS;
  const rows = readCsv(path, COLUMNS).filter((row) => row.solver !== 'proxloop' && isLong(row));
  return (key) => {
    const row = rows.find((row) => KEY.every((column) => row[column] === textOf(key[column])));
    if (row === undefined) {
      return undefined;
    }
    const known = FIGURES.filter((column) => row[column] !== '');
    const figures = Object.fromEntries(known.map((column) => [column, Number(row[column])]));
    const { status, outcome, message } = row;
    return { status, outcome, message, ...figures, reused: true };
  };
}
