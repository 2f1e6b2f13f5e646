/** The dense LDL' of one panel. It halves the columns, so that most of the work is in updates. */
import { axpy } from '../dense/products';
import { Doubles } from './arrays';
import { Factor } from './factor';
import { Supernode, WIDEST_UPDATE } from './records';
import { subtractWithinPanel } from './update';

/** Blocks this narrow are factorised a column at a time. Wider ones split at a multiple of it. */
const NARROW_BLOCK: i32 = 4;

function scaleRows(column: Doubles, scale: f64, start: i32, end: i32): void {
  let row = start;
  if (ASC_FEATURE_SIMD) {
    const scales = f64x2.splat(scale);
    for (; row + 1 < end; row += 2) {
      column.setPair(row, f64x2.mul(column.pair(row), scales));
    }
  }
  for (; row < end; row++) {
    column[row] = column[row] * scale;
  }
}

export function factorNarrowBlock(factor: Factor, panel: Supernode, start: i32, end: i32): bool {
  const height = panel.height;
  for (let offset = start; offset < end; offset++) {
    const column = panel.column(offset);
    const pivot = factor.pivotRule.accept(factor.permutation[panel.first + offset], column[offset]);
    if (pivot == 0) {
      return false;
    }
    const inverse = 1 / pivot;
    factor.inversePivots[panel.first + offset] = inverse;
    factor.pivots[panel.first + offset] = pivot;
    for (let later = offset + 1; later < end; later++) {
      const target = panel.column(later).address(later);
      axpy(height - later, -column[later] * inverse, column.address(later), target);
    }
    scaleRows(column, inverse, offset + 1, height);
  }
  return true;
}

/** Factorises the columns `start` to `end - 1`, which have had the updates of all earlier ones. */
export function factorColumns(factor: Factor, panel: Supernode, start: i32, end: i32): bool {
  if (end - start <= NARROW_BLOCK) {
    return factorNarrowBlock(factor, panel, start, end);
  }
  const half = max((end - start) >> 1, end - start - WIDEST_UPDATE);
  const middle = start + ((half + NARROW_BLOCK - 1) & -NARROW_BLOCK);
  if (!factorColumns(factor, panel, start, middle)) {
    return false;
  }
  subtractWithinPanel(factor, panel, start, middle, end);
  return factorColumns(factor, panel, middle, end);
}
