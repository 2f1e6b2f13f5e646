/** The constant gamma^2 of equation (5.7), which compares the two curvatures of an ELQP step. */
import type { Proximal } from '@proxloop/classics';
import {
  entryOf,
  UnsuitableProblemError,
  type CompositeView,
  type SeparablePieces,
} from '@proxloop/core';
import { identity, operatorNorm, type LinearOperator } from '@proxloop/linalg';

/** The simple term written out, if it is separable. */
export function piecesOf({ simple, terms }: CompositeView): SeparablePieces | undefined {
  if (simple === undefined) {
    return {};
  }
  const pieces = terms?.simple?.offset ? undefined : terms?.simple?.function.quadratic;
  return pieces?.P ? undefined : pieces;
}

/** A diag(factors). */
function withScaledColumns(operator: LinearOperator, factors: Float64Array): LinearOperator {
  const scaled = new Float64Array(factors.length);
  const multiply = (x: Float64Array, out: Float64Array) =>
    factors.forEach((factor, index) => (out[index] = factor * x[index]));
  return {
    rows: operator.rows,
    columns: operator.columns,
    apply(x, out) {
      multiply(x, scaled);
      operator.apply(scaled, out);
    },
    applyTranspose(y, out) {
      operator.applyTranspose(y, scaled);
      multiply(scaled, out);
    },
  };
}

/** The sum of L |A (P + I/c)^(-1/2)|^2 over the smooth terms, each with the constant L and operator A. */
export function couplingOf(view: Proximal<CompositeView>): number {
  const { smooth, terms, dimension, penalty, norm } = view;
  const { lipschitz } = smooth;
  if (lipschitz === undefined) {
    throw new UnsuitableProblemError(
      `a fixed step needs the Lipschitz constant of '${smooth.name}'; 'elqp-adaptive-step' needs none`,
    );
  }
  const modulus = norm.smallest / penalty;
  const diagonal = piecesOf(view)?.diagonal;
  if (terms === undefined || diagonal === undefined) {
    return lipschitz / modulus;
  }
  const factors = new Float64Array(dimension).map(
    (_, index) => (entryOf(diagonal, index) + modulus) ** -0.5,
  );
  return terms.smooth.reduce(
    (sum, { function: outer, operator = identity(dimension) }) =>
      sum + outer.lipschitz! * operatorNorm(withScaledColumns(operator, factors)) ** 2,
    0,
  );
}
