/** Penalties on the variables. */
import { separableFunction, type SimpleFunction } from '@proxloop/core';
import { norm1, type VectorLike } from '@proxloop/linalg';
import { toWeights } from './arguments.js';

/** The weighted l1 norm, sum weight_i |x_i|. Its prox leaves exact zeros. */
export function l1Norm(weight: number | VectorLike = 1): SimpleFunction {
  const l1 = toWeights(weight, 'weight');
  const general = separableFunction('l1 norm', { l1 });
  if (typeof l1 !== 'number') {
    return general;
  }
  // The lasso's hot loop, without the look-ups of the general case.
  return {
    ...general,
    value: (x) => l1 * norm1(x),
    prox(x, step, out) {
      const threshold = step * l1;
      for (let index = 0; index < x.length; index++) {
        const entry = x[index];
        out[index] = Math.abs(entry) <= threshold ? 0 : entry - Math.sign(entry) * threshold;
      }
    },
  };
}
