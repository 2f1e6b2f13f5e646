// Cuts text into rows of cells, finding the delimiter on the way.
import { CsvError, parse } from 'csv-parse/browser/esm/sync';
import { LineError } from '../source.js';
import { isNumeric } from './numbers.js';
import type { Row, TableOptions } from './types.js';

/** In order of preference: a comma may also be a decimal mark, and a space mere padding. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES = 60;
const BLOCK_CHARACTERS = 1 << 16;

/** Excel's way to state the delimiter. */
const DECLARATION = /^"?sep=(.)"?(?:\1)*(?=\n)/i;

/** Pieces of whole rows, without their last line end. None is cut inside a pair of quotes. */
function* blocksOf(text: string): Generator<string> {
  let start = 0;
  let quote = text.indexOf('"');
  while (start < text.length) {
    let end = start + BLOCK_CHARACTERS;
    let isInsideQuotes = false;
    do {
      const lineEnd = text.indexOf('\n', end + 1);
      end = lineEnd < 0 ? text.length : lineEnd;
      for (; quote >= 0 && quote < end; quote = text.indexOf('"', quote + 1)) {
        isInsideQuotes = !isInsideQuotes;
      }
    } while (isInsideQuotes && end < text.length);
    yield text.slice(start, end);
    start = end + 1;
  }
}

/**
 * The browser build of csv-parse needs tens of bytes of memory for each that it reads, so it is
 * given one block at a time, and only the blocks that have quotes.
 */
function splitRows(text: string, delimiter: string, options: TableOptions): Row[] {
  const rows: Row[] = [];
  let line = 1;
  const add = (record: string[], nextLine: number) => {
    const cells = record.map(unpadded);
    if (cells.some((cell) => cell !== '')) {
      rows.push({ cells, line });
    }
    line = nextLine;
    return null;
  };
  const addQuoted = (block: string, firstLine: number) =>
    parse(`${block}\n`, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t' && delimiter !== ' ',
      on_record: (record: string[], { lines }) => add(record, firstLine + lines),
    });

  const evened = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  try {
    for (const block of blocksOf(evened)) {
      if (block.includes('"')) {
        addQuoted(block, line);
      } else {
        block.split('\n').forEach((content) => add(content.split(delimiter), line + 1));
      }
    }
  } catch (error) {
    if (!(error instanceof CsvError)) {
      throw error;
    }
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED';
    throw new LineError(options, line, isOpen ? 'a quote is never closed' : 'a quote is misplaced');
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
