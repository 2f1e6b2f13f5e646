import { InputError } from '@proxloop/linalg';
import { decodeText } from './decode.js';
import { pngBytes } from './png/read.js';
import { looksLikeQaplib } from './qaplib.js';
import { looksLikeSdpa } from './sdpa.js';
import { fileOf, forEachLine, type Input, type ReadOptions } from './source.js';

export const formats = ['json', 'mps', 'libsvm', 'table', 'png', 'qaplib', 'sdpa'] as const;
export type Format = (typeof formats)[number];

const SAMPLE_LINES = 200;
const LIBSVM_ROW = /^[^\s:;"]+\s+(?:qid|\d+):[^\s:]+(?:\s|$)/;
const MPS_SECTION = /^(?:ROWS|COLUMNS|ENDATA)$/i;
const NAMED_FORMATS: readonly (readonly [RegExp, 'mps' | 'libsvm'])[] = [
  [/\.(?:mps|qps|sif)(?:\.gz)?$/i, 'mps'],
  [/\.(?:libsvm|svm|svmlight)(?:\.gz)?$/i, 'libsvm'],
];

/** Text formats that would otherwise be misread as a table. */
function unreadableFormat(lines: string[]): string | undefined {
  if (/^%%MatrixMarket/i.test(lines[0])) {
    return 'Matrix Market';
  }
  if (lines.some((line) => /^(?:subject to|such that|s\.t\.|st)$/i.test(line))) {
    return 'CPLEX LP';
  }
  return undefined;
}

/** As `detectFormat`, for text that is already decoded. */
export function formatOfText(text: string, options: ReadOptions): Exclude<Format, 'png'> {
  const file = fileOf(options);
  const lines: string[] = [];
  forEachLine(text, (content) => {
    const line = content.trim();
    if (line !== '' && !/^(?:#|\*|\/\/)/.test(line)) {
      lines.push(line.slice(0, 200));
    }
    return lines.length < SAMPLE_LINES;
  });
  if (lines.length === 0) {
    throw new InputError(file, 'the file holds no data');
  }
  if (/^(?:\{|\/\*|\[\s*(?:$|[[{\]\d"-]))/.test(lines[0])) {
    return 'json';
  }
  if (lines.some((line) => MPS_SECTION.test(line))) {
    return 'mps';
  }
  const unreadable = unreadableFormat(lines);
  if (unreadable) {
    throw new InputError(file, `this is in the ${unreadable} format, which cannot be read yet`);
  }
  if (looksLikeSdpa(lines)) {
    return 'sdpa';
  }
  if (looksLikeQaplib(lines)) {
    return 'qaplib';
  }
  // A table may hold a time such as 12:30, but its rows never all read as LIBSVM's do.
  const rows = lines.filter((line) => LIBSVM_ROW.test(line));
  const labels = lines.filter((line) => /^[+-]?[\d.]+\s*(?:#|$)/.test(line));
  if (rows.length > 0 && rows.length + labels.length > lines.length / 2) {
    return 'libsvm';
  }
  if (/\.json(?:\.gz)?$/i.test(file) && lines.some((line) => /^\{|^"\w+"\s*:/.test(line))) {
    return 'json';
  }
  if (/\.(?:dat-s|sdpa)(?:\.gz)?$/i.test(file)) {
    return 'sdpa';
  }
  const named = NAMED_FORMATS.find(([pattern]) => pattern.test(file));
  return named && !lines.some((line) => /[,;\t]/.test(line)) ? named[1] : 'table';
}

/** Tells a file's format from its content. Its name counts only when the content says nothing. */
export function detectFormat(input: Input, options: ReadOptions = {}): Format {
  return pngBytes(input, options) ? 'png' : formatOfText(decodeText(input, options).text, options);
}
