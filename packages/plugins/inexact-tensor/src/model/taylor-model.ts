/** The regularised Taylor model, as a problem for an inner solver. */
import { symmetricOperator, type SmoothFunction } from '@proxloop/core';
import { combine } from '@proxloop/linalg';
import type { TaylorModelView } from '../contracts.js';
import { factorial, type TaylorExpansion } from './expansion.js';
import { normPower, smoothFrom, sumOf } from './functions.js';

function polynomialOf(expansion: TaylorExpansion): SmoothFunction {
  const { centre, order } = expansion;
  const displacement = new Float64Array(centre.length);
  return {
    ...smoothFrom('Taylor model', centre.length, (x, out) => {
      combine(1, x, -1, centre, displacement);
      return expansion.evaluate(displacement, out);
    }),
    hessian(x) {
      const at = x.map((entry, index) => entry - centre[index]);
      return symmetricOperator(x.length, (direction, out) => {
        expansion.addCurvature(at, direction, out.fill(0));
      });
    },
    lipschitz: order === 1 ? 0 : undefined,
  };
}

export function taylorModel(pieces: Omit<TaylorModelView, 'smooth' | 'power'>): TaylorModelView {
  const { dimension, expansion, kept, norm, weight } = pieces;
  const { centre, order } = expansion;
  const power = normPower(norm, centre, order + 1, weight / factorial(order));
  const regularizer = kept ? sumOf(power, kept, dimension) : power;
  return { ...pieces, power, smooth: sumOf(polynomialOf(expansion), regularizer, dimension) };
}
