/**
 * The elimination tree and the column counts of L. Row k of L is the subtree that the entries of
 * row k of A span (Liu, "The role of elimination trees in sparse factorization").
 */
import { allocateFrom, Integers, nextAddress, NONE, takeIntegers } from './arrays';
import { Factor } from './factor';

/** Climbs from each entry of a row, counting the row in every column that it passes. */
export function countRow(factor: Factor, row: i32, counts: Integers, visits: Integers): void {
  const parents = factor.parents;
  const entryRows = factor.entryRows;
  const end = factor.entryStarts[row + 1];
  parents[row] = NONE;
  counts[row] = 0;
  visits[row] = row;
  for (let entry = factor.entryStarts[row]; entry < end; entry++) {
    let column = entryRows[entry];
    while (visits[column] != row) {
      visits[column] = row;
      counts[column] += 1;
      if (parents[column] == NONE) {
        parents[column] = row;
      }
      column = parents[column];
    }
  }
}

/** Finds the tree, the entries below the diagonal in each column, and their totals. */
export function countColumns(factor: Factor, counts: Integers): void {
  const size = factor.size;
  const scratch = nextAddress();
  const visits = takeIntegers(size);
  for (let row = 0; row < size; row++) {
    countRow(factor, row, counts, visits);
  }
  allocateFrom(scratch);
  let nonzeros: f64 = 0;
  let flops: f64 = 0;
  for (let column = 0; column < size; column++) {
    const count = <f64>counts[column];
    nonzeros += count;
    flops += count * count;
  }
  factor.nonzeros = nonzeros;
  factor.flops = flops;
}
