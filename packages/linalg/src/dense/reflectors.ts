import { Arena } from '../arena.js';
import { denseKernels, type DenseKernels } from './kernels.js';

/** Rows that stay in the cache while every reflection passes over them. */
const GROUP_ROWS = 8;

/**
 * A row-major matrix that a reduction turns, row by row, into Householder reflections H(0), H(1), ...
 * Reflection k acts on the columns from k + `offset` on, and its vector is stored there in row k.
 */
export class Reflectors {
  readonly values: Float64Array;
  private readonly taus: Float64Array;
  private readonly work: number;
  private readonly kernels: DenseKernels;

  static bytes(rows: number, columns: number): number {
    return Arena.bytesFor(8 * rows * columns, 8 * rows, 8 * (columns + 4));
  }

  constructor(
    arena: Arena,
    private readonly rows: number,
    private readonly columns: number,
    private readonly offset: 0 | 1,
  ) {
    this.values = arena.doubles(rows * columns);
    this.taus = arena.doubles(rows);
    this.work = arena.reserve(8 * (columns + 4));
    this.kernels = denseKernels(arena);
  }

  /** Turns the end of a row into the reflection that clears it, and returns the entry left over. */
  make(step: number): number {
    const tau = this.taus.byteOffset + 8 * step;
    return this.kernels.makeReflector(this.length(step), this.vector(step), tau);
  }

  /** Multiplies the rows of `target` from `first` up to `end` by H(step), on the right. */
  reflectRows(step: number, target: Float64Array, first: number, end: number): void {
    const { columns, taus, work } = this;
    const corner = this.pointer(target, first, step + this.offset);
    const vector = this.vector(step);
    this.kernels.reflectRows(
      end - first,
      this.length(step),
      corner,
      columns,
      vector,
      taus[step],
      work,
    );
  }

  /** Multiplies the columns of a square `target` that follow `step` by H(step), on the left. */
  reflectLaterColumns(step: number, target: Float64Array): void {
    const { columns, taus, work } = this;
    const corner = this.pointer(target, step + this.offset, step + 1);
    const vector = this.vector(step);
    const later = columns - step - 1;
    this.kernels.reflectColumns(
      this.length(step),
      later,
      corner,
      columns,
      vector,
      taus[step],
      work,
    );
  }

  /** Multiplies the symmetric block not yet reduced by H(step), on both sides. */
  reflectBothSides(step: number): void {
    const { columns, taus, work } = this;
    const corner = this.pointer(this.values, step + this.offset, step + this.offset);
    const vector = this.vector(step);
    this.kernels.reflectBothSides(this.length(step), corner, columns, vector, taus[step], work);
  }

  /** Factors the matrix as [L 0] ... H(1) H(0), and writes the lower triangular L to `lower`. */
  factorRows(lower: Float64Array): void {
    const { rows, columns, values } = this;
    lower.fill(0);
    for (let first = 0; first < rows; first += GROUP_ROWS) {
      const end = Math.min(rows, first + GROUP_ROWS);
      for (let step = 0; step < end; step++) {
        if (step >= first) {
          lower[step * rows + step] = this.make(step);
        }
        this.reflectRows(step, values, Math.max(first, step + 1), end);
      }
    }
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < row; column++) {
        lower[row * rows + column] = values[row * columns + column];
      }
    }
  }

  /** Multiplies `target`, which has this matrix's shape, by ... H(1) H(0) on the right. */
  multiply(target: Float64Array): void {
    for (let first = 0; first < this.rows; first += GROUP_ROWS) {
      this.reflectGroup(target, first, this.rows);
    }
  }

  /** Writes the product ... H(1) H(0) of a square matrix's reflections. */
  form(out: Float64Array): void {
    const { rows } = this;
    out.fill(0);
    for (let row = 0; row < rows; row++) {
      out[row * rows + row] = 1;
    }
    for (let first = 0; first < rows; first += GROUP_ROWS) {
      // Later reflections meet only zeros in these rows of the identity.
      this.reflectGroup(out, first, Math.min(rows, first + GROUP_ROWS));
    }
  }

  private reflectGroup(target: Float64Array, first: number, reach: number): void {
    const end = Math.min(this.rows, first + GROUP_ROWS);
    for (let step = reach - this.offset - 1; step >= 0; step--) {
      this.reflectRows(step, target, first, end);
    }
  }

  private length(step: number): number {
    return this.columns - step - this.offset;
  }

  private vector(step: number): number {
    return this.pointer(this.values, step, step + this.offset);
  }

  private pointer(matrix: Float64Array, row: number, column: number): number {
    return matrix.byteOffset + 8 * (row * this.columns + column);
  }
}
