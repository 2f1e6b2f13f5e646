/**
 * The thin singular value decomposition A = U diag(values) V', by Householder reduction to
 * bidiagonal form and the implicit QR iteration. Errors are a few roundings of the norm of A.
 *
 * A tall matrix is transposed, and a wide one is first reduced to a square triangle, so that the
 * iteration turns short rows only.
 */
import { Arena } from '../arena.js';
import { checkDimension, checkList } from '../checks.js';
import { DenseMatrix, transposeInto } from '../dense-matrix.js';
import { scale } from '../vectors.js';
import { Basis } from './basis.js';
import { gemm } from './multiply.js';
import { diagonaliseBidiagonal, normalisingFactor, type Band } from './qr-iteration.js';
import { Reflectors } from './reflectors.js';

/** Decomposes matrices of one shape, in memory that it keeps. */
export class Svd {
  /** The singular values, descending: as many as the shorter side is long. */
  readonly values: Float64Array;
  /** U, row-major, with one orthonormal column for each value. */
  readonly left: Float64Array;
  /** V, row-major, with one orthonormal column for each value. */
  readonly right: Float64Array;
  private readonly short: number;
  private readonly long: number;
  /** The reduction of an oblong matrix to a square. */
  private readonly squaring: Reflectors | undefined;
  private readonly leftReflectors: Reflectors;
  private readonly rightReflectors: Reflectors;
  private readonly leftBasis: Basis;
  private readonly rightBasis: Basis;
  /** The singular vectors of the longer side, as rows. */
  private readonly longVectors: Float64Array;
  private readonly band: Band;
  private readonly order: Int32Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    const short = Math.min(checkDimension(rows, 'rows'), checkDimension(columns, 'columns'));
    const long = Math.max(rows, columns);
    const squareBytes = 2 * (Reflectors.bytes(short, short) + Basis.bytes(short));
    const squaringBytes = long > short ? Reflectors.bytes(short, long) : 0;
    const arena = new Arena(Arena.bytesFor(squareBytes, squaringBytes, 8 * short * long));
    this.short = short;
    this.long = long;
    this.squaring = long > short ? new Reflectors(arena, short, long, 0) : undefined;
    this.leftReflectors = new Reflectors(arena, short, short, 0);
    this.rightReflectors = new Reflectors(arena, short, short, 1);
    this.leftBasis = new Basis(arena, short);
    this.rightBasis = new Basis(arena, short);
    this.longVectors = arena.doubles(short * long);
    this.band = { diagonal: new Float64Array(short), beside: new Float64Array(short) };
    this.order = new Int32Array(short);
    this.values = new Float64Array(short);
    this.left = new Float64Array(rows * short);
    this.right = new Float64Array(columns * short);
  }

  /** Overwrites `values`, `left` and `right` with those of a row-major matrix. */
  decompose(matrix: Float64Array): this {
    const { rows, columns } = this;
    checkList(matrix, 'matrix', rows * columns);
    const factor = normalisingFactor(matrix, columns);
    const work = (this.squaring ?? this.rightReflectors).values;
    if (rows > columns) {
      transposeInto(matrix, rows, columns, work);
    } else {
      work.set(matrix);
    }
    scale(factor, work);
    this.squaring?.factorRows(this.rightReflectors.values);
    this.bidiagonalise();
    diagonaliseBidiagonal(this.band, this.leftBasis, this.rightBasis);
    this.publish(factor);
    return this;
  }

  /** Writes U diag(`values`) V', as for shrunken singular values. Zeros cost nothing. */
  compose(values: Float64Array, out: Float64Array): void {
    const { rows, columns, short: inner } = this;
    gemm(this.left, this.right, out, {
      rows,
      columns,
      inner,
      weights: values,
      transposeRight: true,
    });
  }

  private bidiagonalise(): void {
    const { short: size, leftReflectors, rightReflectors, band } = this;
    const square = rightReflectors.values;
    for (let step = 0; step < size; step++) {
      for (let row = step; row < size; row++) {
        leftReflectors.values[step * size + row] = square[row * size + step];
      }
      band.diagonal[step] = leftReflectors.make(step);
      if (step + 1 < size) {
        leftReflectors.reflectLaterColumns(step, square);
        band.beside[step] = rightReflectors.make(step);
        rightReflectors.reflectRows(step, square, step + 1, size);
      }
    }
    leftReflectors.form(this.leftBasis.values);
    rightReflectors.form(this.rightBasis.values);
  }

  private publish(factor: number): void {
    const { short, long, order, values, longVectors, leftBasis, rightBasis } = this;
    const { diagonal } = this.band;
    const tall = this.rows > this.columns;
    const shortSide = tall ? this.right : this.left;
    for (let index = 0; index < short; index++) {
      order[index] = index;
    }
    order.sort((first, second) => Math.abs(diagonal[second]) - Math.abs(diagonal[first]));
    longVectors.fill(0);
    for (let place = 0; place < short; place++) {
      const source = order[place];
      const sign = diagonal[source] < 0 ? -1 : 1;
      values[place] = Math.abs(diagonal[source]) / factor;
      for (let index = 0; index < short; index++) {
        shortSide[index * short + place] = leftBasis.values[source * short + index];
        longVectors[place * long + index] = sign * rightBasis.values[source * short + index];
      }
    }
    this.squaring?.multiply(longVectors);
    transposeInto(longVectors, short, long, tall ? this.left : this.right);
  }
}

/** matrix = left diag(values) right', with the values descending. In a loop, keep an `Svd`. */
export function svd(matrix: DenseMatrix): {
  left: DenseMatrix;
  values: Float64Array;
  right: DenseMatrix;
} {
  const { rows, columns } = matrix;
  const { left, values, right } = new Svd(rows, columns).decompose(matrix.values);
  return {
    left: new DenseMatrix(rows, values.length, left),
    values,
    right: new DenseMatrix(columns, values.length, right),
  };
}
