/** Whether a quadratic is convex. */
import { analyseLdl, Arena, backend, SparseLdl, type SparseMatrix } from '@proxloop/linalg';

/** Files often hold six digits, so each entry may be wrong by this share of itself. */
const ENTRY_ERROR = 5e-6;
/** A diagonal entry that should be zero may hold this share of a neighbour's, of either sign. */
const CANCELLATION_ERROR = 1e-14;
const KEPT_BYTES = 2 ** 24;

let keptArena: Arena | undefined;

/** A new memory costs more than a small factorisation, so one is kept. */
function scratchArena(bytes: number): Arena {
  if (bytes > KEPT_BYTES) {
    return new Arena(bytes);
  }
  if (keptArena?.backend !== backend()) {
    keptArena = new Arena(KEPT_BYTES);
  }
  keptArena.used = 0;
  return keptArena;
}

/** Gershgorin's test, which settles diagonal matrices and Laplacians in one pass. */
function isDiagonallyDominant({
  columns,
  columnStarts,
  rowIndices,
  values,
}: SparseMatrix): boolean {
  for (let column = 0; column < columns; column++) {
    let diagonal = 0;
    let others = 0;
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      if (rowIndices[entry] === column) {
        diagonal = values[entry];
      } else {
        others += Math.abs(values[entry]);
      }
    }
    if (!(diagonal >= (1 - CANCELLATION_ERROR) * others)) {
      return false;
    }
  }
  return true;
}

/** The factors that give P a unit diagonal, or `undefined` if a diagonal entry is too negative. */
function unitScaling(P: SparseMatrix): Float64Array | undefined {
  const { columns, columnStarts, rowIndices, values } = P;
  const diagonal = new Float64Array(columns);
  let largest = 0;
  for (let column = 0; column < columns; column++) {
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      if (rowIndices[entry] === column) {
        diagonal[column] = values[entry];
        largest = Math.max(largest, values[entry]);
      }
    }
  }
  const factors = new Float64Array(columns);
  for (let column = 0; column < columns; column++) {
    let neighbour = Math.min(largest, 1);
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      neighbour =
        values[entry] === 0 ? neighbour : Math.max(neighbour, diagonal[rowIndices[entry]]);
    }
    const padded = diagonal[column] + CANCELLATION_ERROR * neighbour;
    if (!(padded > 0)) {
      return undefined;
    }
    factors[column] = 1 / Math.sqrt(padded);
  }
  return factors;
}

/** The upper triangle of the scaled P, its diagonal raised by all that its entries' errors allow. */
function shiftedTriangle(P: SparseMatrix, factors: Float64Array) {
  const size = P.columns;
  const columnStarts = new Int32Array(size + 1);
  const rowIndices = new Int32Array(P.nonzeros + size);
  const values = new Float64Array(P.nonzeros + size);
  let count = 0;
  let dominant = true;
  for (let column = 0; column < size; column++) {
    let others = 0;
    for (let entry = P.columnStarts[column]; entry < P.columnStarts[column + 1]; entry++) {
      const row = P.rowIndices[entry];
      const value = P.values[entry] * factors[row] * factors[column];
      others += row === column ? 0 : Math.abs(value);
      if (row < column) {
        rowIndices[count] = row;
        values[count++] = value;
      }
    }
    dominant &&= others <= 1;
    rowIndices[count] = column;
    // No entry of a semidefinite matrix with a unit diagonal exceeds 1, which caps the sum.
    values[count++] = 1 + ENTRY_ERROR * (1 + Math.min(others, size));
    columnStarts[column + 1] = count;
  }
  const pattern = { size, columnStarts, rowIndices: rowIndices.subarray(0, count) };
  return { pattern, values: values.subarray(0, count), dominant };
}

/**
 * Whether a symmetric matrix, with both triangles stored, is positive semidefinite to the accuracy
 * of its entries. The test is made at a unit diagonal, so a large block cannot excuse a small one.
 */
export function isPositiveSemidefinite(P: SparseMatrix): boolean {
  if (isDiagonallyDominant(P)) {
    return true;
  }
  const factors = unitScaling(P);
  if (factors === undefined) {
    return false;
  }
  const { pattern, values, dominant } = shiftedTriangle(P, factors);
  if (dominant) {
    return true;
  }
  const analysis = analyseLdl(pattern);
  const factor = new SparseLdl(analysis, scratchArena(analysis.bytes));
  factor.setValues(values);
  return factor.factor() && factor.negativePivots === 0;
}
