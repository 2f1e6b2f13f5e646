/**
 * A linear map given by its products. Dense, sparse and matrix-free data all offer this, so a
 * method is written once.
 */
export interface LinearOperator {
  readonly rows: number;
  readonly columns: number;
  /** Overwrites `out` with A x. The two never share memory. */
  apply(x: Float64Array, out: Float64Array): void;
  /** Overwrites `out` with A' y. The two never share memory. */
  applyTranspose(y: Float64Array, out: Float64Array): void;
  /** An upper bound on the largest singular value, when one is known without work. */
  readonly normBound?: number;
  /** Set by the built-in operators whose entries can be read. */
  readonly kind?: 'dense' | 'sparse' | 'identity' | 'stack';
}
