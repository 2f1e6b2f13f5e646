/** The update T -= S D S' of a target panel T by a block S of finished columns. */
import { addProduct } from '../dense/access';
import { Doubles, Integers } from './arrays';
import { Factor } from './factor';
import { subtractPacked } from './packed-update';
import { SMALLEST_PACKED_SIDE, Supernode, Update } from './records';

function subtractFour(column: Doubles, places: Integers, low: v128, high: v128): void {
  column.subtract(places[0], f64x2.extract_lane(low, 0));
  column.subtract(places[1], f64x2.extract_lane(low, 1));
  column.subtract(places[2], f64x2.extract_lane(high, 0));
  column.subtract(places[3], f64x2.extract_lane(high, 1));
}

/**
 * Updates target columns `column` and `column + 1`, or only the first if it is the last, straight
 * from the source. It also writes one entry above the diagonal, which nothing reads.
 */
export function subtractTwoColumns(update: Update, column: i32): void {
  const stride = update.sourceStride;
  const places = update.places;
  const isPair = column + 1 < update.columns;
  const neighbour = column + <i32>isPair;
  const left = update.targetColumn(column);
  const right = update.targetColumn(neighbour);
  const firstWeights = update.weights;
  const lastWeights = firstWeights.from(2 * update.depth);
  for (let step = 0; step < update.depth; step++) {
    const source = update.source.from(step * stride);
    firstWeights[2 * step] = source[column] * update.pivots[step];
    firstWeights[2 * step + 1] = source[neighbour] * update.pivots[step];
  }
  let row = column;
  if (ASC_FEATURE_SIMD) {
    for (; row + 4 <= update.rows; row += 4) {
      let leftLow = f64x2.splat(0);
      let leftHigh = leftLow;
      let rightLow = leftLow;
      let rightHigh = leftLow;
      let source = update.source.from(row);
      let weights = firstWeights;
      do {
        const low = v128.load(changetype<usize>(source));
        const high = v128.load(changetype<usize>(source), 16);
        const leftWeight = v128.load64_splat(changetype<usize>(weights));
        const rightWeight = v128.load64_splat(changetype<usize>(weights), 8);
        leftLow = addProduct(leftLow, low, leftWeight);
        leftHigh = addProduct(leftHigh, high, leftWeight);
        rightLow = addProduct(rightLow, low, rightWeight);
        rightHigh = addProduct(rightHigh, high, rightWeight);
        source = source.from(stride);
        weights = weights.from(2);
      } while (weights != lastWeights);
      subtractFour(left, places.from(row), leftLow, leftHigh);
      if (isPair) {
        subtractFour(right, places.from(row), rightLow, rightHigh);
      }
    }
  }
  for (; row < update.rows; row++) {
    let leftSum: f64 = 0;
    let rightSum: f64 = 0;
    let source = update.source.from(row);
    for (let weights = firstWeights; weights != lastWeights; weights = weights.from(2)) {
      leftSum += source[0] * weights[0];
      rightSum += source[0] * weights[1];
      source = source.from(stride);
    }
    left.subtract(places[row], leftSum);
    if (isPair) {
      right.subtract(places[row], rightSum);
    }
  }
}

function subtractBlock(update: Update): void {
  if (min(update.columns, update.depth) >= SMALLEST_PACKED_SIDE) {
    subtractPacked(update);
    return;
  }
  for (let column = 0; column < update.columns; column += 2) {
    subtractTwoColumns(update, column);
  }
}

/** The commonest update, by a panel of one column, needs no preparation. */
function subtractRankOne(factor: Factor, source: Supernode, target: Supernode, columns: i32): void {
  const rows = source.rows;
  const values = source.values;
  const height = source.height;
  const positions = factor.positions;
  const pivot = factor.pivots[source.first];
  const end = source.rowsDone + columns;
  let shared = source.rowsDone;
  for (; shared + 1 < end; shared += 2) {
    const left = target.column(rows[shared] - target.first);
    const right = target.column(rows[shared + 1] - target.first);
    const leftWeight = values[shared] * pivot;
    const rightWeight = values[shared + 1] * pivot;
    for (let row = shared; row < height; row++) {
      const place = positions[rows[row]];
      const value = values[row];
      left.subtract(place, value * leftWeight);
      right.subtract(place, value * rightWeight);
    }
  }
  if (shared < end) {
    const column = target.column(rows[shared] - target.first);
    const weight = values[shared] * pivot;
    for (let row = shared; row < height; row++) {
      column.subtract(positions[rows[row]], values[row] * weight);
    }
  }
}

/** Updates the target by the source's remaining rows, the first `columns` of which it owns. */
export function subtractUpdate(
  factor: Factor,
  source: Supernode,
  target: Supernode,
  columns: i32,
): void {
  if (source.width == 1) {
    subtractRankOne(factor, source, target, columns);
    return;
  }
  const update = factor.update;
  const rows = source.rows.from(source.rowsDone);
  const rowCount = source.height - source.rowsDone;
  const places = update.places;
  const positions = factor.positions;
  for (let row = 0; row < rowCount; row++) {
    places[row] = positions[rows[row]];
  }
  update.source = source.values.from(source.rowsDone);
  update.sourceStride = source.height;
  update.pivots = factor.pivots.from(source.first);
  update.depth = source.width;
  update.rows = rowCount;
  update.columns = columns;
  update.target = target;
  subtractBlock(update);
}

/** Updates a panel's columns from `middle` up to `end` by those from `start` up to `middle`. */
export function subtractWithinPanel(
  factor: Factor,
  panel: Supernode,
  start: i32,
  middle: i32,
  end: i32,
): void {
  const update = factor.update;
  const rowCount = panel.height - middle;
  const places = update.places;
  for (let row = 0; row < rowCount; row++) {
    places[row] = middle + row;
  }
  update.source = panel.column(start).from(middle);
  update.sourceStride = panel.height;
  update.pivots = factor.pivots.from(panel.first + start);
  update.depth = middle - start;
  update.rows = rowCount;
  update.columns = end - middle;
  update.target = panel;
  subtractBlock(update);
}
