/** @module @proxloop/linalg */
export { Arena, backend, setBackend, type Backend, type KernelModule } from './arena.js';
export { describeValue, InputError, isProxloopError, ProxloopError } from './errors.js';
export type { LinearOperator } from './operator.js';
export { toVector, type VectorLike } from './checks.js';
export {
  allFinite,
  axpy,
  combine,
  distance,
  dot,
  norm1,
  norm2,
  normInf,
  scale,
} from './vectors.js';
export { seededRandom, type Random } from './random.js';
export { DenseMatrix } from './dense-matrix.js';
export { SparseMatrix } from './sparse-matrix.js';
export type { Triplets } from './compress.js';
export {
  identity,
  isDense,
  isIdentity,
  isSparse,
  isStack,
  scaled,
  stack,
  transposed,
  type IdentityOperator,
  type StackedOperator,
} from './composite.js';
export {
  toDense,
  toMatrix,
  toOperator,
  toSparse,
  type IndexedMatrix,
  type MatrixLike,
} from './convert.js';
export { gemm, multiply, type GemmOptions } from './dense/multiply.js';
export { Cholesky } from './dense/cholesky.js';
export { SymmetricEigen, symmetricEigen } from './dense/eigen.js';
export { Svd, svd } from './dense/svd.js';
export { gram, sparseGram } from './gram.js';
export { columnNorms, frobeniusNorm, operatorNorm } from './norms.js';
export * from './factor/index.js';
