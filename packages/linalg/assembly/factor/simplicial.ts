/**
 * The up-looking factorisation, for very sparse factors: each row of L comes from a sparse
 * triangular solve with the rows above it (Davis, "Direct methods for sparse linear systems").
 * The row patterns are traced once and replayed, so that factorising never walks the tree.
 */
import { Doubles, Integers } from './arrays';
import { Factor } from './factor';
import { acceptPivot } from './pivots';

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
  factor.rowCount = total;
  factor.valueCount = total;
}

/**
 * Appends a row to its columns, and stores its steps. Each climb stops below an earlier one, so
 * listing the climbs last first puts every column before its ancestors.
 */
export function traceRow(factor: Factor, row: i32): void {
  const parents = factor.parents;
  const rows = factor.rows;
  const visits = changetype<Integers>(factor.work);
  const columnEnds = visits.from(factor.size);
  const stack = changetype<Integers>(factor.staging);
  const lastEntry = factor.entryStarts[row + 1];
  let top = row;
  visits[row] = row;
  columnEnds[row] = factor.rowStarts[row];
  for (let entry = factor.entryStarts[row]; entry < lastEntry; entry++) {
    let climbed = 0;
    for (let column = factor.entryRows[entry]; visits[column] != row; column = parents[column]) {
      visits[column] = row;
      stack[climbed++] = column;
    }
    while (climbed > 0) {
      stack[--top] = stack[--climbed];
    }
  }
  const steps = factor.steps;
  let step = factor.stepStarts[row];
  for (; top < row; top++) {
    const column = stack[top];
    const place = columnEnds[column];
    columnEnds[column] = place + 1;
    rows[place] = row;
    steps[step++] = column;
    steps[step++] = place;
  }
  factor.stepStarts[row + 1] = step;
}

export function prepareSimplicial(factor: Factor): void {
  factor.stepStarts[0] = 0;
  for (let row = 0; row < factor.size; row++) {
    traceRow(factor, row);
  }
}

/** Computes a row of L and its pivot. `work` is zero above `row`, and is left zero through it. */
export function factorRow(factor: Factor, row: i32): bool {
  const work = factor.work;
  const lastEntry = factor.entryStarts[row + 1];
  work[row] = 0;
  for (let entry = factor.entryStarts[row]; entry < lastEntry; entry++) {
    work[factor.entryRows[entry]] = factor.entries[entry];
  }
  const rows = factor.rows;
  const values = factor.values;
  const lastStep = factor.steps.from(factor.stepStarts[row + 1]);
  let pivot = factor.diagonal[factor.permutation[row]];
  for (
    let step = factor.steps.from(factor.stepStarts[row]);
    step != lastStep;
    step = step.from(2)
  ) {
    const column = step[0];
    const place = step[1];
    const solved = work[column];
    work[column] = 0;
    const multiplier = solved * factor.inversePivots[column];
    values[place] = multiplier;
    pivot -= multiplier * solved;
    for (let above = factor.rowStarts[column]; above < place; above++) {
      work.subtract(rows[above], values[above] * solved);
    }
  }
  return acceptPivot(factor, row, pivot) != 0;
}

export function factorSimplicial(factor: Factor): bool {
  for (let row = 0; row < factor.size; row++) {
    if (!factorRow(factor, row)) {
      return false;
    }
  }
  return true;
}

/** Overwrites `work` with the solution of L y = work. */
export function forwardSimplicial(factor: Factor): void {
  const size = factor.size;
  const work = factor.work;
  const rowStarts = factor.rowStarts;
  const rows = factor.rows;
  const values = factor.values;
  let place = 0;
  for (let column = 0; column < size; column++) {
    const solved = work[column];
    const end = rowStarts[column + 1];
    for (; place < end; place++) {
      work.subtract(rows[place], values[place] * solved);
    }
  }
}

/** Solves D L' x = work, and writes x to `out` in the caller's order. */
export function backwardSimplicial(factor: Factor, out: Doubles): void {
  const work = factor.work;
  const rows = factor.rows;
  const values = factor.values;
  let place = factor.valueCount - 1;
  for (let column = factor.size - 1; column >= 0; column--) {
    const start = factor.rowStarts[column];
    let solved = work[column] * factor.inversePivots[column];
    // Bottom up, so that the unknown found most recently is the last one waited for.
    for (; place >= start; place--) {
      solved -= values[place] * work[rows[place]];
    }
    work[column] = solved;
    out[factor.permutation[column]] = solved;
  }
}
