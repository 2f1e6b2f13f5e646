/**
 * The left-looking supernodal factorisation (Ng and Peyton, "Block sparse Cholesky algorithms on
 * advanced uniprocessor computers"). Each panel gathers the updates of the earlier panels that have
 * rows among its columns, and is then factorised as a dense matrix.
 */
import { Integers, NONE } from './arrays';
import { Factor } from './factor';
import { factorColumns } from './panel';
import { Supernode } from './records';
import { subtractUpdate } from './update';

/** Fills in the supernodes' records. Their lists of rows start with their own columns. */
function createSupernodes(factor: Factor): void {
  let values = factor.values;
  for (let index = 0; index < factor.supernodeCount; index++) {
    const supernode = factor.supernode(index);
    const first = factor.firstColumns[index];
    const width = factor.firstColumns[index + 1] - first;
    supernode.first = first;
    supernode.width = width;
    supernode.height = factor.rowStarts[index + 1] - factor.rowStarts[index];
    supernode.rows = factor.rows.from(factor.rowStarts[index]);
    supernode.values = values;
    supernode.rowsDone = width;
    for (let offset = 0; offset < width; offset++) {
      supernode.rows[offset] = first + offset;
      factor.owners[first + offset] = index;
    }
    values = values.from(width * supernode.height);
  }
}

/** Appends a row to the panels that hold it, and finds where its entries of A go in `values`. */
export function spreadRow(factor: Factor, row: i32): void {
  const home = factor.ownerOf(row);
  const end = factor.entryStarts[row + 1];
  for (let entry = factor.entryStarts[row]; entry < end; entry++) {
    const column = factor.entryRows[entry];
    const owner = factor.ownerOf(column);
    let panel = owner;
    while (panel != home && panel.rows[panel.rowsDone - 1] != row) {
      panel.rows[panel.rowsDone++] = row;
      panel = factor.ownerOf(factor.parents[panel.first + panel.width - 1]);
    }
    const position = owner == home ? row - home.first : owner.rowsDone - 1;
    const address = owner.column(column - owner.first).address(position);
    factor.entryTargets[entry] = <i32>((address - factor.values.address(0)) >> 3);
  }
}

export function prepareSupernodal(factor: Factor): void {
  createSupernodes(factor);
  for (let row = 0; row < factor.size; row++) {
    spreadRow(factor, row);
  }
}

/** Queues a finished panel at the next supernode that it must update, if there is one. */
function passOn(factor: Factor, index: i32, rowsDone: i32): void {
  const source = factor.supernode(index);
  source.rowsDone = rowsDone;
  if (rowsDone < source.height) {
    const target = factor.owners[source.rows[rowsDone]];
    source.nextInQueue = factor.queues[target];
    factor.queues[target] = index;
  }
}

/** How many of the source's remaining rows are columns of the target. */
function countSharedColumns(source: Supernode, target: Supernode): i32 {
  const end = target.first + target.width;
  let position = source.rowsDone + 1;
  while (position < source.height && source.rows[position] < end) {
    position++;
  }
  return position - source.rowsDone;
}

function notePositions(positions: Integers, target: Supernode): void {
  const rows = target.rows;
  const height = target.height;
  for (let position = 0; position < height; position++) {
    positions[rows[position]] = position;
  }
}

export function factorSupernode(factor: Factor, index: i32): bool {
  const target = factor.supernode(index);
  for (let offset = 0; offset < target.width; offset++) {
    target.column(offset)[offset] = factor.diagonal[factor.permutation[target.first + offset]];
  }
  let waiting = factor.queues[index];
  if (waiting != NONE) {
    notePositions(factor.positions, target);
  }
  while (waiting != NONE) {
    const source = factor.supernode(waiting);
    const following = source.nextInQueue;
    const columns = countSharedColumns(source, target);
    subtractUpdate(factor, source, target, columns);
    passOn(factor, waiting, source.rowsDone + columns);
    waiting = following;
  }
  passOn(factor, index, target.width);
  return factorColumns(factor, target, 0, target.width);
}

function loadEntries(factor: Factor): void {
  const values = factor.values;
  const targets = factor.entryTargets;
  const entries = factor.entries;
  const count = factor.entryCount;
  values.clear(factor.valueCount);
  for (let entry = 0; entry < count; entry++) {
    values[targets[entry]] = entries[entry];
  }
}

export function factorSupernodal(factor: Factor): bool {
  loadEntries(factor);
  factor.queues.fillWithNone(factor.supernodeCount);
  for (let index = 0; index < factor.supernodeCount; index++) {
    if (!factorSupernode(factor, index)) {
      return false;
    }
  }
  return true;
}
