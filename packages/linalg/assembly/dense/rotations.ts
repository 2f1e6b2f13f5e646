// Applies a long list of plane rotations to the rows of a matrix.
//
// Columns are independent, so a strip of eight is copied out, stays in the cache for the whole list,
// and is copied back. In a QR sweep each rotation's second row is the next one's first; that row
// stays in registers.
import { addProduct, at, get, set } from './access';

const STRIP: i32 = 8;

/** Stores the first row's new entries, and returns the second's. */
function rotatePair(first: v128, second: v128, cosine: v128, sine: v128, target: usize): v128 {
  v128.store(target, addProduct(f64x2.mul(cosine, first), sine, second));
  return f64x2.sub(f64x2.mul(cosine, second), f64x2.mul(sine, first));
}

function stripRow(strip: usize, pairs: usize, index: i32): usize {
  return at(strip, STRIP * load<i32>(pairs + ((<usize>index) << 2)));
}

/** Each rotation has a cosine and a sine in `angles`, and two row numbers in `pairs`. */
export function rotateStrip(count: i32, angles: usize, pairs: usize, strip: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let index = 0; index < 2 * count;) {
      let row = stripRow(strip, pairs, index);
      let held0 = v128.load(row);
      let held1 = v128.load(row, 16);
      let held2 = v128.load(row, 32);
      let held3 = v128.load(row, 48);
      do {
        const cosine = v128.load64_splat(at(angles, index));
        const sine = v128.load64_splat(at(angles, index), 8);
        const next = stripRow(strip, pairs, index + 1);
        held0 = rotatePair(held0, v128.load(next), cosine, sine, row);
        held1 = rotatePair(held1, v128.load(next, 16), cosine, sine, row + 16);
        held2 = rotatePair(held2, v128.load(next, 32), cosine, sine, row + 32);
        held3 = rotatePair(held3, v128.load(next, 48), cosine, sine, row + 48);
        row = next;
        index += 2;
      } while (index < 2 * count && stripRow(strip, pairs, index) == row);
      v128.store(row, held0);
      v128.store(row, held1, 16);
      v128.store(row, held2, 32);
      v128.store(row, held3, 48);
    }
  } else {
    for (let rotation = 0; rotation < count; rotation++) {
      const index = 2 * rotation;
      const cosine = get(angles, index);
      const sine = get(angles, index + 1);
      const firstRow = stripRow(strip, pairs, index);
      const secondRow = stripRow(strip, pairs, index + 1);
      for (let column = 0; column < STRIP; column++) {
        const first = get(firstRow, column);
        const second = get(secondRow, column);
        set(firstRow, column, cosine * first + sine * second);
        set(secondRow, column, cosine * second - sine * first);
      }
    }
  }
}

export function copyRows(
  rows: i32,
  columns: i32,
  source: usize,
  sourceStride: i32,
  target: usize,
  targetStride: i32,
): void {
  for (let row = 0; row < rows; row++) {
    let column = 0;
    if (ASC_FEATURE_SIMD) {
      for (; column + 2 <= columns; column += 2) {
        v128.store(at(target, column), v128.load(at(source, column)));
      }
    }
    for (; column < columns; column++) {
      set(target, column, get(source, column));
    }
    source = at(source, sourceStride);
    target = at(target, targetStride);
  }
}

/** Rotates the rows of a square matrix. `strip` holds 8 `size` doubles. */
export function rotateRows(
  size: i32,
  a: usize,
  count: i32,
  angles: usize,
  pairs: usize,
  strip: usize,
): void {
  for (let column = 0; column < size; column += STRIP) {
    const width = min(STRIP, size - column);
    copyRows(size, width, at(a, column), size, strip, STRIP);
    rotateStrip(count, angles, pairs, strip);
    copyRows(size, width, strip, STRIP, at(a, column), size);
  }
}
