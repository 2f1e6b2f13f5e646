/**
 * Implicit QR iterations with Wilkinson's shift, for symmetric tridiagonal and upper bidiagonal
 * matrices: Golub and Van Loan, "Matrix Computations", sections 8.3 and 8.6.
 *
 * Either matrix is a `diagonal` and the entries `beside` it; the last of those is a spare zero.
 */
import { checkEntries } from '../checks.js';
import { ProxloopError } from '../errors.js';
import { normInf } from '../vectors.js';
import type { Basis } from './basis.js';

export interface Band {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
}

/** Two or three sweeps for each value are usual. After this many, less accuracy is asked. */
const PATIENT_SWEEPS = 30;
const MOST_SWEEPS = 300;
const EPSILON = Number.EPSILON / 2;

/** Checks a matrix, and returns the power of two that brings its largest entry near 1. */
export function normalisingFactor(values: Float64Array, columns: number): number {
  const largest = normInf(values);
  if (!Number.isFinite(largest)) {
    checkEntries(values, columns, 'matrix');
  }
  return 2 ** -Math.max(-1000, Math.min(1000, Math.round(Math.log2(largest))));
}

/** The eigenvalue of [first, beside; beside, last] that is nearer to `last`. */
function wilkinsonShift(first: number, beside: number, last: number): number {
  const half = (first - last) / 2;
  const root = Math.sqrt(half * half + beside * beside);
  return root === 0 ? last : last - (beside * beside) / (half < 0 ? half - root : half + root);
}

/** Sweeps the last block that is not yet diagonal, rows `low` to `high`, until there is none. */
function deflate(band: Band, sweep: (low: number, high: number, floor: number) => void): void {
  const { diagonal, beside } = band;
  const norm = Math.max(normInf(diagonal), normInf(beside));
  for (let high = diagonal.length - 1; high > 0; high--) {
    for (let sweeps = 0; ; sweeps++) {
      // An entry is judged against its neighbours, which spares the small values of a graded
      // matrix. The floor keeps their squares from underflowing.
      const floor = norm * EPSILON * (sweeps < PATIENT_SWEEPS ? EPSILON : 1);
      let low = high;
      for (; low > 0; low--) {
        const neighbours = Math.abs(diagonal[low - 1]) + Math.abs(diagonal[low]);
        if (Math.abs(beside[low - 1]) <= floor + EPSILON * neighbours) {
          beside[low - 1] = 0;
          break;
        }
      }
      if (low === high) {
        break;
      }
      if (sweeps === MOST_SWEEPS + diagonal.length) {
        throw new ProxloopError(`The QR iteration did not converge in ${sweeps} sweeps.`);
      }
      sweep(low, high, floor);
    }
  }
}

function sweepTridiagonal(
  { diagonal, beside }: Band,
  low: number,
  high: number,
  basis: Basis,
): void {
  let kept = diagonal[low] - wilkinsonShift(diagonal[high - 1], beside[high - 1], diagonal[high]);
  let bulge = beside[low];
  for (let row = low; row < high; row++) {
    const length = basis.rotate(row, row + 1, kept, bulge);
    const { cosine, sine } = basis;
    if (row > low) {
      beside[row - 1] = length;
    }
    const change = sine * (diagonal[row + 1] - diagonal[row]) + 2 * cosine * beside[row];
    diagonal[row] += sine * change;
    diagonal[row + 1] -= sine * change;
    kept = cosine * change - beside[row];
    bulge = sine * beside[row + 1];
    beside[row + 1] *= cosine;
  }
  beside[high - 1] = kept;
}

/** Leaves the eigenvalues on the diagonal, and turns the basis into their eigenvectors. */
export function diagonaliseTridiagonal(band: Band, basis: Basis): void {
  deflate(band, (low, high) => sweepTridiagonal(band, low, high, basis));
  basis.flush();
}

function sweepBidiagonal(band: Band, low: number, high: number, left: Basis, right: Basis): void {
  const { diagonal, beside } = band;
  const above = high - 1 > low ? beside[high - 2] : 0;
  const shift = wilkinsonShift(
    diagonal[high - 1] ** 2 + above ** 2,
    diagonal[high - 1] * beside[high - 1],
    diagonal[high] ** 2 + beside[high - 1] ** 2,
  );
  let kept = diagonal[low] ** 2 - shift;
  let bulge = diagonal[low] * beside[low];
  for (let row = low; row < high; row++) {
    const length = right.rotate(row, row + 1, kept, bulge);
    if (row > low) {
      beside[row - 1] = length;
    }
    kept = right.cosine * diagonal[row] + right.sine * beside[row];
    bulge = right.sine * diagonal[row + 1];
    const upper = right.cosine * beside[row] - right.sine * diagonal[row];
    const lower = right.cosine * diagonal[row + 1];

    diagonal[row] = left.rotate(row, row + 1, kept, bulge);
    kept = left.cosine * upper + left.sine * lower;
    bulge = left.sine * beside[row + 1];
    diagonal[row + 1] = left.cosine * lower - left.sine * upper;
    beside[row + 1] *= left.cosine;
  }
  beside[high - 1] = kept;
}

/** Empties a row whose diagonal entry is zero, by rotating it against those below. */
function clearRow({ diagonal, beside }: Band, row: number, high: number, left: Basis): void {
  let bulge = beside[row];
  beside[row] = 0;
  for (let other = row + 1; other <= high; other++) {
    diagonal[other] = left.rotate(other, row, diagonal[other], bulge);
    bulge = -left.sine * beside[other];
    beside[other] *= left.cosine;
  }
}

/** Empties a block's last column, whose diagonal entry is zero. */
function clearColumn({ diagonal, beside }: Band, low: number, high: number, right: Basis): void {
  let bulge = beside[high - 1];
  beside[high - 1] = 0;
  for (let other = high - 1; other >= low; other--) {
    diagonal[other] = right.rotate(other, high, diagonal[other], bulge);
    if (other > low) {
      bulge = -right.sine * beside[other - 1];
      beside[other - 1] *= right.cosine;
    }
  }
}

/** Leaves the singular values, with either sign, on the diagonal, and their vectors in the bases. */
export function diagonaliseBidiagonal(band: Band, left: Basis, right: Basis): void {
  const { diagonal, beside } = band;
  deflate(band, (low, high, floor) => {
    // A sweep cannot pass a zero on the diagonal, but the block can be split there.
    for (let row = high; row >= low; row--) {
      const neighbours = Math.abs(beside[row]) + (row > low ? Math.abs(beside[row - 1]) : 0);
      if (Math.abs(diagonal[row]) <= floor + EPSILON * neighbours) {
        diagonal[row] = 0;
        if (row < high) {
          clearRow(band, row, high, left);
        } else {
          clearColumn(band, low, high, right);
        }
        return;
      }
    }
    sweepBidiagonal(band, low, high, left, right);
  });
  left.flush();
  right.flush();
}
