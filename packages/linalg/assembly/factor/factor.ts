/**
 * The record of one factorisation P A P' = L D L', and the arrays that follow it in memory.
 *
 * The record and its first arrays are the plan, which the analysis fills in. Every address follows
 * from the counts, so a plan can be copied to any arena and arranged again there. Indices are in
 * elimination order unless a note says otherwise.
 */
import { allocateFrom, Doubles, Integers, takeBytes, takeDoubles, takeIntegers } from './arrays';
import { PivotRule } from './pivots';
import { arrangeUpdate, Entry, Supernode, Unknown, Update } from './records';

/** This many doubles would fill the largest arena. */
export const MOST_VALUES: i32 = 1 << 28;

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
  /** The stored entries of L. */
  valueCount: i32;
  /** The length of `rows`. */
  rowCount: i32;
  supernodeCount: i32;
  widestPanel: i32;
  tallestPanel: i32;

  /** The caller's index of each pivot. */
  permutation: Integers;
  /** For each entry of the caller's pattern, its place in `entries`. */
  places: Integers;
  /** The strict upper triangle of P A P', by columns. */
  entryStarts: Integers;
  entryRows: Integers;
  /** The elimination tree. */
  parents: Integers;
  /** Where each column begins among the entries of L, or each supernode in `rows`. */
  rowStarts: Integers;
  /** Where each supernode begins among the columns. */
  firstColumns: Integers;

  /** The values that go with `entryRows`. The diagonal follows them at once. */
  entries: Doubles;
  /** The diagonal of A, in the caller's order. */
  diagonal: Doubles;
  /** Room for a vector of the caller's that lives outside the arena. */
  staging: Doubles;
  pivotRule: PivotRule;

  // For the simplicial method alone.
  unknowns: usize;
  firstEntry: Entry;
  /** Where each row begins in `steps`. */
  stepStarts: Integers;
  /** The addresses of the entries of L, row by row, in the order in which they are computed. */
  steps: Integers;

  // For the supernodal and dense methods alone.
  supernodes: usize;
  /** The supernode of each column. */
  owners: Integers;
  /** The place in `values` of each of the `entries`. */
  entryTargets: Integers;
  /** For each supernode, the first of those that wait to update it. */
  queues: Integers;
  /** The position of each row in the panel being factorised. */
  positions: Integers;
  rows: Integers;
  values: Doubles;
  pivots: Doubles;
  inversePivots: Doubles;
  /** The permuted vector during a solve. */
  work: Doubles;
  /** One panel's rows of `work`, gathered. */
  front: Doubles;
  update: Update;

  @inline
  unknown(index: i32): Unknown {
    return changetype<Unknown>(this.unknowns + <usize>index * offsetof<Unknown>());
  }

  @inline
  supernode(index: i32): Supernode {
    return changetype<Supernode>(this.supernodes + <usize>index * offsetof<Supernode>());
  }

  @inline
  ownerOf(column: i32): Supernode {
    return this.supernode(this.owners[column]);
  }
}

/** Places the plan's arrays after the record, and leaves the allocator at their end. */
export function arrangePlan(factor: Factor): void {
  const size = factor.size;
  allocateFrom(changetype<usize>(factor));
  takeBytes(offsetof<Factor>());
  factor.update = changetype<Update>(takeBytes(offsetof<Update>()));
  factor.pivotRule = changetype<PivotRule>(takeBytes(offsetof<PivotRule>()));
  factor.permutation = takeIntegers(size);
  factor.places = takeIntegers(factor.entryCount + size);
  factor.entryStarts = takeIntegers(size + 1);
  factor.entryRows = takeIntegers(factor.entryCount);
  factor.parents = takeIntegers(size);
  factor.rowStarts = takeIntegers(size + 1);
  factor.firstColumns = takeIntegers(factor.supernodeCount + 1);
}

function arrangeSimplicial(factor: Factor): void {
  // Too many entries for the count of bytes to hold are also too many for any arena.
  const entryCount = min(factor.valueCount, MOST_VALUES >> 1);
  factor.unknowns = takeBytes(<usize>factor.size * offsetof<Unknown>());
  factor.firstEntry = changetype<Entry>(takeBytes(<usize>entryCount * offsetof<Entry>()));
  factor.stepStarts = takeIntegers(factor.size + 1);
  factor.steps = takeIntegers(entryCount);
}

function arrangeSupernodes(factor: Factor): void {
  const size = factor.size;
  factor.supernodes = takeBytes(<usize>factor.supernodeCount * offsetof<Supernode>());
  factor.owners = takeIntegers(size);
  factor.entryTargets = takeIntegers(factor.entryCount);
  factor.queues = takeIntegers(factor.supernodeCount);
  factor.positions = takeIntegers(size);
  factor.rows = takeIntegers(factor.rowCount);
  factor.values = takeDoubles(factor.valueCount);
  factor.pivots = takeDoubles(size);
  factor.inversePivots = takeDoubles(size);
  factor.work = takeDoubles(size);
  factor.front = takeDoubles(factor.tallestPanel);
  arrangeUpdate(factor.update, factor.tallestPanel, factor.widestPanel);
}

/** Places the plan and then the numeric arrays. It writes to the plan's records alone. */
export function arrangeFactor(factor: Factor): void {
  const size = factor.size;
  arrangePlan(factor);
  factor.entries = takeDoubles(factor.entryCount + size);
  factor.diagonal = factor.entries.from(factor.entryCount);
  factor.staging = takeDoubles(size);
  if (factor.method == Method.Simplicial) {
    arrangeSimplicial(factor);
  } else {
    arrangeSupernodes(factor);
  }
}
