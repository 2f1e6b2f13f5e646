/** @module @proxloop/io */
export { decodeText, type DecodedText } from './decode.js';
export type { PackedTriplets } from './entries.js';
export { readLibsvm, type LibsvmFile } from './libsvm.js';
export { readMps } from './mps/read.js';
export type { MpsData, MpsFile, MpsOptions } from './mps/types.js';
export { defaultLimits, type Input, type Limits, type ReadOptions } from './source.js';
