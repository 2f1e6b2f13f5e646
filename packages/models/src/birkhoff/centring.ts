/**
 * A doubly stochastic X is J + PXP, where J = ee'/n and P = I - J. So for symmetric A and B,
 *
 *     <X, AXB> + <C, X>  =  <X, (PAP) X (PBP)> + <P (C + 2AJB) P, X> + <J, AJB + C>
 *
 * on the polytope. The right side has no curvature across the polytope, which allows longer steps,
 * and it is convex everywhere as soon as the left side is convex on the polytope.
 */
import { InputError, norm2, toDense, type MatrixLike } from '@proxloop/linalg';

/** Mirror entries that differ by this share of the matrix's norm differ by rounding. */
const ASYMMETRY = 1e-13;

export interface Centred {
  readonly size: number;
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly linear: Float64Array;
  readonly constant: number;
  /** The Frobenius norms of the data, which rounding errors are relative to. */
  readonly norms: { readonly left: number; readonly right: number; readonly linear: number };
}

type Field = readonly [name: string, matrix: MatrixLike | undefined];

function readSquare([name, matrix]: Field, size?: number): Float64Array {
  const { rows, columns, values } = toDense(matrix, name);
  if (rows !== columns || rows === 0 || rows !== (size ?? rows)) {
    const expected = size === undefined ? 'a square matrix' : `${size} by ${size}`;
    throw new InputError(name, `expected ${expected}, got ${rows} by ${columns}`);
  }
  return values.slice();
}

/** Keeps the symmetric part. Returns the indices of an entry that was not symmetric, if any was. */
function symmetrise(matrix: Float64Array, size: number): string | undefined {
  const allowed = ASYMMETRY * norm2(matrix);
  let asymmetric: string | undefined;
  for (let row = 0; row < size; row++) {
    for (let column = row + 1; column < size; column++) {
      const upper = matrix[row * size + column];
      const lower = matrix[column * size + row];
      if (Math.abs(upper - lower) > allowed) {
        asymmetric ??= `[${row}][${column}]`;
      }
      matrix[row * size + column] = matrix[column * size + row] = (upper + lower) / 2;
    }
  }
  return asymmetric;
}

const sumOf = (values: Float64Array) => values.reduce((sum, entry) => sum + entry, 0);

/** Replaces M by PMP. Returns the row means that M had. */
function centre(matrix: Float64Array, size: number): Float64Array {
  const rowMeans = new Float64Array(size);
  const columnMeans = new Float64Array(size);
  matrix.forEach((entry, place) => {
    rowMeans[Math.floor(place / size)] += entry / size;
    columnMeans[place % size] += entry / size;
  });
  const mean = sumOf(rowMeans) / size;
  for (let place = 0; place < matrix.length; place++) {
    matrix[place] += mean - (rowMeans[Math.floor(place / size)] + columnMeans[place % size]);
  }
  return rowMeans;
}

/** Checks and centres A, B and C. If one of A and B is symmetric, the other's skew part drops out. */
export function readCentred(first: Field, second: Field, third: Field): Centred {
  const left = readSquare(first);
  const size = Math.sqrt(left.length);
  const right = readSquare(second, size);
  const linear = third[1] === undefined ? new Float64Array(left.length) : readSquare(third, size);
  const norms = { left: norm2(left), right: norm2(right), linear: norm2(linear) };
  if (!Number.isFinite(size * (norms.left * norms.right + norms.linear))) {
    throw new InputError(first[0], 'the data is so large that the objective overflows; rescale it');
  }
  const entries = [symmetrise(left, size), symmetrise(right, size)];
  if (entries.every((entry) => entry !== undefined)) {
    const unequal = `${first[0]}${entries[0]} and ${second[0]}${entries[1]} differ from their mirror entries`;
    const cause = 'two skew parts add a term that this model does not cover';
    throw new InputError(
      `${first[0]} and ${second[0]}`,
      `expected at least one to be symmetric, but ${unequal}, and ${cause}`,
    );
  }
  const leftMeans = centre(left, size);
  const rightMeans = centre(right, size);
  const constant = sumOf(leftMeans) * sumOf(rightMeans) + sumOf(linear) / size;
  for (let place = 0; place < linear.length; place++) {
    linear[place] += 2 * size * leftMeans[Math.floor(place / size)] * rightMeans[place % size];
  }
  centre(linear, size);
  return { size, left, right, linear, constant, norms };
}
