/**
 * The barrier -log det X of the elliptope: the semidefinite matrices with a unit diagonal.
 *
 * Its variables are the entries above the diagonal, row by row. In them the set is bounded and has
 * an interior and the centre 0, which the semidefinite cone itself has not.
 */
import { axpy, Cholesky, gemm } from '@proxloop/linalg';
import type { Barrier } from './barrier.js';
import { logDetBarrier } from './log-det.js';

/** Writes `factor` times the sum of each entry above the diagonal and its mirror image. */
export function packTriangle(matrix: Float64Array, factor: number, out: Float64Array): void {
  const size = Math.sqrt(matrix.length);
  let place = 0;
  for (let row = 0; row < size; row++) {
    for (let column = row + 1; column < size; column++) {
      out[place++] = factor * (matrix[row * size + column] + matrix[column * size + row]);
    }
  }
}

/** Writes the symmetric matrix with `factor` times these entries off a constant diagonal. */
export function unpackTriangle(
  entries: Float64Array,
  factor: number,
  diagonal: number,
  out: Float64Array,
): void {
  const size = Math.sqrt(out.length);
  let place = 0;
  for (let row = 0; row < size; row++) {
    out[row * size + row] = diagonal;
    for (let column = row + 1; column < size; column++) {
      const entry = factor * entries[place++];
      out[row * size + column] = entry;
      out[column * size + row] = entry;
    }
  }
}

/** Its one multiplier is that of the semidefinite cone, a whole matrix. */
export function elliptopeBarrier(size: number): Barrier {
  const cone = logDetBarrier(size);
  const schur = new Cholesky(size);
  const shape = { rows: size, columns: size, inner: size };
  const [point, square, half, image] = [0, 1, 2, 3].map(() => new Float64Array(size * size));
  const shift = new Float64Array(size);
  const correction = new Float64Array(size);
  let factored: boolean | undefined;

  /**
   * Finds the `shift` y for which X (V + Diag y) X has a zero diagonal, and leaves X (V + Diag y) in
   * `half`. That is the system (X o X) y = -diag(X V X), where o multiplies entry by entry.
   */
  function balance(v: Float64Array): boolean {
    if (factored === undefined) {
      for (let place = 0; place < square.length; place++) {
        square[place] = point[place] * point[place];
      }
      factored = schur.factor(square);
    }
    if (!factored) {
      return false;
    }
    unpackTriangle(v, 0.5, 0, square);
    gemm(point, square, half, shape);
    shift.fill(0);
    // Near the boundary the first pass leaves a diagonal as large as X's least eigenvalue.
    for (let pass = 0; pass < 2; pass++) {
      for (let row = 0; row < size; row++) {
        let sum = 0;
        for (let place = row * size; place < (row + 1) * size; place++) {
          sum -= half[place] * point[place];
        }
        correction[row] = sum;
      }
      schur.solve(correction, correction);
      axpy(1, correction, shift);
      for (let row = 0; row < size; row++) {
        for (let column = 0; column < size; column++) {
          half[row * size + column] += point[row * size + column] * correction[column];
        }
      }
    }
    return true;
  }

  function gradient(out: Float64Array): void {
    cone.gradient(image);
    packTriangle(image, 1, out);
  }

  return {
    parameter: size,
    centre: new Float64Array((size * (size - 1)) / 2),
    // At the centre the norm is that of Frobenius, and no entry exceeds 1.
    radius: size,
    contains(x) {
      unpackTriangle(x, 1, 1, square);
      return cone.contains(square);
    },
    moveTo(x) {
      factored = undefined;
      unpackTriangle(x, 1, 1, point);
      return cone.moveTo(point);
    },
    gradient,
    apply(v, out) {
      unpackTriangle(v, 1, 0, square);
      cone.apply(square, image);
      packTriangle(image, 1, out);
    },
    solve(v, out) {
      if (!balance(v)) {
        out.fill(NaN);
        return;
      }
      // Both triangles are computed and averaged. Mirroring one would spread the rounding of `half`
      // into the directions in which X is small.
      gemm(half, point, image, shape);
      packTriangle(image, 0.5, out);
    },
    multipliers(slope, t) {
      const force = new Float64Array(slope.length);
      const multiplier = new Float64Array(size * size);
      gradient(force);
      const balanced = balance(force.map((entry, place) => slope[place] + t * entry));
      unpackTriangle(slope, -0.5, 0, multiplier);
      for (let row = 0; balanced && row < size; row++) {
        multiplier[row * size + row] = t * image[row * size + row] - shift[row];
      }
      return [multiplier];
    },
  };
}
