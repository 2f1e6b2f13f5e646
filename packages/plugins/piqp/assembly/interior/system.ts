/** The matrix of the reduced Newton system: its pattern, its values and its residuals. */
import { addMultiple, Doubles, Integers, larger } from '../common/arrays';
import { Program } from '../common/records';
import { Interior } from './state';

/**
 * Writes the pattern of the upper triangle, and returns its number of entries. With the rows of A
 * first, each later column is a column of A on top of one of P, so nothing is transposed.
 */
export function writePattern(program: Program, starts: Integers, indices: Integers): i32 {
  const rows = program.rows;
  const constraints = program.constraints;
  const hessian = program.hessian;
  let count = 0;
  for (; count < rows; count++) {
    starts[count] = count;
    indices[count] = count;
  }
  for (let column = 0; column < program.columns; column++) {
    starts[rows + column] = count;
    for (let entry = constraints.starts[column]; entry < constraints.starts[column + 1]; entry++) {
      indices[count++] = constraints.indices[entry];
    }
    const end = hessian.starts[column + 1];
    for (let entry = hessian.starts[column]; entry < end; entry++) {
      if (hessian.indices[entry] >= column) {
        break;
      }
      indices[count++] = rows + hessian.indices[entry];
    }
    indices[count++] = rows + column;
  }
  starts[program.size] = count;
  return count;
}

/** Writes the values in the pattern's order and the signs of the pivots, and notes P's diagonal. */
export function writeValues(state: Interior, values: Doubles, signs: Integers): void {
  const program = state.program;
  const constraints = program.constraints;
  const hessian = program.hessian;
  let count = 0;
  for (; count < program.rows; count++) {
    values[count] = 0;
    signs[count] = -1;
  }
  for (let column = 0; column < program.columns; column++) {
    for (let entry = constraints.starts[column]; entry < constraints.starts[column + 1]; entry++) {
      values[count++] = constraints.values[entry];
    }
    const end = hessian.starts[column + 1];
    let entry = hessian.starts[column];
    for (; entry < end && hessian.indices[entry] < column; entry++) {
      values[count++] = hessian.values[entry];
    }
    const hasDiagonal = entry < end && hessian.indices[entry] == column;
    state.hessianDiagonal[column] = hasDiagonal ? hessian.values[entry] : 0;
    values[count++] = 0;
    signs[program.rows + column] = 1;
  }
}

/** Writes the diagonal, each block's moved away from zero by its padding. */
export function writeDiagonal(
  state: Interior,
  primalPadding: f64,
  dualPadding: f64,
  out: Doubles,
): void {
  const rows = state.program.rows;
  const regularisation = state.regularisation;
  const hessianDiagonal = state.hessianDiagonal.from(-rows);
  for (let row = 0; row < rows; row++) {
    out[row] = regularisation[row] - dualPadding;
  }
  for (let index = rows, end = state.program.size; index < end; index++) {
    out[index] = regularisation[index] + hessianDiagonal[index] + primalPadding;
  }
}

/** Works out what the direction's solution leaves of the right side. */
export function measureRemainder(state: Interior): void {
  const program = state.program;
  const rows = program.rows;
  const starts = program.constraints.starts;
  const indices = program.constraints.indices;
  const values = program.constraints.values;
  const hessian = program.hessian;
  const solution = state.direction.solution;
  const dx = solution.from(rows);
  const regularisation = state.regularisation;
  const rightSide = state.rightSide;
  const remainder = state.remainder;
  for (let row = 0; row < rows; row++) {
    remainder[row] = rightSide[row] - regularisation[row] * solution[row];
  }
  let dualError: f64 = 0;
  let entry = 0;
  let hessianEntry = 0;
  for (let column = 0, columns = program.columns; column < columns; column++) {
    const change = dx[column];
    let left = rightSide[rows + column] - regularisation[rows + column] * change;
    for (const end = hessian.starts[column + 1]; hessianEntry < end; hessianEntry++) {
      left -= hessian.values[hessianEntry] * dx[hessian.indices[hessianEntry]];
    }
    for (const end = starts[column + 1]; entry < end; entry++) {
      const row = indices[entry];
      const coefficient = values[entry];
      left -= coefficient * solution[row];
      remainder.add(row, -coefficient * change);
    }
    remainder[rows + column] = left;
    dualError = larger(dualError, abs(left));
  }
  let primalError: f64 = 0;
  for (let row = 0; row < rows; row++) {
    primalError = larger(primalError, abs(remainder[row]));
  }
  state.primalError = primalError;
  state.dualError = dualError;
}

/** Adds a multiple of a correction to the direction's solution. */
export function correctSolution(state: Interior, multiple: f64, correction: Doubles): void {
  addMultiple(state.direction.solution, multiple, correction, state.program.size);
}
