/** The symbolic half of a sparse LDL': the order of elimination and the shape of the factor. */
import { Arena, backend, type Backend } from '../arena.js';
import { describeValue, InputError } from '../errors.js';
import { factorKernels, METHODS, type FactorKernels } from './kernels.js';
import { checkShape, columnError, type SymmetricPattern } from './pattern.js';

/**
 * `simplicial` works entry by entry and suits very sparse factors; `supernodal` works on dense
 * blocks of columns; `dense` keeps the caller's order and treats the matrix as full.
 */
export type LdlMethod = 'simplicial' | 'supernodal' | 'dense';

export interface LdlAnalysisOptions {
  /** The default, `auto`, chooses by the density of the matrix and of its factor. */
  readonly method?: LdlMethod | 'auto';
}

/** What `analyseLdl` finds. Any number of factorisations can share it. */
export interface LdlAnalysis {
  readonly size: number;
  readonly method: LdlMethod;
  /** The entries of L below its diagonal. */
  readonly factorNonzeros: number;
  /** The sum over the columns of L of the squared number of those entries. */
  readonly flops: number;
  /** The row of the matrix that is eliminated first, second and so on. Do not change it. */
  readonly permutation: Int32Array;
  /** The room that a `SparseLdl` takes in an arena. */
  readonly bytes: number;
  /** @internal The kernels' record of the analysis. */
  readonly plan: Int32Array;
  /** @internal The number of entries in the pattern. */
  readonly patternEntries: number;
}

const SMALLEST_SCRATCH_BYTES = 2 ** 20;
const LARGEST_KEPT_SCRATCH_BYTES = 2 ** 26;
/** The pattern, the plan and the ordering's graph, which is the largest of the work areas. */
const SCRATCH_BYTES_PER_ROW = 104;
const SCRATCH_BYTES_PER_ENTRY = 24;
const SCRATCH_BYTES_FOR_RECORDS = 2048;

interface Scratch {
  readonly requestedBackend: Backend;
  readonly kernels: FactorKernels;
  readonly words: Int32Array;
}

let keptScratch: Scratch | undefined;

/** A new memory costs more than a small analysis, so one of moderate size is kept for reuse. */
function scratchOf(bytes: number): Scratch {
  const requestedBackend = backend();
  if (keptScratch?.requestedBackend === requestedBackend && keptScratch.words.byteLength >= bytes) {
    return keptScratch;
  }
  const isKept = bytes <= LARGEST_KEPT_SCRATCH_BYTES;
  const rounded = Math.max(SMALLEST_SCRATCH_BYTES, 2 ** Math.ceil(Math.log2(bytes)));
  const arena = new Arena(isKept ? rounded : bytes);
  const words = new Int32Array(arena.buffer);
  const scratch = { requestedBackend, kernels: factorKernels(arena), words };
  if (isKept) {
    keptScratch = scratch;
  }
  return scratch;
}

function methodCode(method: LdlMethod | 'auto'): number {
  const code = METHODS.indexOf(method);
  if (code < 0) {
    const fault = `expected one of ${METHODS.join(', ')}, got ${describeValue(method)}`;
    throw new InputError('method', fault);
  }
  return code;
}

function analyseInScratch(
  pattern: SymmetricPattern,
  method: number,
  spareBytes: number,
): LdlAnalysis {
  const { size, columnStarts, rowIndices } = pattern;
  const patternEntries = rowIndices.length;
  const { kernels, words } = scratchOf(
    spareBytes +
      SCRATCH_BYTES_FOR_RECORDS +
      SCRATCH_BYTES_PER_ROW * size +
      SCRATCH_BYTES_PER_ENTRY * patternEntries,
  );
  words.set(columnStarts);
  words.set(rowIndices, size + 1);
  const factor = Arena.bytesFor(4 * (size + 1 + patternEntries));
  const outcome = kernels.analyse(factor, size, 0, 4 * (size + 1), method, spareBytes);
  if (outcome < 0) {
    throw columnError(pattern, -1 - outcome);
  }
  if (outcome > 0) {
    return analyseInScratch(pattern, method, outcome);
  }
  const bytes = kernels.factorBytes(factor);
  if (bytes === Infinity) {
    throw new InputError('problem size', 'its factor would not fit in the limit of 2 GiB');
  }
  const plan = words.slice(factor / 4, (factor + kernels.planBytes(factor)) / 4);
  return {
    size,
    method: METHODS[kernels.methodOf(factor)],
    factorNonzeros: kernels.nonzerosOf(factor),
    flops: kernels.flopsOf(factor),
    permutation: new Int32Array(plan.buffer, kernels.permutationOf(factor) - factor, size),
    bytes,
    plan,
    patternEntries,
  };
}

/**
 * Orders a symmetric pattern to reduce fill, and plans its factorisation. The order ignores the
 * values, which is safe for definite and quasi-definite matrices (Vanderbei, "Symmetric
 * quasidefinite matrices").
 */
export function analyseLdl(pattern: SymmetricPattern, options?: LdlAnalysisOptions): LdlAnalysis {
  const method = methodCode(options?.method ?? 'auto');
  checkShape(pattern);
  return analyseInScratch(pattern, method, 0);
}
