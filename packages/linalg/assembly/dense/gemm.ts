// C = alpha A diag(w) B, or C += the same, for matrices with any strides.
//
// The layout is that of Goto and van de Geijn, "Anatomy of high-performance matrix multiplication":
// blocks of A and B are packed into strips four wide, and each pair of strips gives a 4 x 4 tile.
//
// A module that imports `gemm` should also export `multiplyTile`, `multiplyBlock` and `packStrip`.
// That keeps them from being inlined, so an engine can optimise them during one long call.
import { addProduct, at, get, getPair, set, setPair } from './access';

/** Add to C. Without this flag C is overwritten, and never read. */
export const ACCUMULATE: i32 = 1;
/** Touch only the entries (i, j) of C with i >= j. C need not be square. */
export const LOWER: i32 = 2;
/** Touch only the entries (i, j) of C with i <= j. */
export const UPPER: i32 = 4;
/** Scale the inner index by `weights`, which is otherwise ignored. */
export const WEIGHTED: i32 = 8;

const BLOCK_ROWS: i32 = 96;
const BLOCK_INNER: i32 = 256;
const BLOCK_COLUMNS: i32 = 512;
const TILE_ENTRIES: i32 = 16;

/** Doubles that `packA` needs, where `size` is the longer side of C. At most 24,592. */
export function packALength(size: i32, inner: i32): i32 {
  return TILE_ENTRIES + min((size + 3) & ~3, BLOCK_ROWS) * min(inner, BLOCK_INNER);
}

/** Doubles that `packB` needs, where `size` is the longer side of C. At most 131,072. */
export function packBLength(size: i32, inner: i32): i32 {
  return min((size + 3) & ~3, BLOCK_COLUMNS) * min(inner, BLOCK_INNER);
}

/** Interleaves up to four scaled lines of a matrix, padding with zeros. */
export function packStrip(
  lines: i32,
  depth: i32,
  source: usize,
  lineStride: i32,
  innerStride: i32,
  alpha: f64,
  weighted: bool,
  weights: usize,
  target: usize,
): void {
  for (let step = 0; step < depth; step++) {
    const factor = weighted ? alpha * get(weights, step) : alpha;
    store<f64>(target, factor * load<f64>(source));
    store<f64>(target, lines > 1 ? factor * get(source, lineStride) : 0, 8);
    store<f64>(target, lines > 2 ? factor * get(source, 2 * lineStride) : 0, 16);
    store<f64>(target, lines > 3 ? factor * get(source, 3 * lineStride) : 0, 24);
    source = at(source, innerStride);
    target += 32;
  }
}

function writePairs(row: usize, low: v128, high: v128, accumulate: bool): void {
  setPair(row, 0, accumulate ? f64x2.add(getPair(row, 0), low) : low);
  setPair(row, 2, accumulate ? f64x2.add(getPair(row, 2), high) : high);
}

function write(row: usize, index: i32, value: f64, accumulate: bool): void {
  set(row, index, accumulate ? get(row, index) + value : value);
}

/** Two rows of a tile without SIMD. Eight sums are as many as stay in registers. */
function multiplyHalfTile(depth: i32, a: usize, b: usize, c: usize, stride: i32, add: bool): void {
  let top0: f64 = 0;
  let top1: f64 = 0;
  let top2: f64 = 0;
  let top3: f64 = 0;
  let bottom0: f64 = 0;
  let bottom1: f64 = 0;
  let bottom2: f64 = 0;
  let bottom3: f64 = 0;
  for (const end = at(a, 4 * depth); a < end; a += 32, b += 32) {
    const top = load<f64>(a);
    const bottom = load<f64>(a, 8);
    let entry = load<f64>(b);
    top0 += top * entry;
    bottom0 += bottom * entry;
    entry = load<f64>(b, 8);
    top1 += top * entry;
    bottom1 += bottom * entry;
    entry = load<f64>(b, 16);
    top2 += top * entry;
    bottom2 += bottom * entry;
    entry = load<f64>(b, 24);
    top3 += top * entry;
    bottom3 += bottom * entry;
  }
  write(c, 0, top0, add);
  write(c, 1, top1, add);
  write(c, 2, top2, add);
  write(c, 3, top3, add);
  write(c, stride, bottom0, add);
  write(c, stride + 1, bottom1, add);
  write(c, stride + 2, bottom2, add);
  write(c, stride + 3, bottom3, add);
}

/** A whole tile from two strips. The tile's rows are contiguous and `stride` apart. */
export function multiplyTile(
  depth: i32,
  a: usize,
  b: usize,
  c: usize,
  stride: i32,
  add: bool,
): void {
  if (ASC_FEATURE_SIMD) {
    let low0 = f64x2.splat(0);
    let low1 = low0;
    let low2 = low0;
    let low3 = low0;
    let high0 = low0;
    let high1 = low0;
    let high2 = low0;
    let high3 = low0;
    for (const end = at(a, 4 * depth); a < end; a += 32, b += 32) {
      const low = v128.load(b);
      const high = v128.load(b, 16);
      let entry = v128.load64_splat(a);
      low0 = addProduct(low0, entry, low);
      high0 = addProduct(high0, entry, high);
      entry = v128.load64_splat(a, 8);
      low1 = addProduct(low1, entry, low);
      high1 = addProduct(high1, entry, high);
      entry = v128.load64_splat(a, 16);
      low2 = addProduct(low2, entry, low);
      high2 = addProduct(high2, entry, high);
      entry = v128.load64_splat(a, 24);
      low3 = addProduct(low3, entry, low);
      high3 = addProduct(high3, entry, high);
    }
    writePairs(c, low0, high0, add);
    writePairs(at(c, stride), low1, high1, add);
    writePairs(at(c, 2 * stride), low2, high2, add);
    writePairs(at(c, 3 * stride), low3, high3, add);
  } else {
    multiplyHalfTile(depth, a, b, c, stride, add);
    multiplyHalfTile(depth, at(a, 2), b, at(c, 2 * stride), stride, add);
  }
}

/** Whether the mode includes an entry that lies `offset` = i - j below the diagonal. */
function includes(mode: i32, offset: i32): bool {
  return offset == 0 || (mode & (offset < 0 ? LOWER : UPPER)) == 0;
}

/** A block of C from packed blocks. Its corner lies `offset` below the diagonal of C. */
export function multiplyBlock(
  rows: i32,
  columns: i32,
  depth: i32,
  c: usize,
  rowStride: i32,
  columnStride: i32,
  offset: i32,
  mode: i32,
  packA: usize,
  packB: usize,
): void {
  const accumulate = (mode & ACCUMULATE) != 0;
  for (let column = 0; column < columns; column += 4) {
    const width = min(4, columns - column);
    const b = at(packB, column * depth);
    for (let row = 0; row < rows; row += 4) {
      const height = min(4, rows - row);
      const a = at(packA, TILE_ENTRIES + row * depth);
      const tile = at(c, row * rowStride + column * columnStride);
      const below = offset + row - column;
      const hasTopRight = includes(mode, below - 3);
      const hasBottomLeft = includes(mode, below + 3);
      if (hasTopRight && hasBottomLeft && height + width == 8 && columnStride == 1) {
        multiplyTile(depth, a, b, tile, rowStride, accumulate);
      } else if (hasTopRight || hasBottomLeft) {
        // A tile cut by an edge or the diagonal goes by way of the spare room at the head of packA.
        multiplyTile(depth, a, b, packA, 4, false);
        for (let i = 0; i < height; i++) {
          for (let j = 0; j < width; j++) {
            if (includes(mode, below + i - j)) {
              write(tile, i * rowStride + j * columnStride, get(packA, 4 * i + j), accumulate);
            }
          }
        }
      }
    }
  }
}

/**
 * C is `rows` by `columns`, and `inner` is the length of each sum. Strides count doubles:
 * A(i, k) is entry i aRowStride + k aInnerStride of `a`, B(k, j) is entry k bInnerStride +
 * j bColumnStride of `b`, and so on. `mode` joins the flags above. C must not overlap A or B.
 */
export function gemm(
  rows: i32,
  columns: i32,
  inner: i32,
  alpha: f64,
  a: usize,
  aRowStride: i32,
  aInnerStride: i32,
  b: usize,
  bInnerStride: i32,
  bColumnStride: i32,
  c: usize,
  cRowStride: i32,
  cColumnStride: i32,
  mode: i32,
  weights: usize,
  packA: usize,
  packB: usize,
): void {
  if (cRowStride == 1 && cColumnStride != 1) {
    // Tiles are stored by rows, so a column-major C is computed as C' = B' A'.
    const mirrored = (mode & (LOWER | UPPER)) == 0 ? mode : mode ^ (LOWER | UPPER);
    // prettier-ignore
    gemm(
      columns, rows, inner, alpha,
      b, bColumnStride, bInnerStride,
      a, aInnerStride, aRowStride,
      c, cColumnStride, 1,
      mirrored, weights, packA, packB,
    );
    return;
  }
  const weighted = (mode & WEIGHTED) != 0;
  for (let column = 0; column < columns; column += BLOCK_COLUMNS) {
    const width = min(BLOCK_COLUMNS, columns - column);
    // An empty sum still takes one pass, which writes the zeros.
    for (let step = 0; step < max(inner, 1); step += BLOCK_INNER) {
      const depth = min(BLOCK_INNER, inner - step);
      const blockMode = step == 0 ? mode : mode | ACCUMULATE;
      const scales = at(weights, step);
      for (let line = 0; line < width; line += 4) {
        const from = at(b, step * bInnerStride + (column + line) * bColumnStride);
        const to = at(packB, line * depth);
        packStrip(width - line, depth, from, bColumnStride, bInnerStride, 1, weighted, scales, to);
      }
      for (let row = 0; row < rows; row += BLOCK_ROWS) {
        const height = min(BLOCK_ROWS, rows - row);
        const offset = row - column;
        if (!includes(mode, offset + height - 1) && !includes(mode, offset - width + 1)) {
          continue;
        }
        for (let line = 0; line < height; line += 4) {
          const from = at(a, (row + line) * aRowStride + step * aInnerStride);
          const to = at(packA, TILE_ENTRIES + line * depth);
          packStrip(height - line, depth, from, aRowStride, aInnerStride, alpha, false, 0, to);
        }
        const block = at(c, row * cRowStride + column * cColumnStride);
        // prettier-ignore
        multiplyBlock(
          height, width, depth,
          block, cRowStride, cColumnStride,
          offset, blockMode, packA, packB,
        );
      }
    }
  }
}
