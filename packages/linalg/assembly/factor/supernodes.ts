/**
 * Groups the columns of L into supernodes: consecutive columns stored as one dense panel. A panel
 * may hold some zeros if that makes it wider (Ashcraft and Grimes, "The influence of relaxed
 * supernode partitions on the multifrontal method").
 */
import { allocateFrom, Integers, nextAddress, NONE, takeIntegers } from './arrays';
import { Factor, MOST_VALUES } from './factor';
import { WIDEST_UPDATE } from './records';

/** A panel may store this many zeros, plus the share below of its entries. */
const FREE_ZEROS: f64 = 12;
const ZERO_SHARE: f64 = 0.08;

/** The entries below the diagonal in a panel. */
function trapezoidEntries(width: i32, rowsBelow: i32): f64 {
  return <f64>width * (<f64>rowsBelow + 0.5 * <f64>(width - 1));
}

/** The first column of the longest run that ends at `last` and makes a panel without zeros. */
function startOfRun(parents: Integers, counts: Integers, last: i32): i32 {
  const lowest = max(0, last + 1 - WIDEST_UPDATE);
  let first = last;
  while (first > lowest && parents[first - 1] == first && counts[first - 1] == counts[first] + 1) {
    first--;
  }
  return first;
}

/** Whether the rows of `column` are sure to lie among those of the panel that ends at `last`. */
function fitsUnder(parents: Integers, counts: Integers, column: i32, last: i32): bool {
  const parent = parents[column];
  if (parent == NONE) {
    return false;
  }
  // A sibling fits when `last` has every row that a child of their parent can have.
  return parent <= last || (parent == parents[last] && counts[last] == counts[parent] + 1);
}

/** The first column of the supernode that ends at `last`, which takes in runs while it may. */
function startOfSupernode(parents: Integers, counts: Integers, last: i32): i32 {
  let first = startOfRun(parents, counts, last);
  let nonzeros = trapezoidEntries(last + 1 - first, counts[last]);
  while (first > 0 && fitsUnder(parents, counts, first - 1, last)) {
    const runStart = startOfRun(parents, counts, first - 1);
    const width = last + 1 - runStart;
    const stored = trapezoidEntries(width, counts[last]);
    nonzeros += trapezoidEntries(first - runStart, counts[first - 1]);
    if (width > WIDEST_UPDATE || stored - nonzeros > FREE_ZEROS + ZERO_SHARE * stored) {
      break;
    }
    first = runStart;
  }
  return first;
}

/** Lays out the panels that `firstColumns` describes. */
function measurePanels(factor: Factor, counts: Integers): void {
  let rowCount = 0;
  let valueCount: f64 = 0;
  for (let index = 0; index < factor.supernodeCount; index++) {
    const end = factor.firstColumns[index + 1];
    const width = end - factor.firstColumns[index];
    const height = width + counts[end - 1];
    factor.rowStarts[index] = rowCount;
    factor.widestPanel = max(factor.widestPanel, width);
    factor.tallestPanel = max(factor.tallestPanel, height);
    rowCount += height;
    valueCount += <f64>width * <f64>height;
  }
  factor.rowStarts[factor.supernodeCount] = rowCount;
  factor.rowCount = rowCount;
  factor.valueCount = <i32>min(valueCount, <f64>MOST_VALUES);
}

/** Partitions a postordered tree, from the roots down. */
export function planSupernodes(factor: Factor, counts: Integers): void {
  const size = factor.size;
  const scratch = nextAddress();
  const starts = takeIntegers(size + 1);
  let top = size;
  starts[top] = size;
  while (starts[top] > 0) {
    starts[top - 1] = startOfSupernode(factor.parents, counts, starts[top] - 1);
    top--;
  }
  factor.supernodeCount = size - top;
  factor.firstColumns.copy(starts.from(top), factor.supernodeCount + 1);
  allocateFrom(scratch);
  measurePanels(factor, counts);
}

/** Keeps the caller's order, and makes the whole matrix one supernode. */
export function planDense(factor: Factor, counts: Integers): void {
  const size = factor.size;
  for (let column = 0; column < size; column++) {
    factor.permutation[column] = column;
    factor.parents[column] = column + 1 < size ? column + 1 : NONE;
    counts[column] = size - 1 - column;
  }
  factor.supernodeCount = min(size, 1);
  factor.firstColumns[0] = 0;
  factor.firstColumns[factor.supernodeCount] = size;
  measurePanels(factor, counts);
}
