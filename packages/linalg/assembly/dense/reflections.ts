// Householder reflections H = I - tau v v', and the steps of the reductions that are made of them.
// Matrices are row-major and scaled to entries near 1, so no sum of squares overflows.
import { addProduct, at, get, getPair, set, setPair, sumLanes } from './access';
import { addRows, axpy, dot, dotFourRows, scale } from './products';

/** A sum of squares below this is inexact, and negligible beside entries near 1. */
const NEGLIGIBLE_SQUARES: f64 = 1e-280;

/** Overwrites x with the v of the H that maps x to (beta, 0, ...). Stores tau and returns beta. */
export function makeReflector(length: i32, x: usize, tau: usize): f64 {
  const head = get(x, 0);
  const tailSquares = dot(length - 1, at(x, 1), at(x, 1));
  set(x, 0, 1);
  if (tailSquares < NEGLIGIBLE_SQUARES) {
    set(tau, 0, 0);
    return head;
  }
  const norm = sqrt(head * head + tailSquares);
  const beta = head > 0 ? -norm : norm;
  set(tau, 0, (beta - head) / beta);
  scale(length - 1, 1 / (head - beta), at(x, 1));
  return beta;
}

/** Adds alpha x y' to four rows, where x has four entries. */
export function addOuterToFourRows(
  columns: i32,
  row0: usize,
  stride: i32,
  alpha: f64,
  x: usize,
  y: usize,
): void {
  const row1 = at(row0, stride);
  const row2 = at(row1, stride);
  const row3 = at(row2, stride);
  const weight0 = alpha * get(x, 0);
  const weight1 = alpha * get(x, 1);
  const weight2 = alpha * get(x, 2);
  const weight3 = alpha * get(x, 3);
  let column = 0;
  if (ASC_FEATURE_SIMD) {
    const pair0 = f64x2.splat(weight0);
    const pair1 = f64x2.splat(weight1);
    const pair2 = f64x2.splat(weight2);
    const pair3 = f64x2.splat(weight3);
    for (; column + 2 <= columns; column += 2) {
      const entries = getPair(y, column);
      setPair(row0, column, addProduct(getPair(row0, column), pair0, entries));
      setPair(row1, column, addProduct(getPair(row1, column), pair1, entries));
      setPair(row2, column, addProduct(getPair(row2, column), pair2, entries));
      setPair(row3, column, addProduct(getPair(row3, column), pair3, entries));
    }
  }
  for (; column < columns; column++) {
    const entry = get(y, column);
    set(row0, column, get(row0, column) + weight0 * entry);
    set(row1, column, get(row1, column) + weight1 * entry);
    set(row2, column, get(row2, column) + weight2 * entry);
    set(row3, column, get(row3, column) + weight3 * entry);
  }
}

/** A = A H. `work` holds four doubles. */
export function reflectRows(
  rows: i32,
  columns: i32,
  a: usize,
  stride: i32,
  v: usize,
  tau: f64,
  work: usize,
): void {
  if (tau == 0) {
    return;
  }
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    dotFourRows(columns, at(a, row * stride), stride, v, work);
    addOuterToFourRows(columns, at(a, row * stride), stride, -tau, work, v);
  }
  for (; row < rows; row++) {
    const entries = at(a, row * stride);
    axpy(columns, -tau * dot(columns, entries, v), v, entries);
  }
}

/** A = H A. `work` holds a row. */
export function reflectColumns(
  rows: i32,
  columns: i32,
  a: usize,
  stride: i32,
  v: usize,
  tau: f64,
  work: usize,
): void {
  if (tau == 0) {
    return;
  }
  memory.fill(work, 0, 8 * columns);
  addRows(rows, columns, a, stride, 1, v, work);
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    addOuterToFourRows(columns, at(a, row * stride), stride, -tau, at(v, row), work);
  }
  for (; row < rows; row++) {
    axpy(columns, -tau * get(v, row), work, at(a, row * stride));
  }
}

/** Adds to `out` what one row of an upper triangle, from its diagonal on, gives to A v. */
export function addSymmetricRow(length: i32, row: usize, v: usize, out: usize): void {
  const weight = get(v, 0);
  let sum = weight * get(row, 0);
  let index = 1;
  if (ASC_FEATURE_SIMD) {
    const weights = f64x2.splat(weight);
    let lowSums = f64x2.splat(0);
    let highSums = lowSums;
    for (; index + 4 <= length; index += 4) {
      const low = getPair(row, index);
      const high = getPair(row, index + 2);
      lowSums = addProduct(lowSums, low, getPair(v, index));
      highSums = addProduct(highSums, high, getPair(v, index + 2));
      setPair(out, index, addProduct(getPair(out, index), weights, low));
      setPair(out, index + 2, addProduct(getPair(out, index + 2), weights, high));
    }
    sum += sumLanes(f64x2.add(lowSums, highSums));
  }
  for (; index < length; index++) {
    sum += get(row, index) * get(v, index);
    set(out, index, get(out, index) + weight * get(row, index));
  }
  set(out, 0, get(out, 0) + sum);
}

/** Subtracts the first row of v w' + w v'. */
export function updateSymmetricRow(length: i32, row: usize, v: usize, w: usize): void {
  const vWeight = -get(w, 0);
  const wWeight = -get(v, 0);
  let index = 0;
  if (ASC_FEATURE_SIMD) {
    const vWeights = f64x2.splat(vWeight);
    const wWeights = f64x2.splat(wWeight);
    for (; index + 2 <= length; index += 2) {
      const partial = addProduct(getPair(row, index), vWeights, getPair(v, index));
      setPair(row, index, addProduct(partial, wWeights, getPair(w, index)));
    }
  }
  for (; index < length; index++) {
    set(row, index, get(row, index) + vWeight * get(v, index) + wWeight * get(w, index));
  }
}

/** A = H A H, on the upper triangle of a symmetric matrix. `work` holds a row. */
export function reflectBothSides(
  size: i32,
  a: usize,
  stride: i32,
  v: usize,
  tau: f64,
  work: usize,
): void {
  if (tau == 0) {
    return;
  }
  // H A H = A - v w' - w v', where p = tau A v and w = p - (tau / 2) (p'v) v.
  memory.fill(work, 0, 8 * size);
  for (let row = 0; row < size; row++) {
    addSymmetricRow(size - row, at(a, row * stride + row), at(v, row), at(work, row));
  }
  scale(size, tau, work);
  axpy(size, -0.5 * tau * dot(size, work, v), v, work);
  for (let row = 0; row < size; row++) {
    updateSymmetricRow(size - row, at(a, row * stride + row), at(v, row), at(work, row));
  }
}
