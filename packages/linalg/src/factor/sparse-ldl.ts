/** The numeric half of a sparse LDL': factorising, and solving with the factor. */
import { Arena } from '../arena.js';
import { describeValue, InputError, ProxloopError } from '../errors.js';
import type { LdlAnalysis } from './analysis.js';
import { factorKernels, type FactorKernels } from './kernels.js';
import { checkLength } from './pattern.js';

export interface LdlPivotOptions {
  /** The sign, 1 or -1, that each row's pivot must have, in the caller's order. */
  readonly signs?: Int32Array;
  /** A pivot d with sign * d below this is replaced instead of refused. It needs `signs`. */
  readonly pivotFloor?: number;
  /** The magnitude that such a pivot is given. The default is `pivotFloor`. */
  readonly pivotReplacement?: number;
}

function checkFloor(floor: number, replacement: number, signs: Int32Array | undefined): void {
  if (signs === undefined) {
    throw new InputError('pivotFloor', 'needs `signs`, which give a replaced pivot its sign');
  }
  if (!(Number.isFinite(floor) && floor >= 0)) {
    const fault = `expected a finite number, zero or more, got ${describeValue(floor)}`;
    throw new InputError('pivotFloor', fault);
  }
  if (floor > 0 && !(Number.isFinite(replacement) && replacement > 0)) {
    const fault = `expected a finite positive number, got ${describeValue(replacement)}`;
    throw new InputError('pivotReplacement', fault);
  }
}

function checkSigns(signs: Int32Array): void {
  for (let row = 0; row < signs.length; row++) {
    if (Math.abs(signs[row]) !== 1) {
      throw new InputError(`signs[${row}]`, `expected 1 or -1, got ${signs[row]}`);
    }
  }
}

/**
 * The factorisation P A P' = L D L' of a symmetric matrix, with L unit lower triangular and D
 * diagonal. It never pivots by value, so it is meant for definite and quasi-definite matrices.
 */
export class SparseLdl {
  /**
   * The diagonal of A, in the arena and in the caller's order. `setValues` fills it, and the caller
   * may overwrite it before each `factor`.
   */
  readonly diagonal: Float64Array;
  private readonly kernels: FactorKernels;
  private readonly buffer: ArrayBuffer;
  private readonly address: number;
  /** The off-diagonal values in the kernels' order, and then the diagonal. */
  private readonly entries: Float64Array;
  private readonly places: Int32Array;
  /** Two views of one space, through which arrays from outside the arena pass. */
  private readonly staging: Float64Array;
  private readonly stagedSigns: Int32Array;
  private hasValues = false;
  private hasFactor = false;

  /** Takes `analysis.bytes` from the arena, whose memory need not be clean. */
  constructor(
    readonly analysis: LdlAnalysis,
    arena: Arena = new Arena(analysis.bytes),
  ) {
    const { size, plan, patternEntries } = analysis;
    const { buffer } = arena;
    const kernels = factorKernels(arena);
    const address = arena.reserve(analysis.bytes);
    new Int32Array(buffer, address, plan.length).set(plan);
    kernels.prepare(address);
    const entries = kernels.entriesOf(address);
    const staging = kernels.stagingOf(address);
    this.kernels = kernels;
    this.buffer = buffer;
    this.address = address;
    this.entries = new Float64Array(buffer, entries, patternEntries);
    this.diagonal = new Float64Array(buffer, entries + 8 * (patternEntries - size), size);
    this.places = new Int32Array(buffer, kernels.placesOf(address), patternEntries);
    this.staging = new Float64Array(buffer, staging, size);
    this.stagedSigns = new Int32Array(buffer, staging, size);
  }

  /** The negative pivots of the last `factor`: after a success, the negative eigenvalues of LDL'. */
  get negativePivots(): number {
    return this.kernels.negativePivotsOf(this.address);
  }

  /** The pivots that the last `factor` found under `pivotFloor`. */
  get replacedPivots(): number {
    return this.kernels.replacedPivotsOf(this.address);
  }

  /** Copies in the matrix, in the pattern's order. The last factor stays until the next `factor`. */
  setValues(values: Float64Array): void {
    const { entries, places } = this;
    checkLength('values', values, places.length);
    for (let entry = 0; entry < places.length; entry++) {
      entries[places[entry]] = values[entry];
    }
    this.hasValues = true;
  }

  /** Factorises. Returns false on a pivot that is zero, not finite or of the wrong sign. */
  factor(options?: LdlPivotOptions): boolean {
    if (!this.hasValues && this.entries.length > this.diagonal.length) {
      throw new ProxloopError('There is no matrix to factorise: call setValues first.');
    }
    const signs = options?.signs;
    const floor = options?.pivotFloor;
    const replacement = options?.pivotReplacement ?? floor ?? 0;
    if (floor !== undefined) {
      checkFloor(floor, replacement, signs);
    }
    const signsAddress = signs === undefined ? 0 : this.placeSigns(signs);
    const hasSigns = signs === undefined ? 0 : 1;
    const lowest = floor ?? -Infinity;
    this.hasFactor =
      this.kernels.factorise(this.address, hasSigns, signsAddress, lowest, replacement) !== 0;
    if (!this.hasFactor && signs !== undefined) {
      // The kernels refuse a pivot whose sign is malformed, so only a failure needs this pass.
      checkSigns(signs);
    }
    return this.hasFactor;
  }

  /** Overwrites `out` with the solution of A x = rightSide. The two may be the same array. */
  solve(rightSide: Float64Array, out: Float64Array): void {
    if (!this.hasFactor) {
      throw new ProxloopError('There is no factor to solve with: factor must succeed first.');
    }
    const { staging, buffer } = this;
    checkLength('rightSide', rightSide, staging.length);
    checkLength('out', out, staging.length);
    const source = rightSide.buffer === buffer ? rightSide : staging;
    const target = out.buffer === buffer ? out : staging;
    if (source !== rightSide) {
      staging.set(rightSide);
    }
    this.kernels.solve(this.address, source.byteOffset, target.byteOffset);
    if (target !== out) {
      out.set(staging);
    }
  }

  private placeSigns(signs: Int32Array): number {
    checkLength('signs', signs, this.diagonal.length);
    if (signs.buffer === this.buffer) {
      return signs.byteOffset;
    }
    this.stagedSigns.set(signs);
    return this.stagedSigns.byteOffset;
  }
}
