/** Linear programs over products of zero, nonnegative, second-order and semidefinite cones. */
import { checkFields, separableFunction, type Problem, type SimpleFunction } from '@proxloop/core';
import { separableSum } from '@proxloop/functions';
import {
  combine,
  InputError,
  scale,
  toOperator,
  toVector,
  type MatrixLike,
  type VectorLike,
} from '@proxloop/linalg';
import { checkSymmetry, placeCones, type Cone, type PlacedCone } from './cones.js';
import { conicJudge } from './judge.js';

export interface ConicInput {
  readonly q: VectorLike;
  readonly A: MatrixLike;
  readonly b: VectorLike;
  /** In the order of the rows. */
  readonly cones: readonly Cone[];
}

export const CONIC_FIELDS = { q: 'vector', A: 'matrix', b: 'vector', cones: 'text' } as const;

/** The set -K, where Ax - b must lie. Its multipliers are in the dual cone of K. */
function oppositeCone(cones: readonly PlacedCone[], rows: number): SimpleFunction {
  const product = separableSum(
    cones.map(({ set, from, to }) => ({ function: set, dimension: to - from })),
  );
  const opposite = new Float64Array(rows);
  const negated = (point: Float64Array) => {
    combine(-1, point, 0, point, opposite);
    return opposite;
  };
  return {
    name: 'cone constraint',
    dimension: rows,
    value: (point) => product.value(negated(point)),
    conjugate: (point) => product.conjugate!(negated(point)),
    prox(point, step, out) {
      product.prox(negated(point), step, out);
      scale(-1, out);
    },
  };
}

/**
 * Minimises q'x such that b - Ax lies in the product of the cones. A result's `y` solves the dual:
 * maximise -b'y such that q + A'y = 0 and y lies in the dual cone.
 */
export function conic(input: ConicInput): Problem {
  checkFields(input, Object.keys(CONIC_FIELDS), 'conic');
  const A = toOperator(input.A, 'A');
  if (A.rows === 0 || A.columns === 0) {
    throw new InputError('A', `expected a row and a column, got ${A.rows} by ${A.columns}`);
  }
  const q = toVector(input.q, 'q', { length: A.columns });
  const b = toVector(input.b, 'b', { length: A.rows });
  const cones = placeCones(input.cones, A.rows);
  checkSymmetry(cones, A, b);
  return {
    name: 'conic',
    dimension: A.columns,
    terms: [
      { function: separableFunction('linear cost', { linear: q }) },
      { function: oppositeCone(cones, A.rows), operator: A, offset: b },
    ],
    judge: (evaluations) => conicJudge({ q, A, b, cones }, evaluations),
  };
}
