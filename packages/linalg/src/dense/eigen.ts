/**
 * The eigendecomposition A = V diag(values) V' of a symmetric matrix, by Householder reduction to
 * tridiagonal form and the implicit QR iteration. Errors are a few roundings of the norm of A.
 */
import { Arena } from '../arena.js';
import { checkDimension, checkList } from '../checks.js';
import { DenseMatrix } from '../dense-matrix.js';
import { Basis } from './basis.js';
import { gemm } from './multiply.js';
import { diagonaliseTridiagonal, normalisingFactor, type Band } from './qr-iteration.js';
import { Reflectors } from './reflectors.js';

/** Decomposes symmetric matrices of one size, in memory that it keeps. */
export class SymmetricEigen {
  /** The eigenvalues, ascending. */
  readonly values: Float64Array;
  /** Row-major; column j is the unit eigenvector of `values[j]`. */
  readonly vectors: Float64Array;
  private readonly reflectors: Reflectors;
  private readonly basis: Basis;
  private readonly band: Band;
  private readonly order: Int32Array;

  constructor(readonly size: number) {
    checkDimension(size, 'size');
    const arena = new Arena(Reflectors.bytes(size, size) + Basis.bytes(size));
    this.reflectors = new Reflectors(arena, size, size, 1);
    this.basis = new Basis(arena, size);
    this.band = { diagonal: new Float64Array(size), beside: new Float64Array(size) };
    this.order = new Int32Array(size);
    this.values = new Float64Array(size);
    this.vectors = new Float64Array(size * size);
  }

  /** Overwrites `values` and `vectors` with those of (A + A') / 2, for a row-major A. */
  decompose(matrix: Float64Array): this {
    const { size, reflectors, basis, band } = this;
    checkList(matrix, 'matrix', size * size);
    const factor = normalisingFactor(matrix, size);
    const work = reflectors.values;
    for (let row = 0; row < size; row++) {
      for (let column = row; column < size; column++) {
        const upper = factor * matrix[row * size + column];
        const lower = factor * matrix[column * size + row];
        work[row * size + column] = (upper + lower) / 2;
      }
    }
    for (let step = 0; step < size; step++) {
      band.diagonal[step] = work[step * size + step];
      if (step + 1 < size) {
        band.beside[step] = reflectors.make(step);
        reflectors.reflectBothSides(step);
      }
    }
    reflectors.form(basis.values);
    diagonaliseTridiagonal(band, basis);
    this.publish(factor);
    return this;
  }

  /** Writes V diag(`values`) V', a function of the decomposed matrix. Zeros cost nothing. */
  compose(values: Float64Array, out: Float64Array): void {
    const { size, vectors } = this;
    const shape = { rows: size, columns: size, inner: size };
    gemm(vectors, vectors, out, {
      ...shape,
      weights: values,
      transposeRight: true,
      symmetric: true,
    });
  }

  private publish(factor: number): void {
    const { size, order, values, vectors } = this;
    const { diagonal } = this.band;
    const rows = this.basis.values;
    for (let index = 0; index < size; index++) {
      order[index] = index;
    }
    order.sort((first, second) => diagonal[first] - diagonal[second]);
    for (let column = 0; column < size; column++) {
      const source = order[column];
      values[column] = diagonal[source] / factor;
      for (let row = 0; row < size; row++) {
        vectors[row * size + column] = rows[source * size + row];
      }
    }
  }
}

/** Ascending eigenvalues, and eigenvectors as columns. In a loop, keep a `SymmetricEigen`. */
export function symmetricEigen(
  values: Float64Array,
  size: number,
): { values: Float64Array; vectors: DenseMatrix } {
  const eigen = new SymmetricEigen(size).decompose(values);
  return { values: eigen.values, vectors: new DenseMatrix(size, size, eigen.vectors) };
}
