/** The pattern of a symmetric matrix, and the errors that a malformed one earns. */
import { describeValue, InputError } from '../errors.js';

/**
 * The upper triangle by columns. Every diagonal entry is present and no entry is repeated; the rows
 * of a column may come in any order.
 */
export interface SymmetricPattern {
  readonly size: number;
  readonly columnStarts: Int32Array;
  readonly rowIndices: Int32Array;
}

export function checkLength(field: string, array: ArrayLike<number>, length: number): void {
  if (array.length !== length) {
    throw new InputError(field, `expected ${length} entries, got ${array.length}`);
  }
}

function checkIntegers(field: string, array: Int32Array, length: number): void {
  // By tag, since `instanceof` refuses an array from another realm.
  if (array?.[Symbol.toStringTag] !== 'Int32Array') {
    throw new InputError(field, `expected an Int32Array, got ${describeValue(array)}`);
  }
  checkLength(field, array, length);
}

/** The checks that take no pass over the entries. The kernels make the rest. */
export function checkShape({ size, columnStarts, rowIndices }: SymmetricPattern): void {
  if (!Number.isInteger(size) || size < 0) {
    throw new InputError('pattern.size', `expected a whole number, got ${describeValue(size)}`);
  }
  checkIntegers('pattern.columnStarts', columnStarts, size + 1);
  if (columnStarts[0] !== 0) {
    throw new InputError('pattern.columnStarts[0]', `expected 0, got ${columnStarts[0]}`);
  }
  checkIntegers('pattern.rowIndices', rowIndices, columnStarts[size]);
}

/** Says what is wrong with a column that the kernels have refused. */
export function columnError(pattern: SymmetricPattern, column: number): InputError {
  const start = pattern.columnStarts[column];
  const end = pattern.columnStarts[column + 1];
  const total = pattern.rowIndices.length;
  if (end < start || end > total) {
    const fault = `expected a value from ${start} to ${total}, got ${end}`;
    return new InputError(`pattern.columnStarts[${column + 1}]`, fault);
  }
  const seen = new Set<number>();
  for (let entry = start; entry < end; entry++) {
    const row = pattern.rowIndices[entry];
    const field = `pattern.rowIndices[${entry}]`;
    if (row < 0 || row > column) {
      return new InputError(field, `expected an upper-triangle row, 0 to ${column}, got ${row}`);
    }
    if (seen.has(row)) {
      return new InputError(field, `row ${row} is repeated in column ${column}`);
    }
    seen.add(row);
  }
  return new InputError('pattern', `column ${column} has no diagonal entry`);
}
