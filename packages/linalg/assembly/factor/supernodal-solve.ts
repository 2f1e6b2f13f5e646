/**
 * Triangular solves with panels. A wide panel works on a gathered copy of its rows, four columns
 * at a time; a narrow one is not worth the copy.
 */
import { addProduct, sumLanes } from '../dense/access';
import { axpy, dot } from '../dense/products';
import { Doubles } from './arrays';
import { Factor } from './factor';
import { Supernode } from './records';

const NARROWEST_GATHERED_PANEL: i32 = 3;

function gatherRows(panel: Supernode, work: Doubles, front: Doubles): void {
  const rows = panel.rows;
  const height = panel.height;
  for (let row = 0; row < height; row++) {
    front[row] = work[rows[row]];
  }
}

function forwardFourColumns(panel: Supernode, offset: i32, front: Doubles): void {
  const height = panel.height;
  const first = panel.column(offset);
  const second = first.from(height);
  const third = second.from(height);
  const fourth = third.from(height);
  const x0 = front[offset];
  const x1 = front[offset + 1] - first[offset + 1] * x0;
  const x2 = front[offset + 2] - first[offset + 2] * x0 - second[offset + 2] * x1;
  const x3 =
    front[offset + 3] - first[offset + 3] * x0 - second[offset + 3] * x1 - third[offset + 3] * x2;
  front[offset + 1] = x1;
  front[offset + 2] = x2;
  front[offset + 3] = x3;
  let row = offset + 4;
  if (ASC_FEATURE_SIMD) {
    const pair0 = f64x2.splat(x0);
    const pair1 = f64x2.splat(x1);
    const pair2 = f64x2.splat(x2);
    const pair3 = f64x2.splat(x3);
    for (; row + 1 < height; row += 2) {
      const left = addProduct(f64x2.mul(first.pair(row), pair0), second.pair(row), pair1);
      const right = addProduct(f64x2.mul(third.pair(row), pair2), fourth.pair(row), pair3);
      front.subtractPair(row, f64x2.add(left, right));
    }
  }
  for (; row < height; row++) {
    front.subtract(row, first[row] * x0 + second[row] * x1 + (third[row] * x2 + fourth[row] * x3));
  }
}

export function forwardWidePanel(panel: Supernode, work: Doubles, front: Doubles): void {
  const rows = panel.rows;
  const height = panel.height;
  gatherRows(panel, work, front);
  let offset = 0;
  for (; offset + 4 <= panel.width; offset += 4) {
    forwardFourColumns(panel, offset, front);
  }
  for (; offset < panel.width; offset++) {
    const below = offset + 1;
    axpy(height - below, -front[offset], panel.column(offset).address(below), front.address(below));
  }
  for (let row = 0; row < height; row++) {
    work[rows[row]] = front[row];
  }
}

function forwardNarrowPanel(panel: Supernode, work: Doubles): void {
  const rows = panel.rows;
  const height = panel.height;
  for (let offset = 0; offset < panel.width; offset++) {
    const column = panel.column(offset);
    const solved = work[panel.first + offset];
    for (let row = offset + 1; row < height; row++) {
      work.subtract(rows[row], column[row] * solved);
    }
  }
}

/** Solves L y = P b, into `work`. */
export function forwardSupernodal(factor: Factor, rightSide: Doubles): void {
  const size = factor.size;
  const work = factor.work;
  const permutation = factor.permutation;
  for (let position = 0; position < size; position++) {
    work[position] = rightSide[permutation[position]];
  }
  for (let index = 0; index < factor.supernodeCount; index++) {
    const panel = factor.supernode(index);
    if (panel.width < NARROWEST_GATHERED_PANEL) {
      forwardNarrowPanel(panel, factor.work);
    } else {
      forwardWidePanel(panel, factor.work, factor.front);
    }
  }
}

function backwardFourColumns(panel: Supernode, offset: i32, front: Doubles): void {
  const height = panel.height;
  const first = panel.column(offset);
  const second = first.from(height);
  const third = second.from(height);
  const fourth = third.from(height);
  let x0 = front[offset];
  let x1 = front[offset + 1];
  let x2 = front[offset + 2];
  let x3 = front[offset + 3];
  let row = offset + 4;
  if (ASC_FEATURE_SIMD) {
    let sums0 = f64x2.splat(0);
    let sums1 = sums0;
    let sums2 = sums0;
    let sums3 = sums0;
    for (; row + 1 < height; row += 2) {
      const known = front.pair(row);
      sums0 = addProduct(sums0, first.pair(row), known);
      sums1 = addProduct(sums1, second.pair(row), known);
      sums2 = addProduct(sums2, third.pair(row), known);
      sums3 = addProduct(sums3, fourth.pair(row), known);
    }
    x0 -= sumLanes(sums0);
    x1 -= sumLanes(sums1);
    x2 -= sumLanes(sums2);
    x3 -= sumLanes(sums3);
  }
  for (; row < height; row++) {
    const known = front[row];
    x0 -= first[row] * known;
    x1 -= second[row] * known;
    x2 -= third[row] * known;
    x3 -= fourth[row] * known;
  }
  x2 -= third[offset + 3] * x3;
  x1 -= second[offset + 3] * x3 + second[offset + 2] * x2;
  x0 -= first[offset + 3] * x3 + first[offset + 2] * x2 + first[offset + 1] * x1;
  front[offset] = x0;
  front[offset + 1] = x1;
  front[offset + 2] = x2;
  front[offset + 3] = x3;
}

export function backwardWidePanel(factor: Factor, panel: Supernode, out: Doubles): void {
  const front = factor.front;
  const first = panel.first;
  const width = panel.width;
  gatherRows(panel, factor.work, front);
  for (let offset = 0; offset < width; offset++) {
    front[offset] = front[offset] * factor.inversePivots[first + offset];
  }
  const blocked = width & -4;
  for (let offset = width - 1; offset >= blocked; offset--) {
    const below = offset + 1;
    const column = panel.column(offset).address(below);
    front.subtract(offset, dot(panel.height - below, column, front.address(below)));
  }
  for (let offset = blocked - 4; offset >= 0; offset -= 4) {
    backwardFourColumns(panel, offset, front);
  }
  for (let offset = 0; offset < width; offset++) {
    factor.work[first + offset] = front[offset];
    out[factor.permutation[first + offset]] = front[offset];
  }
}

function backwardNarrowPanel(factor: Factor, panel: Supernode, out: Doubles): void {
  const work = factor.work;
  const rows = panel.rows;
  for (let offset = panel.width - 1; offset >= 0; offset--) {
    const column = panel.column(offset);
    const index = panel.first + offset;
    let solved = work[index] * factor.inversePivots[index];
    for (let row = panel.height - 1; row > offset; row--) {
      solved -= column[row] * work[rows[row]];
    }
    work[index] = solved;
    out[factor.permutation[index]] = solved;
  }
}

/** Solves D L' P x = y. */
export function backwardSupernodal(factor: Factor, out: Doubles): void {
  for (let index = factor.supernodeCount - 1; index >= 0; index--) {
    const panel = factor.supernode(index);
    if (panel.width < NARROWEST_GATHERED_PANEL) {
      backwardNarrowPanel(factor, panel, out);
    } else {
      backwardWidePanel(factor, panel, out);
    }
  }
}
