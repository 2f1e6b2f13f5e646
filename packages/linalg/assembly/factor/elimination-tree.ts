/**
 * The elimination tree and the column counts of L. Row k of L is the subtree that the entries of
 * row k of A span (Liu, "The role of elimination trees in sparse factorization").
 */
import { allocateFrom, Integers, nextAddress, NONE, sortByKey, takeIntegers } from './arrays';
import { Factor, MOST_VALUES } from './factor';

/** Climbs from each entry of a row, counting it in every column passed. Returns its length in L. */
export function countRow(factor: Factor, row: i32, counts: Integers, visits: Integers): i32 {
  const parents = factor.parents;
  const entryRows = factor.entryRows;
  const end = factor.entryStarts[row + 1];
  let length = 0;
  parents[row] = NONE;
  counts[row] = 0;
  visits[row] = row;
  for (let entry = factor.entryStarts[row]; entry < end; entry++) {
    let column = entryRows[entry];
    while (visits[column] != row) {
      visits[column] = row;
      counts[column] += 1;
      length++;
      if (parents[column] == NONE) {
        parents[column] = row;
      }
      column = parents[column];
    }
  }
  return length;
}

/**
 * Finds the tree, the entries below the diagonal in each column, and their totals. It gives up once
 * L has MOST_VALUES entries, and then reports infinite flops.
 */
export function countColumns(factor: Factor, counts: Integers): void {
  const size = factor.size;
  const scratch = nextAddress();
  const visits = takeIntegers(size);
  let nonzeros = 0;
  for (let row = 0; row < size; row++) {
    nonzeros += countRow(factor, row, counts, visits);
    if (nonzeros >= MOST_VALUES) {
      break;
    }
  }
  allocateFrom(scratch);
  let flops: f64 = 0;
  for (let column = 0; column < size; column++) {
    const count = <f64>counts[column];
    flops += count * count;
  }
  factor.nonzeros = <f64>nonzeros;
  factor.flops = nonzeros < MOST_VALUES ? flops : Infinity;
}

/** Each column's position in the postorder that visits siblings in ascending order of count. */
function postorderPositions(size: i32, parents: Integers, counts: Integers): Integers {
  const positions = takeIntegers(size);
  // These two have an entry at NONE, which acts as the parent of the roots.
  const descendants = takeIntegers(size + 1).from(1);
  const starts = takeIntegers(size + 1).from(1);
  descendants.from(NONE).clear(size + 1);
  starts.from(NONE).clear(size + 1);
  for (let column = 0; column < size; column++) {
    descendants[parents[column]] += descendants[column] + 1;
  }
  // First, where each subtree starts within its parent's.
  const sorted = sortByKey(size, counts);
  for (let place = 0; place < size; place++) {
    const column = sorted[place];
    positions[column] = starts[parents[column]];
    starts[parents[column]] += descendants[column] + 1;
  }
  starts[NONE] = 0;
  for (let column = size - 1; column >= 0; column--) {
    starts[column] = starts[parents[column]] + positions[column];
    positions[column] = starts[column] + descendants[column];
  }
  return positions;
}

function moveTo(positions: Integers, array: Integers, size: i32): void {
  const original = takeIntegers(size);
  original.copy(array, size);
  for (let column = 0; column < size; column++) {
    array[positions[column]] = original[column];
  }
}

/**
 * Renumbers the columns so that every subtree is consecutive and every parent follows its tallest
 * child. The fill stays the same. The permuted pattern must be built again.
 */
export function postorder(factor: Factor, counts: Integers): void {
  const size = factor.size;
  const parents = factor.parents;
  const scratch = nextAddress();
  const positions = postorderPositions(size, parents, counts);
  for (let column = 0; column < size; column++) {
    if (parents[column] != NONE) {
      parents[column] = positions[parents[column]];
    }
  }
  moveTo(positions, parents, size);
  moveTo(positions, counts, size);
  moveTo(positions, factor.permutation, size);
  allocateFrom(scratch);
}
