/**
 * The preconditioner (3.8): blockdiag(H, A E A' + delta I), where H is the diagonal of the first
 * block and E is 1 / H for the variables that press on no bound, and 0 for the rest.
 *
 * The second block is inverted through the factors of [1/E A'; A -delta I], whose Schur complement
 * it is. One dense column of A, as in a regression, would fill A E A' completely.
 */
import type { Evaluations } from '@proxloop/core';
import type { SparseMatrix } from '@proxloop/linalg';
import type { SaddlePointView } from '../contracts.js';
import { SaddleFactor } from './saddle-factor.js';
import { diagonalOf } from './saddle-matrix.js';

export class BlockPreconditioner {
  readonly A: SparseMatrix;
  private readonly curvature: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly kept: Uint8Array;
  private readonly factor: SaddleFactor;

  constructor({ P, A, delta }: SaddlePointView, evaluations: Evaluations) {
    this.A = A;
    this.curvature = diagonalOf(P);
    this.diagonal = new Float64Array(A.columns);
    this.kept = new Uint8Array(A.columns + A.rows);
    this.factor = new SaddleFactor(
      { A, shift: this.diagonal, delta, kept: this.kept },
      evaluations,
    );
  }

  /** Refactorises only if the second block has changed. False if that fails. */
  update(view: SaddlePointView): boolean {
    const { A, diagonal, kept } = this;
    kept.set(view.kept);
    for (let column = 0; column < A.columns; column++) {
      diagonal[column] = this.curvature[column] + view.shift[column];
      kept[column] &= 1 - view.pressed[column];
    }
    return this.factor.factor({ A, shift: diagonal, delta: view.delta, kept });
  }

  /** Writes the preconditioner's inverse times a vector, into another array. */
  solve(vector: Float64Array, out: Float64Array): void {
    const { diagonal } = this;
    for (let place = 0; place < out.length; place++) {
      out[place] = place < diagonal.length ? 0 : -vector[place];
    }
    this.factor.solve(out, out);
    for (let column = 0; column < diagonal.length; column++) {
      out[column] = vector[column] / diagonal[column];
    }
  }
}
