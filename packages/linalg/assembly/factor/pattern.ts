/** The caller's pattern: checking it, and carrying it into elimination order. */
import { allocateFrom, Integers, nextAddress, NONE, takeIntegers } from './arrays';
import { Factor } from './factor';

/** An upper triangle by columns, diagonal included. */
@unmanaged
export class Pattern {
  size: i32;
  starts: Integers;
  rows: Integers;
  /** The number of off-diagonal entries in each row of the whole symmetric matrix. */
  degrees: Integers;
}

/** Fills in the degrees. Returns the first column that breaks the pattern's rules, or NONE. */
export function countDegrees(pattern: Pattern): i32 {
  const size = pattern.size;
  const starts = pattern.starts;
  const rows = pattern.rows;
  const degrees = pattern.degrees;
  const total = starts[size];
  const scratch = nextAddress();
  const lastSeenIn = takeIntegers(size);
  allocateFrom(scratch);
  for (let column = 0; column < size; column++) {
    const start = starts[column];
    const end = starts[column + 1];
    if (end <= start || end > total) {
      return column;
    }
    lastSeenIn[column] = NONE;
    for (let entry = start; entry < end; entry++) {
      const row = rows[entry];
      if (<u32>row > <u32>column || lastSeenIn[row] == column) {
        return column;
      }
      lastSeenIn[row] = column;
      degrees[row] += 1;
    }
    if (lastSeenIn[column] != column) {
      return column;
    }
    degrees[column] = end - start - 1;
  }
  return NONE;
}

/** Sets `ends[k]` to the number of entries above the diagonal in permuted columns 0 to k. */
function findColumnEnds(pattern: Pattern, positions: Integers, ends: Integers): void {
  const size = pattern.size;
  const starts = pattern.starts;
  const rows = pattern.rows;
  ends.clear(size + 1);
  for (let column = 0; column < size; column++) {
    const position = positions[column];
    const end = starts[column + 1];
    for (let entry = starts[column]; entry < end; entry++) {
      const later = max(position, positions[rows[entry]]);
      ends[later] += 1;
    }
  }
  let total = 0;
  for (let column = 0; column < size; column++) {
    total += ends[column] - 1;
    ends[column] = total;
  }
  ends[size] = total;
}

/** Builds the strict upper triangle of P A P', and notes where each of the caller's entries goes. */
export function permutePattern(pattern: Pattern, factor: Factor): void {
  const size = pattern.size;
  const starts = pattern.starts;
  const rows = pattern.rows;
  const permutation = factor.permutation;
  const entryStarts = factor.entryStarts;
  const entryRows = factor.entryRows;
  const places = factor.places;
  const scratch = nextAddress();
  const positions = takeIntegers(size);
  for (let position = 0; position < size; position++) {
    positions[permutation[position]] = position;
  }
  // Columns fill from the back, which turns their ends into their starts.
  findColumnEnds(pattern, positions, entryStarts);
  for (let column = 0; column < size; column++) {
    const position = positions[column];
    const end = starts[column + 1];
    for (let entry = starts[column]; entry < end; entry++) {
      const other = positions[rows[entry]];
      if (other == position) {
        places[entry] = factor.entryCount + column;
        continue;
      }
      const later = max(position, other);
      const place = entryStarts[later] - 1;
      entryStarts[later] = place;
      entryRows[place] = min(position, other);
      places[entry] = place;
    }
  }
  allocateFrom(scratch);
}
