/**
 * Products of dense matrices that live in ordinary arrays.
 *
 * Blocks are copied through one scratch arena of fixed size. The copying is quadratic and the
 * product cubic, so it costs little, and no product is too large or leaves memory behind.
 */
import { Arena, backend, type Backend } from '../arena.js';
import { checkDimension, checkList } from '../checks.js';
import { DenseMatrix, mirrorUpper } from '../dense-matrix.js';
import { InputError } from '../errors.js';
import { ACCUMULATE, denseKernels, packBytes, UPPER, WEIGHTED } from './kernels.js';

/** The shape and kind of a product. Make it once, outside a hot loop. */
export interface GemmOptions {
  /** The result is `rows` by `columns`; `inner` is the length of each sum. */
  readonly rows: number;
  readonly columns: number;
  readonly inner: number;
  /** `left` holds the transpose of the left factor, so it is `inner` by `rows`. */
  readonly transposeLeft?: boolean;
  /** `right` holds the transpose of the right factor, so it is `columns` by `inner`. */
  readonly transposeRight?: boolean;
  /** Scales the product. The default is 1. */
  readonly alpha?: number;
  /** Add to `out` instead of overwriting it. */
  readonly accumulate?: boolean;
  /** A diagonal matrix between the factors. Its zeros cost nothing. */
  readonly weights?: Float64Array;
  /** The result is known to be symmetric: its upper triangle is computed and then mirrored. */
  readonly symmetric?: boolean;
}

const BLOCK_SIDE = 1024;
const BLOCK_DEPTH = 256;

class Scratch {
  private readonly arena = new Arena(
    Arena.bytesFor(
      8 * (BLOCK_SIDE * (BLOCK_SIDE + 2 * BLOCK_DEPTH) + BLOCK_DEPTH),
      ...packBytes(BLOCK_SIDE),
    ),
  );
  private readonly kernels = denseKernels(this.arena);
  private readonly left = this.arena.doubles(BLOCK_SIDE * BLOCK_DEPTH);
  private readonly right = this.arena.doubles(BLOCK_SIDE * BLOCK_DEPTH);
  private readonly result = this.arena.doubles(BLOCK_SIDE * BLOCK_SIDE);
  private readonly weights = this.arena.doubles(BLOCK_DEPTH);
  private readonly packs = packBytes(BLOCK_SIDE).map((bytes) => this.arena.reserve(bytes));
  /** The inner indices of the current block, of which there are `depth`. */
  private readonly steps = new Int32Array(BLOCK_DEPTH);
  private depth = 0;

  /** Computes the block of the product whose corner is at `row` and `column`. */
  multiplyBlock(
    left: Float64Array,
    right: Float64Array,
    out: Float64Array,
    options: GemmOptions,
    row: number,
    column: number,
  ): void {
    const { rows, columns, inner, transposeLeft, transposeRight, alpha = 1 } = options;
    const height = Math.min(BLOCK_SIDE, rows - row);
    const width = Math.min(BLOCK_SIDE, columns - column);
    let mode = options.weights === undefined ? 0 : WEIGHTED;
    if (options.symmetric && row === column) {
      mode |= UPPER;
    }
    if (options.accumulate) {
      copyBlock(out, row * columns + column, columns, this.result, 0, width, height, width);
      mode |= ACCUMULATE;
    }
    let next = 0;
    do {
      next = this.chooseSteps(next, options);
      const { depth } = this;
      if (transposeLeft) {
        this.gatherRows(left, rows, row, height, this.left);
      } else {
        this.gatherColumns(left, inner, row, height, this.left);
      }
      if (transposeRight) {
        this.gatherColumns(right, inner, column, width, this.right);
      } else {
        this.gatherRows(right, columns, column, width, this.right);
      }
      // prettier-ignore
      this.kernels.gemm(
        height, width, depth, alpha,
        this.left.byteOffset, transposeLeft ? 1 : depth, transposeLeft ? height : 1,
        this.right.byteOffset, transposeRight ? 1 : width, transposeRight ? depth : 1,
        this.result.byteOffset, width, 1,
        mode, this.weights.byteOffset, this.packs[0], this.packs[1],
      );
      mode |= ACCUMULATE;
    } while (next < inner);
    copyBlock(this.result, 0, width, out, row * columns + column, columns, height, width);
  }

  /** Picks the next inner indices whose weight is not zero, and returns where to go on from. */
  private chooseSteps(first: number, { inner, weights }: GemmOptions): number {
    let step = first;
    for (this.depth = 0; step < inner && this.depth < BLOCK_DEPTH; step++) {
      const weight = weights === undefined ? 1 : weights[step];
      if (weight !== 0) {
        this.weights[this.depth] = weight;
        this.steps[this.depth++] = step;
      }
    }
    return step;
  }

  /** Copies `count` entries, from `first` on, of each chosen row. */
  private gatherRows(
    source: Float64Array,
    stride: number,
    first: number,
    count: number,
    target: Float64Array,
  ): void {
    if (source.length === this.depth * count) {
      target.set(source);
      return;
    }
    for (let step = 0; step < this.depth; step++) {
      copyBlock(source, this.steps[step] * stride + first, 0, target, step * count, 0, 1, count);
    }
  }

  /** Copies the chosen entries of `count` rows, from `first` on. */
  private gatherColumns(
    source: Float64Array,
    stride: number,
    first: number,
    count: number,
    target: Float64Array,
  ): void {
    const { steps, depth } = this;
    if (source.length === depth * count) {
      target.set(source);
      return;
    }
    for (let row = 0; row < count; row++) {
      const from = (first + row) * stride;
      for (let step = 0; step < depth; step++) {
        target[row * depth + step] = source[from + steps[step]];
      }
    }
  }
}

function copyBlock(
  source: Float64Array,
  sourceStart: number,
  sourceStride: number,
  target: Float64Array,
  targetStart: number,
  targetStride: number,
  rows: number,
  columns: number,
): void {
  for (let row = 0; row < rows; row++) {
    const from = sourceStart + row * sourceStride;
    const to = targetStart + row * targetStride;
    for (let column = 0; column < columns; column++) {
      target[to + column] = source[from + column];
    }
  }
}

const scratches: Partial<Record<Backend, Scratch>> = {};

/**
 * out = alpha left diag(weights) right, on row-major arrays, without allocating. This is the product
 * for iterates that change. `out` must not overlap a factor.
 */
export function gemm(
  left: Float64Array,
  right: Float64Array,
  out: Float64Array,
  options: GemmOptions,
): void {
  const rows = checkDimension(options.rows, 'rows');
  const columns = checkDimension(options.columns, 'columns');
  const inner = checkDimension(options.inner, 'inner');
  checkList(left, 'left', rows * inner);
  checkList(right, 'right', inner * columns);
  checkList(out, 'out', rows * columns);
  if (options.weights !== undefined) {
    checkList(options.weights, 'weights', inner);
  }
  if (out.length > 0 && (out === left || out === right)) {
    throw new InputError('out', 'expected an array of its own, got one of the factors');
  }
  if (options.symmetric && rows !== columns) {
    throw new InputError('symmetric', `expected a square result, got ${rows} by ${columns}`);
  }
  const scratch = (scratches[backend()] ??= new Scratch());
  for (let row = 0; row < rows; row += BLOCK_SIDE) {
    for (let column = options.symmetric ? row : 0; column < columns; column += BLOCK_SIDE) {
      scratch.multiplyBlock(left, right, out, options, row, column);
    }
  }
  if (options.symmetric) {
    mirrorUpper(out, rows);
  }
}

/** The product of two dense matrices, either of which may be transposed first. */
export function multiply(
  left: DenseMatrix,
  right: DenseMatrix,
  options: Pick<GemmOptions, 'transposeLeft' | 'transposeRight'> = {},
): DenseMatrix {
  const { transposeLeft, transposeRight } = options;
  const [rows, inner] = transposeLeft ? [left.columns, left.rows] : [left.rows, left.columns];
  const [depth, columns] = transposeRight
    ? [right.columns, right.rows]
    : [right.rows, right.columns];
  if (depth !== inner) {
    const fault = `cannot multiply ${rows} by ${inner} with ${depth} by ${columns}`;
    throw new InputError('matrix product', fault);
  }
  const product = new DenseMatrix(rows, columns);
  const shape = { rows, columns, inner, transposeLeft, transposeRight };
  gemm(left.values, right.values, product.values, shape);
  return product;
}
