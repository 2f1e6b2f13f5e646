/**
 * The up-looking factorisation, for very sparse factors: each row of L comes from a sparse
 * triangular solve with the rows above it (Davis, "Direct methods for sparse linear systems").
 * The row patterns are traced once and replayed, so that factorising never walks the tree.
 */
import { Doubles, Integers } from './arrays';
import { Factor } from './factor';
import { Entry } from './records';

/** Enough rows to hide the cost of a call, yet few enough for an engine to optimise early. */
const ROWS_PER_CALL: i32 = 128;

/** Lays out the columns of L. */
export function planSimplicial(factor: Factor, counts: Integers): void {
  const rowStarts = factor.rowStarts;
  let total = 0;
  for (let column = 0; column < factor.size; column++) {
    rowStarts[column] = total;
    total += counts[column];
  }
  rowStarts[factor.size] = total;
  factor.supernodeCount = 0;
  factor.valueCount = total;
}

/**
 * Appends a row to its columns, and stores its steps. Each climb stops below an earlier one, so
 * listing the climbs last first puts every column before its ancestors. `rowStarts` serves as the
 * cursor of each column.
 */
export function traceRow(factor: Factor, row: i32): void {
  const parents = factor.parents;
  const cursors = factor.rowStarts;
  const visits = changetype<Integers>(factor.staging);
  const stack = visits.from(factor.size);
  const unknown = factor.unknown(row);
  unknown.firstEntry = factor.firstEntry.step(cursors[row]);
  unknown.index = factor.permutation[row];
  visits[row] = row;
  const end = factor.entryStarts[row + 1];
  let top = row;
  for (let place = factor.entryStarts[row]; place < end; place++) {
    let climbed = 0;
    for (let column = factor.entryRows[place]; visits[column] != row; column = parents[column]) {
      visits[column] = row;
      stack[climbed++] = column;
    }
    while (climbed > 0) {
      stack[--top] = stack[--climbed];
    }
  }
  let step = factor.stepStarts[row];
  for (; top < row; top++) {
    const column = stack[top];
    const entry = factor.firstEntry.step(cursors[column]);
    cursors[column] += 1;
    entry.row = unknown;
    entry.column = factor.unknown(column);
    factor.steps[step++] = changetype<i32>(entry);
  }
  factor.stepStarts[row + 1] = step;
}

export function prepareSimplicial(factor: Factor): void {
  factor.stepStarts[0] = 0;
  for (let row = 0; row < factor.size; row++) {
    traceRow(factor, row);
  }
}

/** Computes an entry of L, and passes its effect along its row. Returns its part of the pivot. */
function computeEntry(entry: Entry): f64 {
  const column = entry.column;
  const solved = column.value;
  const multiplier = solved * column.inversePivot;
  column.value = 0;
  entry.value = multiplier;
  for (let above = column.firstEntry; above != entry; above = above.step(1)) {
    above.row.value -= above.value * solved;
  }
  return multiplier * solved;
}

/** Computes rows of L and their pivots. Every row leaves the unknowns up to its own at zero. */
export function factorRows(factor: Factor, start: i32, end: i32): bool {
  let place = factor.entryStarts[start];
  let step = factor.stepStarts[start];
  for (let row = start; row < end; row++) {
    for (const last = factor.entryStarts[row + 1]; place < last; place++) {
      factor.unknown(factor.entryRows[place]).value = factor.entries[place];
    }
    const unknown = factor.unknown(row);
    const steps = factor.steps;
    let pivot = factor.diagonal[unknown.index];
    for (const last = factor.stepStarts[row + 1]; step < last; step++) {
      pivot -= computeEntry(changetype<Entry>(steps[step]));
    }
    pivot = factor.pivotRule.accept(unknown.index, pivot);
    if (pivot == 0) {
      return false;
    }
    unknown.value = 0;
    unknown.inversePivot = 1 / pivot;
  }
  return true;
}

export function factorSimplicial(factor: Factor): bool {
  for (let start = 0; start < factor.size; start += ROWS_PER_CALL) {
    if (!factorRows(factor, start, min(start + ROWS_PER_CALL, factor.size))) {
      return false;
    }
  }
  return true;
}

/** Solves L y = P b. One flat loop serves, which has no short inner loops to mispredict. */
export function forwardSimplicial(factor: Factor, rightSide: Doubles): void {
  const end = factor.unknown(factor.size);
  for (let unknown = factor.unknown(0); unknown != end; unknown = unknown.step(1)) {
    unknown.value = rightSide[unknown.index];
  }
  const lastEntry = factor.firstEntry.step(factor.valueCount);
  for (let entry = factor.firstEntry; entry != lastEntry; entry = entry.step(1)) {
    entry.row.value -= entry.value * entry.column.value;
  }
}

/** Solves D L' P x = y. */
export function backwardSimplicial(factor: Factor, out: Doubles): void {
  const first = factor.unknown(0);
  let unknown = factor.unknown(factor.size);
  let entry = factor.firstEntry.step(factor.valueCount);
  while (unknown != first) {
    unknown = unknown.step(-1);
    const head = unknown.firstEntry;
    let solved = unknown.value * unknown.inversePivot;
    // Bottom up, so that the unknown found most recently is the last one waited for.
    while (entry != head) {
      entry = entry.step(-1);
      solved -= entry.value * entry.row.value;
    }
    unknown.value = solved;
    out[unknown.index] = solved;
  }
}
