// A delimited table as features and a target.
import { describeValue, InputError } from '@proxloop/linalg';
import { decodeText } from '../decode.js';
import { Entries } from '../entries.js';
import { fileOf, LineError, type Input } from '../source.js';
import { chooseColumns, columnName, describeColumn, type Columns } from './columns.js';
import { findLayout, type Layout } from './layout.js';
import { cellValue, findDecimalMark, isMissing, isText, type DecimalMark } from './numbers.js';
import { splitTable } from './split.js';
import type { Row, TableFile, TableOptions } from './types.js';

interface Table extends Layout, Columns {
  mark: DecimalMark;
  options: TableOptions;
}

function completeRows(layout: Layout, used: number[], options: TableOptions): Row[] {
  const complete = layout.rows.filter(({ cells, line }) => {
    const column = used.find((index) => isMissing(cells[index]));
    if (column !== undefined && !options.dropMissing) {
      const shown = cells[column] === '' ? '' : ` (${describeValue(cells[column])})`;
      const remedy = '--drop-missing leaves out such rows, and --drop the column';
      const fault = `${describeColumn(layout, column)} has no value${shown}; ${remedy}`;
      throw new LineError(options, line, fault);
    }
    return column === undefined;
  });
  if (complete.length === 0) {
    throw new InputError(
      fileOf(options),
      'every row has a missing cell; --drop leaves out columns',
    );
  }
  return complete;
}

function numberAt(table: Table, { cells, line }: Row, column: number): number {
  const value = cellValue(cells[column], table.mark);
  if (Number.isFinite(value)) {
    return value;
  }
  const where = describeColumn(table, column);
  const fault = `expected a finite number in ${where}, got ${describeValue(cells[column])}`;
  const holdsText = table.rows.every((row) => isText(row.cells[column]));
  const remedy = `; --encode ${column + 1} reads it as categories, and --drop ${column + 1} skips it`;
  throw new LineError(table.options, line, holdsText ? fault + remedy : fault);
}

function distinctValues(table: Table, column: number): string[] {
  return [...new Set(table.rows.map(({ cells }) => cells[column].normalize()))].sort();
}

function readFeatures(table: Table): Pick<TableFile, 'X' | 'featureNames'> {
  const entries = new Entries();
  const featureNames: string[] = [];
  for (const column of table.features) {
    const name = columnName(table, column);
    if (table.encoded.has(column)) {
      const places = new Map<string, number>();
      for (const category of distinctValues(table, column)) {
        places.set(category, featureNames.push(`${name}=${category}`) - 1);
      }
      table.rows.forEach(({ cells, line }, index) => {
        entries.add(index, places.get(cells[column].normalize()) as number, 1, line);
      });
    } else {
      const place = featureNames.push(name) - 1;
      table.rows.forEach((row, index) => {
        entries.add(index, place, numberAt(table, row, column), row.line);
      });
    }
  }
  return { X: entries.pack([table.rows.length, featureNames.length]), featureNames };
}

function readTarget(table: Table, notices: string[]): Pick<TableFile, 'y' | 'classes'> {
  const { rows, target } = table;
  if (!rows.every(({ cells }) => isText(cells[target]))) {
    return { y: Float64Array.from(rows, (row) => numberAt(table, row, target)) };
  }
  const classes = distinctValues(table, target);
  const shown = classes.slice(0, 4).map(describeValue);
  if (classes.length !== 2) {
    const found = `${classes.length}: ${shown.join(', ')}${classes.length > 4 ? ' ...' : ''}`;
    const expected = `expected numbers or two class labels in ${describeColumn(table, target)}`;
    throw new InputError(fileOf(table.options), `${expected}, got ${found}; see --target`);
  }
  notices.push(`the label ${shown[0]} is read as -1, and ${shown[1]} as +1`);
  return {
    y: Float64Array.from(rows, ({ cells }) => (cells[target].normalize() === classes[1] ? 1 : -1)),
    classes: [classes[0], classes[1]],
  };
}

function openTable(input: Input, options: TableOptions, hasTarget: boolean) {
  const { text, notices } = decodeText(input, options);
  const { delimiter, rows: allRows } = splitTable(text, options);
  const layout = findLayout(allRows, options, notices);
  const columns = chooseColumns(layout, options, notices, hasTarget);
  const used = hasTarget ? [...columns.features, columns.target] : columns.features;

  const rows = completeRows(layout, used, options);
  if (rows.length < layout.rows.length) {
    notices.push(`rows left out for a missing cell: ${layout.rows.length - rows.length}`);
  }
  const numeric = used.filter((column) => !columns.encoded.has(column));
  const mark =
    options.decimal ?? findDecimalMark({ rows, columns: numeric, delimiter }, options, notices);
  const table: Table = { ...layout, ...columns, rows, mark, options };
  return { table, notices };
}

/** Reads a table whose columns are all variables, with no target among them. */
export function readVariables(input: Input, options: TableOptions) {
  const { table, notices } = openTable(input, options, false);
  return { ...readFeatures(table), notices };
}

/** Reads a CSV or TSV table. What cannot be told from the content is refused, never guessed. */
export function readTable(input: Input, options: TableOptions = {}): TableFile {
  const { table, notices } = openTable(input, options, true);
  return {
    ...readFeatures(table),
    ...readTarget(table, notices),
    targetName: columnName(table, table.target),
    notices,
  };
}
