/** The conjugate of x'Px/2 + q'x + constant, for a P that may be singular. */
import { norm2, normInf, symmetricEigen, toDense, type SparseMatrix } from '@proxloop/linalg';

/** Beyond this, a dense eigendecomposition would take minutes. */
const MOST_VARIABLES = 2000;
/** A component along the null space below this share of the data is taken for rounding. */
const RANGE_NOISE = 1e-8;

/**
 * Returns y => (y - q)' P^+ (y - q) / 2 - constant, which is infinite unless y - q is in the range
 * of P, or `undefined` if P is too large. The first call decomposes P.
 */
export function quadraticConjugate(P: SparseMatrix | undefined, q: Float64Array, constant: number) {
  if (P === undefined) {
    return (y: Float64Array) =>
      y.every((entry, index) => Math.abs(entry - q[index]) <= RANGE_NOISE * Math.abs(q[index]))
        ? -constant
        : Infinity;
  }
  if (q.length > MOST_VARIABLES) {
    return undefined;
  }
  let eigen: ReturnType<typeof symmetricEigen> | undefined;
  return (y: Float64Array): number => {
    const { values, vectors } = (eigen ??= symmetricEigen(toDense(P, 'P').values, q.length));
    const components = new Float64Array(q.length);
    vectors.applyTranspose(
      y.map((entry, index) => entry - q[index]),
      components,
    );
    const zero = q.length * Number.EPSILON * normInf(values);
    const noise = RANGE_NOISE * (norm2(y) + norm2(q));
    let total = -constant;
    for (const [index, component] of components.entries()) {
      if (values[index] > zero) {
        total += component ** 2 / (2 * values[index]);
      } else if (values[index] < -zero || Math.abs(component) > noise) {
        return Infinity;
      }
    }
    return total;
  };
}
