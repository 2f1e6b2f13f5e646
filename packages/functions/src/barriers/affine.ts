/** The sum of barriers f(Ax - b): of a polytope, of linear matrix inequalities, or of both. */
import { axpy, Cholesky, combine, gemm, toDense, transposed } from '@proxloop/linalg';
import type { LinearOperator } from '@proxloop/linalg';
import type { Barrier } from './barrier.js';

export interface AffineBarrierTerm {
  readonly barrier: Barrier;
  readonly operator: LinearOperator;
  readonly offset?: Float64Array;
}

/** The Hessian is formed and factorised as a dense matrix, at the first solve of each point. */
export function affineBarrier(terms: readonly AffineBarrierTerm[]): Barrier {
  const dimension = terms[0].operator.columns;
  const blocks = terms.map((term) => ({
    ...term,
    image: new Float64Array(term.operator.rows),
    force: new Float64Array(term.operator.rows),
    /** The rows of A' and of A'H. */
    columns: toDense(transposed(term.operator), 'the operator of a set').values,
    curved: new Float64Array(term.operator.rows * dimension),
  }));
  type Block = (typeof blocks)[number];
  const cholesky = new Cholesky(dimension);
  const hessian = new Float64Array(dimension * dimension);
  const share = new Float64Array(dimension);
  let factored: boolean | undefined;

  function argumentOf({ operator, offset, image }: Block, x: Float64Array): Float64Array {
    operator.apply(x, image);
    if (offset) {
      axpy(-1, offset, image);
    }
    return image;
  }

  /** Writes the sum of A' force. */
  function pullBack(out: Float64Array): void {
    out.fill(0);
    for (const { operator, force } of blocks) {
      operator.applyTranspose(force, share);
      axpy(1, share, out);
    }
  }

  /** Leaves H A v in each block's force. */
  function curve(v: Float64Array): void {
    for (const { barrier, operator, image, force } of blocks) {
      operator.apply(v, image);
      barrier.apply(image, force);
    }
  }

  function factor(): boolean {
    hessian.fill(0);
    for (const { barrier, columns, curved, image } of blocks) {
      const inner = image.length;
      for (let from = 0; from < columns.length; from += inner) {
        barrier.apply(columns.subarray(from, from + inner), curved.subarray(from, from + inner));
      }
      const shape = { rows: dimension, columns: dimension, inner, transposeRight: true };
      gemm(columns, curved, hessian, { ...shape, accumulate: true, symmetric: true });
    }
    return cholesky.factor(hessian);
  }

  function gradient(out: Float64Array): void {
    for (const { barrier, force } of blocks) {
      barrier.gradient(force);
    }
    pullBack(out);
  }

  function solve(v: Float64Array, out: Float64Array): void {
    factored ??= factor();
    if (factored) {
      cholesky.solve(v, out);
    } else {
      out.fill(NaN);
    }
  }

  return {
    parameter: terms.reduce((total, { barrier }) => total + barrier.parameter, 0),
    contains: (x) => blocks.every((block) => block.barrier.contains(argumentOf(block, x))),
    moveTo(x) {
      factored = undefined;
      return blocks.reduce((total, block) => total + block.barrier.moveTo(argumentOf(block, x)), 0);
    },
    gradient,
    apply(v, out) {
      curve(v);
      pullBack(out);
    },
    solve,
    multipliers(slope, t) {
      const residual = new Float64Array(dimension);
      const direction = new Float64Array(dimension);
      gradient(residual);
      combine(1, slope, t, residual, residual);
      solve(residual, direction);
      curve(direction);
      return blocks.map(({ barrier, image, force }) => {
        barrier.gradient(image);
        return image.map((entry, row) => t * entry - force[row]);
      });
    },
  };
}
