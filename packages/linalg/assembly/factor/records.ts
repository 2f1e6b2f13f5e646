/** The records in which the two factorisations keep L. */
import { packALength, packBLength } from '../dense/gemm';
import { Doubles, Integers, takeDoubles, takeIntegers } from './arrays';

/** No update has more columns than this, and so no sparse supernode has either. */
export const WIDEST_UPDATE: i32 = 128;
/** Updates with fewer columns or less depth than this are not worth packing. */
export const SMALLEST_PACKED_SIDE: i32 = 32;
/** A packed update is scattered to its target this many rows at a time. */
export const PRODUCT_ROWS: i32 = 512;

/** A row and column of a simplicial factor. Links are addresses, which spares loops arithmetic. */
@unmanaged
export class Unknown {
  /** Its entry of the vector being solved for. */
  value: f64;
  inversePivot: f64;
  /** The head of its column of L. */
  firstEntry: Entry;
  /** Its index in the caller's order. */
  index: i32;

  @inline
  step(count: i32): Unknown {
    return changetype<Unknown>(changetype<i32>(this) + count * <i32>offsetof<Unknown>());
  }
}

/** An entry of a simplicial factor. They lie by columns, and within one by ascending row. */
@unmanaged
export class Entry {
  value: f64;
  row: Unknown;
  column: Unknown;

  @inline
  step(count: i32): Entry {
    return changetype<Entry>(changetype<i32>(this) + count * <i32>offsetof<Entry>());
  }
}

/** Consecutive columns of L, stored as one column-major panel. */
@unmanaged
export class Supernode {
  first: i32;
  width: i32;
  height: i32;
  /** The panel's rows in ascending order, beginning with its own columns. */
  rows: Integers;
  /** Only the entries below the diagonal belong to L. */
  values: Doubles;
  /** A cursor into `rows`: those before it have been listed, or have made their updates. */
  rowsDone: i32;
  /** The next supernode that waits to update the same target. */
  nextInQueue: i32;

  @inline
  column(offset: i32): Doubles {
    return this.values.from(offset * this.height);
  }
}

/** The update T -= S D R', where S is `rows` by `depth` and R is its first `columns` rows. */
@unmanaged
export class Update {
  source: Doubles;
  sourceStride: i32;
  pivots: Doubles;
  depth: i32;
  rows: i32;
  columns: i32;
  target: Supernode;
  /** The position in the target of each row of S. */
  places: Integers;
  /** Room for two columns of D R'. */
  weights: Doubles;
  /** Room for packed updates. */
  product: Doubles;
  packA: Doubles;
  packB: Doubles;

  @inline
  targetColumn(column: i32): Doubles {
    return this.target.column(this.places[column]);
  }
}

/** Takes the room that updates among panels of at most this height and width need. */
export function arrangeUpdate(update: Update, height: i32, width: i32): void {
  update.places = takeIntegers(height);
  update.weights = takeDoubles(2 * width);
  if (width >= SMALLEST_PACKED_SIDE) {
    update.product = takeDoubles(min(height, PRODUCT_ROWS) * min(width, WIDEST_UPDATE));
    update.packA = takeDoubles(packALength(height, width));
    update.packB = takeDoubles(packBLength(height, width));
  }
}
