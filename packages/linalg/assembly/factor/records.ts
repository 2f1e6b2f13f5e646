/** The records of the supernodal factorisation. */
import { Doubles, Integers } from './arrays';

/** No update has more columns than this, and so no sparse supernode has either. */
export const WIDEST_UPDATE: i32 = 128;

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
  /** Room for D R'. */
  weights: Doubles;

  @inline
  targetColumn(column: i32): Doubles {
    return this.target.column(this.places[column]);
  }
}
