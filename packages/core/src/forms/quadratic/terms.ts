/**
 * Writes a sum of terms as one quadratic program.
 *
 * A term f(Ax - b) whose f is only a box becomes rows. Any other gets variables r of its own and the
 * rows Ax - r = b, which keeps the sparsity that forming A'A would lose.
 */
import { identity, SparseMatrix, toSparse } from '@proxloop/linalg';
import type { Coordinatewise, QuadraticPieces } from '../../problem/function.js';
import type { Term } from '../../problem/problem.js';
import type { QuadraticView } from './view.js';

/** A term that has rows in the program. */
export interface Block {
  readonly term: Term;
  readonly matrix: SparseMatrix;
  readonly firstRow: number;
  /** Where its own variables begin, if it has any. */
  readonly firstColumn?: number;
}

class Entries {
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  readonly values: number[] = [];

  add(row: number, column: number, value: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
  }

  addMatrix(matrix: SparseMatrix, firstRow: number, firstColumn: number): void {
    const { columns, columnStarts, rowIndices, values } = matrix;
    for (let column = 0; column < columns; column++) {
      for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
        this.add(firstRow + rowIndices[entry], firstColumn + column, values[entry]);
      }
    }
  }

  toMatrix(height: number, width: number): SparseMatrix {
    const { rows, columns, values } = this;
    return SparseMatrix.fromTriplets({ shape: [height, width], rows, columns, values });
  }
}

function at(piece: Coordinatewise | undefined, index: number, absent: number): number {
  return typeof piece === 'object' ? piece[index] : (piece ?? absent);
}

function piecesOf(term: Term): QuadraticPieces {
  return term.function.quadratic ?? {};
}

function isDirect(term: Term): boolean {
  return term.operator === undefined && term.offset === undefined;
}

function layOut(terms: readonly Term[], dimension: number) {
  const blocks: Block[] = [];
  let rows = 0;
  let columns = dimension;
  for (const term of terms.filter((candidate) => !isDirect(candidate))) {
    const matrix = toSparse(term.operator ?? identity(dimension), 'operator');
    const { P, diagonal, linear, l1 } = piecesOf(term);
    const isBox = (P ?? diagonal ?? linear ?? l1) === undefined;
    blocks.push({ term, matrix, firstRow: rows, firstColumn: isBox ? undefined : columns });
    rows += matrix.rows;
    columns += isBox ? 0 : matrix.rows;
  }
  return { blocks, rows, columns };
}

/** The program of terms that all have quadratic pieces. Its first variables are the problem's. */
export function assemble(
  terms: readonly Term[],
  dimension: number,
): { view: QuadraticView; blocks: Block[] } {
  const { blocks, rows, columns } = layOut(terms, dimension);
  const hessian = new Entries();
  const constraints = new Entries();
  const q = new Float64Array(columns);
  const l1 = new Float64Array(columns);
  const xLower = new Float64Array(columns).fill(-Infinity);
  const xUpper = new Float64Array(columns).fill(Infinity);
  const lower = new Float64Array(rows);
  const upper = new Float64Array(rows);

  function addPieces(pieces: QuadraticPieces, first: number, length: number): void {
    if (pieces.P !== undefined) {
      hessian.addMatrix(pieces.P, first, first);
    }
    for (let index = 0; index < length; index++) {
      const column = first + index;
      if (pieces.diagonal !== undefined) {
        hessian.add(column, column, at(pieces.diagonal, index, 0));
      }
      q[column] += at(pieces.linear, index, 0);
      l1[column] += at(pieces.l1, index, 0);
      xLower[column] = Math.max(xLower[column], at(pieces.lower, index, -Infinity));
      xUpper[column] = Math.min(xUpper[column], at(pieces.upper, index, Infinity));
    }
  }

  for (const term of terms.filter(isDirect)) {
    addPieces(piecesOf(term), 0, dimension);
  }
  for (const { term, matrix, firstRow, firstColumn } of blocks) {
    const pieces = piecesOf(term);
    constraints.addMatrix(matrix, firstRow, 0);
    for (let index = 0; index < matrix.rows; index++) {
      const row = firstRow + index;
      lower[row] = at(term.offset, index, 0);
      upper[row] = lower[row];
      if (firstColumn === undefined) {
        lower[row] += at(pieces.lower, index, -Infinity);
        upper[row] += at(pieces.upper, index, Infinity);
      } else {
        constraints.add(row, firstColumn + index, -1);
      }
    }
    if (firstColumn !== undefined) {
      addPieces(pieces, firstColumn, matrix.rows);
    }
  }
  const view = {
    P: hessian.toMatrix(columns, columns),
    q,
    constant: terms.reduce((sum, term) => sum + (piecesOf(term).constant ?? 0), 0),
    A: constraints.toMatrix(rows, columns),
    lower,
    upper,
    xLower,
    xUpper,
    l1: l1.some((weight) => weight !== 0) ? l1 : undefined,
  };
  return { view, blocks };
}
