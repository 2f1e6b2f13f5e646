/**
 * An equivalent program on which first-order methods do better: rows and columns of like size,
 * found by normalising each in turn.
 * The rows of a second-order or semidefinite cone share one factor, which keeps the cone as it is.
 */
import {
  columnNorms,
  isDense,
  isSparse,
  norm2,
  scale,
  toOperator,
  toSparse,
  SparseMatrix,
} from '@proxloop/linalg';
import { shareWithinCones } from './cones.js';
import type { ConicData } from './judge.js';

const PASSES = 6;

export interface ScaledConic {
  readonly data: ConicData;
  /** The user's x and y are the scaled ones times these, entry by entry. */
  readonly primalUnits: Float64Array;
  readonly dualUnits: Float64Array;
}

export const entrywise = (first: Float64Array, second: Float64Array) =>
  first.map((entry, index) => entry * second[index]);

function rescaled(matrix: SparseMatrix, rowFactors: Float64Array, columnFactors: Float64Array) {
  const { rows, columns, columnStarts, rowIndices } = matrix;
  const values = matrix.values.slice();
  for (let column = 0; column < columns; column++) {
    for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      values[entry] *= rowFactors[rowIndices[entry]] * columnFactors[column];
    }
  }
  return new SparseMatrix(rows, columns, columnStarts.slice(), rowIndices.slice(), values);
}

/** An empty row or column is left alone. */
const reciprocals = (norms: Float64Array) => norms.map((norm) => (norm > 0 ? 1 / norm : 1));

/** A matrix-free operator has no entries to look at, and is left as it is. */
function equilibrate({ A, cones }: ConicData) {
  let rowFactors = new Float64Array(A.rows).fill(1);
  let columnFactors = new Float64Array(A.columns).fill(1);
  if (!isSparse(A) && !isDense(A)) {
    return { A, rowFactors, columnFactors };
  }
  const matrix = toSparse(A, 'A');
  const current = () => rescaled(matrix, rowFactors, columnFactors);
  for (let pass = 0; pass < PASSES; pass++) {
    const rowNorms = shareWithinCones(cones, columnNorms(current().transpose()));
    rowFactors = entrywise(rowFactors, reciprocals(rowNorms));
    columnFactors = entrywise(columnFactors, reciprocals(columnNorms(current())));
  }
  return { A: toOperator(current(), 'A'), rowFactors, columnFactors };
}

/** Also gives b and q unit norms, so that one first penalty suits every program. */
export function scaleConic(given: ConicData): ScaledConic {
  const { A, rowFactors, columnFactors } = equilibrate(given);
  const b = entrywise(rowFactors, given.b);
  const q = entrywise(columnFactors, given.q);
  const offsetSize = norm2(b) || 1;
  const costSize = norm2(q) || 1;
  scale(1 / offsetSize, b);
  scale(1 / costSize, q);
  scale(offsetSize, columnFactors);
  scale(costSize, rowFactors);
  return { data: { ...given, A, b, q }, primalUnits: columnFactors, dualUnits: rowFactors };
}
