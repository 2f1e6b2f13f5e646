/** Operators made of other operators, and the guards that tell the built-in kinds apart. */
import { checkDimension, checkProduct, notFinite } from './checks.js';
import type { DenseMatrix } from './dense-matrix.js';
import { InputError } from './errors.js';
import type { LinearOperator } from './operator.js';
import type { SparseMatrix } from './sparse-matrix.js';
import { axpy, scale } from './vectors.js';

export interface IdentityOperator extends LinearOperator {
  readonly kind: 'identity';
}

export interface StackedOperator extends LinearOperator {
  readonly kind: 'stack';
  /** From top to bottom. */
  readonly blocks: readonly LinearOperator[];
}

export function isDense(operator: LinearOperator): operator is DenseMatrix {
  return operator.kind === 'dense';
}

export function isSparse(operator: LinearOperator): operator is SparseMatrix {
  return operator.kind === 'sparse';
}

export function isIdentity(operator: LinearOperator): operator is IdentityOperator {
  return operator.kind === 'identity';
}

export function isStack(operator: LinearOperator): operator is StackedOperator {
  return operator.kind === 'stack';
}

export function identity(size: number): IdentityOperator {
  checkDimension(size, 'size');
  function copy(x: Float64Array, out: Float64Array): void {
    checkProduct(x, size, out, size);
    out.set(x);
  }
  return {
    kind: 'identity',
    rows: size,
    columns: size,
    normBound: Math.min(size, 1),
    apply: copy,
    applyTranspose: copy,
  };
}

/** The operators one above another. They must have equally many columns. */
export function stack(operators: readonly LinearOperator[]): StackedOperator {
  if (operators.length === 0) {
    throw new InputError('operators', 'expected at least one operator to stack, got none');
  }
  const blocks = [...operators];
  const { columns } = blocks[0];
  const starts = [0];
  for (const [index, block] of blocks.entries()) {
    if (block.columns !== columns) {
      const fault = `expected ${columns} columns, as the first has, got ${block.columns}`;
      throw new InputError(`operators[${index}]`, fault);
    }
    starts.push(starts[index] + block.rows);
  }
  const rows = starts[blocks.length];
  let term: Float64Array | undefined;
  return {
    kind: 'stack',
    rows,
    columns,
    blocks,
    apply(x, out) {
      checkProduct(x, columns, out, rows);
      for (let index = 0; index < blocks.length; index++) {
        blocks[index].apply(x, out.subarray(starts[index], starts[index + 1]));
      }
    },
    applyTranspose(y, out) {
      checkProduct(y, rows, out, columns);
      blocks[0].applyTranspose(y.subarray(0, starts[1]), out);
      for (let index = 1; index < blocks.length; index++) {
        term ??= new Float64Array(columns);
        blocks[index].applyTranspose(y.subarray(starts[index], starts[index + 1]), term);
        axpy(1, term, out);
      }
    },
  };
}

/** `factor` times the operator, without copying it. The result is matrix-free. */
export function scaled(operator: LinearOperator, factor: number): LinearOperator {
  if (!Number.isFinite(factor)) {
    throw notFinite('factor', factor);
  }
  const { rows, columns, normBound } = operator;
  return {
    rows,
    columns,
    normBound: normBound === undefined ? undefined : Math.abs(factor) * normBound,
    apply(x, out) {
      operator.apply(x, out);
      scale(factor, out);
    },
    applyTranspose(y, out) {
      operator.applyTranspose(y, out);
      scale(factor, out);
    },
  };
}

/** A', without copying A. The result is matrix-free; a matrix's `transpose()` has entries. */
export function transposed(operator: LinearOperator): LinearOperator {
  if (operator.kind === 'identity') {
    return operator;
  }
  return {
    rows: operator.columns,
    columns: operator.rows,
    normBound: operator.normBound,
    apply: (x, out) => operator.applyTranspose(x, out),
    applyTranspose: (y, out) => operator.apply(y, out),
  };
}
