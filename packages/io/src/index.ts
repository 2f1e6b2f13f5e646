/** @module @proxloop/io */
export { decodeText, type DecodedText } from './decode.js';
export type { PackedTriplets } from './entries.js';
export { readLibsvm, type LibsvmFile } from './libsvm.js';
export { readMps } from './mps/read.js';
export type { MpsData, MpsFile, MpsOptions } from './mps/types.js';
export { defaultLimits, type Input, type Limits, type ReadOptions } from './source.js';
export { detectFormat, formats, type Format } from './detect.js';
export { readJson, writeJson } from './json.js';
export { readTable } from './table/read.js';
export type { ColumnReference, TableFile, TableOptions } from './table/types.js';
