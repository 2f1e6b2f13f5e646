/**
 * Padding that keeps an LDL' without pivoting stable when rho and delta are tiny.
 *
 * Eliminating a line with the pivot d adds a^2 / d to the diagonal of each later line that it meets
 * in an entry a. Further eliminations may cancel that sum and leave only its rounding error, so the
 * later line is padded by that error beforehand. One padding for all lines would have to suit the
 * worst of them, and would then swamp the small pivots that carry the last digits of the solution.
 */
import { Doubles, Integers, larger, smaller } from '../common/arrays';
import { FREE, Interior } from './state';

/** A row that precedes its columns is padded by this share of the pivot it would have after them. */
const EARLY_ROW_SHARE: f64 = 1e-8;
/** A free variable is padded as if it had a weak barrier term, of this share of the usual weight. */
const FREE_SHARE: f64 = 1e-3;
const LARGEST_FREE_PADDING: f64 = 1e-6;

export function invertPermutation(permutation: Integers, positions: Integers, size: i32): void {
  for (let position = 0; position < size; position++) {
    positions[permutation[position]] = position;
  }
}

/**
 * Pads `diagonal`, which `writeDiagonal` has filled.
 *
 * @param positions - When each line is eliminated.
 * @param rounding - The share of a sum that is taken to be error.
 * @param ceiling - The most padding for a row that precedes its columns.
 * @param credit - 1 assumes that a row keeps what earlier columns add to its pivot, 0 that it may not.
 */
export function guardDiagonal(
  state: Interior,
  positions: Integers,
  rounding: f64,
  ceiling: f64,
  credit: f64,
  complementarity: f64,
  diagonal: Doubles,
): void {
  const rows = state.program.rows;
  const size = state.program.size;
  const starts = state.program.constraints.starts.from(-rows);
  const indices = state.program.constraints.indices;
  const values = state.program.constraints.values;
  // For each row, the sums of a^2 / d over the columns before it and after it.
  const before = state.spare.solution;
  const after = state.remainder;
  before.clear(rows);
  after.clear(rows);
  for (let index = rows; index < size; index++) {
    if (state.compliances[index] == FREE) {
      const value = state.point.activities[index];
      const barrier = (FREE_SHARE * complementarity) / (1 + value * value);
      diagonal.add(index, smaller(barrier, LARGEST_FREE_PADDING));
    }
    const inverse = 1 / diagonal[index];
    const position = positions[index];
    for (let entry = starts[index], end = starts[index + 1]; entry < end; entry++) {
      const row = indices[entry];
      const sums = select<Doubles>(after, before, positions[row] < position);
      sums.add(row, values[entry] * values[entry] * inverse);
    }
  }
  const inversePivots = after;
  for (let row = 0; row < rows; row++) {
    const kept = credit * before[row];
    diagonal.add(row, -larger(0, smaller(ceiling, EARLY_ROW_SHARE * after[row]) - kept));
    inversePivots[row] = 1 / (kept - diagonal[row]);
  }
  for (let index = rows; index < size; index++) {
    const position = positions[index];
    const first = starts[index];
    const end = starts[index + 1];
    let growth = diagonal[index];
    for (let entry = first; entry < end; entry++) {
      const row = indices[entry];
      const term = values[entry] * values[entry] * inversePivots[row];
      growth += select<f64>(term, 0, positions[row] < position);
    }
    diagonal.add(index, rounding * growth);
    const share = rounding / diagonal[index];
    for (let entry = first; entry < end; entry++) {
      const row = indices[entry];
      const term = values[entry] * values[entry] * share;
      diagonal.add(row, select<f64>(0, -term, positions[row] < position));
    }
  }
}
