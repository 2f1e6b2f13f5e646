// Tells titles, the header and the data apart.
import { describeValue, InputError } from '@proxloop/linalg';
import { fileOf, LineError } from '../source.js';
import { isNumeric, isText } from './numbers.js';
import { usualWidth } from './split.js';
import type { Row, TableOptions } from './types.js';

export interface Layout {
  /** One name a column, if there is a header. */
  names?: string[];
  /** The data, every row as wide as the table. */
  rows: Row[];
  width: number;
}

/** How far down a header may stand, and how many rows show what a column holds. */
const LOOK_AHEAD = 50;

const filled = (row: Row) => row.cells.filter((cell) => cell !== '');

/** Spreadsheets pad rows with delimiters out to the widest cell that was ever touched. */
function trimPadding(rows: Row[]): void {
  let used = 0;
  for (const { cells } of rows) {
    used = Math.max(used, cells.findLastIndex((cell) => cell !== '') + 1);
  }
  for (const { cells } of rows) {
    cells.length = Math.min(cells.length, used);
  }
}

/** Titles open with text and are short: of one cell, or shorter than a header below them. */
function countTitles(rows: Row[], width: number): number {
  const top = rows.slice(0, LOOK_AHEAD);
  const widest = Math.max(...top.map((row) => filled(row).length));
  // A header may lack one name, that of the row index, unless a complete header follows it.
  const firstData = top.findIndex(
    (row) => filled(row).length === widest && row.cells.some(isNumeric),
  );
  const headerWidth = firstData > 0 ? filled(top[firstData - 1]).length : 0;
  const shortest = Math.max(2, widest - 1, headerWidth);
  const isShort = (row: Row) => filled(row).length < shortest;
  const isNote = (row: Row, index: number) =>
    row.cells[0].startsWith('#') &&
    (row.cells.length !== width || top[index + 1]?.cells.every(isText));
  const count = top.findIndex(
    (row, index) => !isNote(row, index) && !(isShort(row) && isText(filled(row)[0])),
  );
  if (count < 0) {
    return 0;
  }
  if (!top[count].cells.some(isNumeric)) {
    return count;
  }
  return top.findIndex(
    (row, index) => index === count || (filled(row).length > 1 && !isNote(row, index)),
  );
}

function startsWithHeader(rows: Row[], options: TableOptions): boolean {
  const [first, ...below] = rows.slice(0, LOOK_AHEAD);
  const numbers = first.cells.filter(isNumeric);
  const column = (index: number) => below.map(({ cells }) => cells[index] ?? '');
  const standsOut = (cell: string, index: number) => isText(cell) && column(index).some(isNumeric);
  const oddCell = first.cells.find(standsOut);
  if (numbers.length === 0) {
    const recurs = (cell: string, index: number) => cell !== '' && column(index).includes(cell);
    return oddCell !== undefined || !first.cells.some(recurs);
  }

  // pandas numbers the columns that have no name, and years make common names too.
  const counts = numbers.every((cell, index) => cell === String(Number(numbers[0]) + index));
  if (counts && numbers.length > 1 && (oddCell !== undefined || first.cells[0] === '')) {
    return true;
  }
  if (oddCell !== undefined || (counts && numbers[0] === '0' && numbers.length > 2)) {
    const doubt = oddCell === undefined ? 'counts from 0' : `mixes numbers with "${oddCell}"`;
    const fault = `this row ${doubt}, so it may be names or data; give --header or --no-header`;
    throw new LineError(options, first.line, fault);
  }
  return false;
}

/** R's write.table leaves the row names out of the header. They are words, or rising integers. */
function hasRowNames(rows: Row[]): boolean {
  const names = rows.map(({ cells }) => cells[0]);
  const rises = (name: string, index: number) => name === String(index + 1);
  return names.every(rises) || (names.every(isText) && new Set(names).size === names.length);
}

export function findLayout(allRows: Row[], options: TableOptions, notices: string[]): Layout {
  trimPadding(allRows);
  const titles = countTitles(allRows, usualWidth(allRows));
  if (titles > 0) {
    const title = describeValue(filled(allRows[0]).join(' '));
    notices.push(`the table starts on line ${allRows[titles].line}, below the title ${title}`);
  }
  const rows = allRows.slice(titles);
  const hasHeader = rows.length > 0 && (options.header ?? startsWithHeader(rows, options));
  const names = hasHeader ? rows.shift()?.cells : undefined;
  if (rows.length === 0) {
    throw new InputError(fileOf(options), 'the table has no rows of data');
  }
  if (names) {
    // NumPy writes its header as a comment.
    names[0] = names[0].replace(/^#\s+/, '');
    if (names.length === usualWidth(rows) - 1 && hasRowNames(rows)) {
      names.unshift('');
    }
  }
  const width = names?.length ?? usualWidth(rows);
  const ragged = rows.find(({ cells }) => cells.length !== width);
  if (ragged) {
    const expected = `expected ${width} cells, as in ${names ? 'the header' : 'most rows'}`;
    throw new LineError(options, ragged.line, `${expected}, got ${ragged.cells.length}`);
  }
  return { names, rows, width };
}
