// Any file, as a model and its arguments.
import { InputError } from '@proxloop/linalg';
import { decodeText } from './decode.js';
import { formatOfText, formats, type Format } from './detect.js';
import type { PackedTriplets } from './entries.js';
import { gunzip, isGzip } from './gzip.js';
import { readLibsvm } from './libsvm.js';
import { readMps } from './mps/read.js';
import type { MpsOptions } from './mps/types.js';
import { pngBytes, readPng, type PngFile } from './png/read.js';
import { findModel, readProblemFile, type ProblemStatement } from './problem-file.js';
import { readQaplib } from './qaplib.js';
import { conicOfSdpa } from './sdpa-conic.js';
import { readSdpa } from './sdpa.js';
import { fileOf, type Input } from './source.js';
import { readCovarianceTable } from './table/covariance.js';
import { readTable, readVariables } from './table/read.js';
import type { TableOptions } from './table/types.js';

export interface ProblemOptions extends MpsOptions, TableOptions {
  /** The content decides by default. */
  format?: Format;
  /**
   * The model for a table or a LIBSVM file, `lasso` by default, or for a picture, `tvDenoise`. It
   * overrides a problem file's.
   */
  model?: string;
}

export interface LoadedProblem extends ProblemStatement {
  format: Format;
  /** With `maximize`, `data` holds the negated objective. */
  sense: 'minimize' | 'maximize';
  /** The file's names for the variables and the constraint rows, where it has any. */
  names?: { x: string[]; y?: string[] };
  /** What a picture holds besides its colours, for `writePng`. */
  png?: Pick<PngFile, 'depth' | 'alpha'>;
  notices: string[];
}

type Reader = (text: string, options: ProblemOptions) => Omit<LoadedProblem, 'format'>;

/** Samples go to a model's X and y, or else to its only matrix and its only vector. */
function fromSamples(
  { X, y }: { X: PackedTriplets; y: Float64Array },
  options: ProblemOptions,
): ProblemStatement {
  const { model = 'lasso' } = options;
  const { fields } = findModel(model);
  if ('X' in fields && 'y' in fields) {
    return { model, data: { X, y } };
  }
  const ofKind = (kind: string) => Object.keys(fields).filter((name) => fields[name] === kind);
  const matrices = ofKind('matrix');
  const vectors = ofKind('vector');
  if (matrices.length !== 1 || vectors.length !== 1) {
    const fault = `it holds features and a target, which the model '${model}' does not take`;
    throw new InputError(fileOf(options), fault);
  }
  return { model, data: { [matrices[0]]: X, [vectors[0]]: y } };
}

/** The whole table is the matrix to separate. */
function fromMatrix(text: string, options: ProblemOptions): ReturnType<Reader> {
  if (options.target !== undefined) {
    const fault =
      'this model has no target, as the table is its matrix; --drop leaves a column out';
    throw new InputError(fileOf(options), fault);
  }
  const { X, notices } = readVariables(text, options);
  return { model: 'robustPca', data: { M: X }, sense: 'minimize', notices };
}

/** A model of counts takes the levels that the file stores for its counts. */
function fromPicture(input: Input, options: ProblemOptions): LoadedProblem {
  const { model = 'tvDenoise' } = options;
  const { fields } = findModel(model);
  const field = Object.keys(fields).find((name) => fields[name] === 'picture');
  if (field === undefined) {
    const fault = `it is a picture, which the model '${model}' does not take; 'tvDenoise' does`;
    throw new InputError(fileOf(options), fault);
  }
  const { picture, depth, alpha, notices } = readPng(input, options);
  const data = { [field]: picture, ...('peak' in fields && { peak: 2 ** depth - 1 }) };
  return { model, data, format: 'png', sense: 'minimize', png: { depth, alpha }, notices };
}

const READERS: Readonly<Record<Exclude<Format, 'png'>, Reader>> = {
  json: (text, options) => ({ ...readProblemFile(text, options), sense: 'minimize', notices: [] }),
  mps(text, options) {
    if ((options.model ?? 'qp') !== 'qp') {
      const fault = `an MPS file states the model 'qp', not '${options.model}'`;
      throw new InputError(fileOf(options), fault);
    }
    const { data, sense, columnNames, rowNames, notices } = readMps(text, options);
    const names = { x: columnNames, y: rowNames };
    return { model: 'qp', data: { ...data }, sense, names, notices };
  },
  libsvm(text, options) {
    const samples = readLibsvm(text, options);
    return { ...fromSamples(samples, options), sense: 'minimize', notices: samples.notices };
  },
  qaplib(text, options) {
    if ((options.model ?? 'qapRelaxation') !== 'qapRelaxation') {
      const fault = `a QAPLIB file states the model 'qapRelaxation', not '${options.model}'`;
      throw new InputError(fileOf(options), fault);
    }
    const { A, B } = readQaplib(text, options);
    const notices = [
      'this is a relaxation: no assignment costs less than the objective minus the gap',
    ];
    return { model: 'qapRelaxation', data: { A, B }, sense: 'minimize', notices };
  },
  sdpa(text, options) {
    if ((options.model ?? 'conic') !== 'conic') {
      const fault = `an SDPA file states the model 'conic', not '${options.model}'`;
      throw new InputError(fileOf(options), fault);
    }
    const file = readSdpa(text, options);
    const data = { ...conicOfSdpa(file) };
    return { model: 'conic', data, sense: 'minimize', notices: file.notices };
  },
  table(text, options) {
    if (options.model !== undefined && 'covariance' in findModel(options.model).fields) {
      return { model: options.model, ...readCovarianceTable(text, options), sense: 'minimize' };
    }
    if (options.model === 'robustPca') {
      return fromMatrix(text, options);
    }
    const table = readTable(text, options);
    const names = { x: table.featureNames };
    return { ...fromSamples(table, options), sense: 'minimize', names, notices: table.notices };
  },
};

/** Reads a file of any known format. `models[model].build(data)` then makes the problem. */
export function readProblem(input: Input, options: ProblemOptions = {}): LoadedProblem {
  const unpacked = input instanceof Uint8Array && isGzip(input) ? gunzip(input, options) : input;
  if (options.format === 'png' || (!options.format && pngBytes(unpacked, options))) {
    return fromPicture(unpacked, options);
  }
  const { text, notices } = decodeText(unpacked, options);
  const format = options.format ?? formatOfText(text, options);
  if (!formats.includes(format)) {
    throw new InputError('format', `expected one of ${formats.join(', ')}, got ${format}`);
  }
  const loaded = READERS[format](text, options);
  return { ...loaded, format, notices: [...notices, ...loaded.notices] };
}
