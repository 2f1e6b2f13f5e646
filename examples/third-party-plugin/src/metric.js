import { definePart } from 'proxloop';

/** The diagonal of the Hessian at x, kept at 1 or more. Without a Hessian, ones. */
function weightsAt(smooth, x) {
  const hessian = smooth.hessian?.(x);
  const axis = new Float64Array(x.length);
  const column = new Float64Array(x.length);
  return x.map((_, i) => {
    axis[i] = 1;
    hessian?.apply(axis, column);
    axis[i] = 0;
    return Math.max(1, column[i]);
  });
}

export const jacobi = definePart({
  description: "Weights each variable by the smooth term's curvature at the start.",
  create: () => ({ kind: 'demo-weights', start: () => weightsAt }),
});
