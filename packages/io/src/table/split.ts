// Cuts text into rows of cells, finding the delimiter on the way.
import { CsvError, parse } from 'csv-parse/browser/esm/sync';
import { LineError } from '../source.js';
import { isNumeric } from './numbers.js';
import type { Row, TableOptions } from './types.js';

/** In order of preference: a comma may also be a decimal mark, and a space mere padding. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES = 60;

/** Excel's way to state the delimiter. */
const DECLARATION = /^"?sep=(.)"?(?:\1)*(?=\n)/i;

function splitRows(text: string, delimiter: string, options: TableOptions): Row[] {
  const rows: Row[] = [];
  let lastLine = 0;
  const evened = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  try {
    parse(evened, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t' && delimiter !== ' ',
      on_record(record: string[], { lines }) {
        const cells = record.map(unpadded);
        if (cells.some((cell) => cell !== '')) {
          rows.push({ cells, line: lastLine + 1 });
        }
        lastLine = lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) {
      throw error;
    }
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED';
    throw new LineError(options, lastLine + 1, isOpen ? 'a quote is never closed' : error.message);
  }
  return rows;
}

/** The parser leaves the quotes on a cell that has padding outside them. */
function unpadded(cell: string): string {
  const trimmed = cell.trim();
  const isQuoted = trimmed !== cell && /^"[^"]*"$/.test(trimmed);
  return isQuoted ? trimmed.slice(1, -1).trim() : trimmed;
}

/** The most frequent number of cells in a row; the larger, on a tie. */
export function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) {
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  const ranked = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return ranked[0]?.[0] ?? 0;
}

/** The share of cells that this delimiter turns into numbers, or -1 if it makes no table. */
function merit(sample: string, delimiter: string): number {
  if (!sample.includes(delimiter)) {
    return -1;
  }
  let rows: Row[];
  try {
    rows = splitRows(sample, delimiter, {});
  } catch {
    // The sample may end inside a quoted cell.
    rows = splitRows(sample.replaceAll('"', ''), delimiter, {});
  }
  const width = usualWidth(rows);
  if (width < 2) {
    return -1;
  }
  const full = rows.filter(({ cells }) => cells.length === width);
  const cells = full.flatMap((row) => row.cells).filter((cell) => cell !== '');
  // Blanks also part the words and digit groups inside cells, so they must do clearly better.
  return cells.filter(isNumeric).length / cells.length / (delimiter === ' ' ? 2 : 1);
}

function findDelimiter(text: string): string {
  const sample = text.trimStart().split('\n', SAMPLE_LINES).join('\n');
  const merits = DELIMITERS.map((delimiter) => merit(sample, delimiter));
  const best = Math.max(...merits);
  return best < 0 ? ',' : DELIMITERS[merits.indexOf(best)];
}

/** The rows that are not empty. */
export function splitTable(text: string, options: TableOptions) {
  const body = text.replace(DECLARATION, '');
  const delimiter = options.delimiter ?? DECLARATION.exec(text)?.[1] ?? findDelimiter(body);
  return { delimiter, rows: splitRows(body, delimiter, options) };
}
