/** A smooth function plus a proximal term. */
import { symmetricOperator, type SmoothFunction } from '@proxloop/core';
import { axpy, combine, dot } from '@proxloop/linalg';
import type { Norm } from '../roles.js';

/** Returns a maker of f + |. - centre|_W^2 / (2c). The functions that it makes share buffers. */
export function regularizer(smooth: SmoothFunction, norm: Norm, centre: Float64Array) {
  const offset = new Float64Array(centre.length);
  const pull = new Float64Array(centre.length);
  const { lipschitz } = smooth;

  return (penalty: number): SmoothFunction => {
    /** The proximal term. Leaves c times its gradient in `pull`. */
    const proximalTerm = (x: Float64Array) => {
      combine(1, x, -1, centre, offset);
      norm.apply(offset, pull);
      return dot(offset, pull) / (2 * penalty);
    };
    const addProximalTerm = (x: Float64Array, gradient: Float64Array) => {
      const value = proximalTerm(x);
      axpy(1 / penalty, pull, gradient);
      return value;
    };
    const hessian = (x: Float64Array) => {
      const curvature = smooth.hessian!(x);
      return symmetricOperator(x.length, (direction, out) => {
        curvature.apply(direction, out);
        norm.apply(direction, pull);
        axpy(1 / penalty, pull, out);
      });
    };
    return {
      name: smooth.name,
      value: (x) => smooth.value(x) + proximalTerm(x),
      gradient(x, out) {
        smooth.gradient(x, out);
        addProximalTerm(x, out);
      },
      valueAndGradient: (x, out) => smooth.valueAndGradient(x, out) + addProximalTerm(x, out),
      hessian: smooth.hessian && hessian,
      lipschitz: lipschitz === undefined ? undefined : lipschitz + norm.largest / penalty,
    };
  };
}
