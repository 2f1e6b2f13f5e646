import { Cholesky, gemm, normInf } from '@proxloop/linalg';
import type { Barrier } from './barrier.js';

/** The share of the largest entry by which a matrix may miss being symmetric, or semidefinite. */
const ROUNDING = 1e-10;

/** The barrier -log det X of the semidefinite cone. X is flat, and has `size` rows. */
export function logDetBarrier(size: number): Barrier {
  const cholesky = new Cholesky(size);
  const shape = { rows: size, columns: size, inner: size };
  const point = new Float64Array(size * size);
  const inverse = new Float64Array(size * size);
  const half = new Float64Array(size * size);
  let inverted = false;

  function inverseAtPoint(): Float64Array {
    if (!inverted) {
      cholesky.inverse(inverse);
      inverted = true;
    }
    return inverse;
  }

  function isSymmetric(x: Float64Array): boolean {
    const slack = ROUNDING * normInf(x);
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < row; column++) {
        if (Math.abs(x[row * size + column] - x[column * size + row]) > slack) {
          return false;
        }
      }
    }
    return true;
  }

  function sandwich(outer: Float64Array, v: Float64Array, out: Float64Array): void {
    gemm(outer, v, half, shape);
    gemm(half, outer, out, shape);
  }

  return {
    parameter: size,
    contains: (x) => isSymmetric(x) && cholesky.factor(x, ROUNDING * (normInf(x) || 1)),
    moveTo(x) {
      inverted = false;
      point.set(x);
      return isSymmetric(x) && cholesky.factor(x) ? -cholesky.logDeterminant() : Infinity;
    },
    gradient(out) {
      const values = inverseAtPoint();
      for (let place = 0; place < out.length; place++) {
        out[place] = -values[place];
      }
    },
    apply: (v, out) => sandwich(inverseAtPoint(), v, out),
    solve: (v, out) => sandwich(point, v, out),
  };
}
