/** Large updates, which repay the packing of the general matrix product. */
import { ACCUMULATE, gemm, LOWER, WEIGHTED } from '../dense/gemm';
import { Doubles, Integers } from './arrays';
import { PRODUCT_ROWS, Update } from './records';

/** Writes or adds the rows `start` to `end - 1` of -S D R' to a column-major block. */
function multiply(
  update: Update,
  start: i32,
  end: i32,
  out: Doubles,
  stride: i32,
  mode: i32,
): void {
  const source = update.source;
  // prettier-ignore
  gemm(
    end - start, update.columns, update.depth, -1,
    source.address(start), 1, update.sourceStride,
    source.address(0), update.sourceStride, 1,
    out.address(0), 1, stride,
    mode | WEIGHTED, update.pivots.address(0), update.packA.address(0), update.packB.address(0),
  );
}

export function scatterAdd(target: Doubles, places: Integers, amounts: Doubles, count: i32): void {
  for (let row = 0; row < count; row++) {
    const place = places[row];
    target[place] = target[place] + amounts[row];
  }
}

export function subtractPacked(update: Update): void {
  const places = update.places;
  const rows = update.rows;
  if (places[rows - 1] - places[0] == rows - 1) {
    const corner = update.targetColumn(0).from(places[0]);
    multiply(update, 0, rows, corner, update.target.height, ACCUMULATE | LOWER);
    return;
  }
  for (let start = 0; start < rows; start += PRODUCT_ROWS) {
    const count = min(PRODUCT_ROWS, rows - start);
    multiply(update, start, start + count, update.product, count, start == 0 ? LOWER : 0);
    for (let column = 0; column < update.columns; column++) {
      const skipped = max(0, column - start);
      const amounts = update.product.from(column * count + skipped);
      scatterAdd(
        update.targetColumn(column),
        places.from(start + skipped),
        amounts,
        count - skipped,
      );
    }
  }
}
