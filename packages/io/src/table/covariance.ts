// A table for a model of a covariance: samples of its variables, or the covariance itself.
import { InputError, toDense } from '@proxloop/linalg';
import type { PackedTriplets } from '../entries.js';
import { fileOf } from '../source.js';
import { readVariables } from './read.js';
import type { TableOptions } from './types.js';

/** The answer has a name for each pair of variables, which is too many beyond this. */
const MOST_NAMED_VARIABLES = 256;
/** A covariance that was printed by another program may be this far from symmetric. */
const ROUNDING = 1e-10;

function isSymmetric(table: PackedTriplets): boolean {
  const [rows, size] = table.shape;
  if (rows !== size) {
    return false;
  }
  const { values } = toDense(table, 'table');
  return values.every((entry, index) => {
    const mirror = values[(index % size) * size + Math.floor(index / size)];
    return Math.abs(entry - mirror) <= ROUNDING * Math.abs(entry);
  });
}

export function readCovarianceTable(text: string, options: TableOptions) {
  if (options.target !== undefined) {
    const fault = 'this model has no target, as every column is a variable; --drop leaves one out';
    throw new InputError(fileOf(options), fault);
  }
  const { X, featureNames, notices } = readVariables(text, options);
  const symmetric = isSymmetric(X);
  notices.push(
    symmetric
      ? 'the table is symmetric, so it is read as the covariance'
      : `the table is read as ${X.shape[0]} samples of ${X.shape[1]} variables`,
  );
  const pairsOf = (row: string) => featureNames.map((column) => `${row}, ${column}`);
  const named = featureNames.length <= MOST_NAMED_VARIABLES;
  return {
    data: symmetric ? { covariance: X } : { samples: X },
    names: named ? { x: featureNames.flatMap(pairsOf) } : undefined,
    notices,
  };
}
