/**
 * The record of one factorisation P A P' = L D L', and the arrays that follow it in memory.
 *
 * The record and its first arrays are the plan, which the analysis fills in. Every address follows
 * from the counts, so a plan can be copied to any arena and arranged again there. Indices are in
 * elimination order unless a note says otherwise.
 */
import { allocateFrom, Doubles, Integers, takeBytes, takeDoubles, takeIntegers } from './arrays';

/** In the order of `METHODS` in src/factor/kernels.ts. */
export const enum Method {
  Simplicial,
  Supernodal,
  Dense,
  Automatic,
}

@unmanaged
export class Factor {
  /** Entries of L below the diagonal, without the zeros that supernodes store. */
  nonzeros: f64;
  /** The sum of the squared column counts of L. */
  flops: f64;
  method: Method;
  size: i32;
  /** Entries of A above the diagonal. */
  entryCount: i32;
  /** The length of `values`. */
  valueCount: i32;
  /** The length of `rows`. */
  rowCount: i32;

  /** The caller's index of each pivot. */
  permutation: Integers;
  /** For each entry of the caller's pattern, its place in `entries`. */
  places: Integers;
  /** The strict upper triangle of P A P', by columns. */
  entryStarts: Integers;
  entryRows: Integers;
  /** The elimination tree. */
  parents: Integers;
  /** Where each column begins in `rows`. */
  rowStarts: Integers;

  /** The values that go with `entryRows`. The diagonal follows them at once. */
  entries: Doubles;
  /** The diagonal of A, in the caller's order. */
  diagonal: Doubles;
  rows: Integers;
  values: Doubles;
  inversePivots: Doubles;
  /** The permuted vector during a solve. */
  work: Doubles;
  /** Room for a vector of the caller's that lives outside the arena. */
  staging: Doubles;

  /** Where each row begins in `steps`. */
  stepStarts: Integers;
  /** Two integers for each entry of L, row by row: its column, and its place in `values`. */
  steps: Integers;

  /** The sign that each pivot must have, in the caller's order. Unused unless `hasSigns`. */
  signs: Integers;
  hasSigns: bool;
  pivotFloor: f64;
  pivotReplacement: f64;
  negativePivots: i32;
  replacedPivots: i32;
}

/** Places the plan's arrays after the record, and leaves the allocator at their end. */
export function arrangePlan(factor: Factor): void {
  const size = factor.size;
  allocateFrom(changetype<usize>(factor));
  takeBytes(offsetof<Factor>());
  factor.permutation = takeIntegers(size);
  factor.places = takeIntegers(factor.entryCount + size);
  factor.entryStarts = takeIntegers(size + 1);
  factor.entryRows = takeIntegers(factor.entryCount);
  factor.parents = takeIntegers(size);
  factor.rowStarts = takeIntegers(size + 1);
}

/** Places the plan and then the numeric arrays. It writes to the record alone. */
export function arrangeFactor(factor: Factor): void {
  const size = factor.size;
  arrangePlan(factor);
  factor.entries = takeDoubles(factor.entryCount + size);
  factor.diagonal = factor.entries.from(factor.entryCount);
  factor.rows = takeIntegers(factor.rowCount);
  factor.values = takeDoubles(factor.valueCount);
  factor.inversePivots = takeDoubles(size);
  factor.work = takeDoubles(size);
  factor.staging = takeDoubles(size);
  factor.stepStarts = takeIntegers(size + 1);
  factor.steps = takeIntegers(2 * factor.valueCount);
}
