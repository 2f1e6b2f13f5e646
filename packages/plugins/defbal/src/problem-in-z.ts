/**
 * The augmented Lagrangian with x minimised out: a composite problem in z.
 *
 * Its smooth part has the c-Lipschitz gradient -(p + c (Mx - y)) at y, where x is the x-step from y.
 * So a proximal gradient step of length 1/c is one sweep of alternating minimisation, and momentum
 * accelerates the sweeps.
 */
import {
  nameOf,
  type CompositeView,
  type Posed,
  type SmoothFunction,
  type Step,
} from '@proxloop/core';
import { axpy, combine } from '@proxloop/linalg';
import type { Lagrangian } from './lagrangian.js';
import { XStep } from './x-step/x-step.js';

/**
 * Returns a function that poses the current subproblem, or the reason why it cannot be posed.
 *
 * @param mixing - ADMM's over-relaxation: the z-step sees mixing * Mx + (1 - mixing) * y for Mx.
 */
export function problemInZ(
  lagrangian: Lagrangian,
  mixing: number,
): () => Posed<CompositeView> | string {
  const { view, multiplier, x, image, z, subgradient } = lagrangian;
  const curved = view.terms.smooth.filter(
    ({ function: outer }) => !outer.quadratic || !outer.hessian,
  );
  if (curved.length > 0) {
    return () =>
      `the x-step needs '${nameOf(curved)}' to be quadratic or to have a prox. An inner solver for smooth problems, such as 'lbfgs', needs only its gradient`;
  }
  const xStep = new XStep(view, lagrangian.evaluations);
  /** Mx - y, at the latest point y where the gradient was taken. */
  const mismatch = new Float64Array(z.length);
  /** What the z-step sees for Mx. */
  const mixed = mixing === 1 ? image : new Float64Array(z.length);
  const scratch = new Float64Array(z.length);
  const candidate: Step = { x, measures: { subgradient: () => subgradient } };

  function gradient(y: Float64Array, out: Float64Array): void {
    const { penalty } = lagrangian;
    xStep.solve(multiplier, y, penalty, x);
    lagrangian.updateImage();
    combine(1, image, -1, y, mismatch);
    if (mixing !== 1) {
      combine(1, y, mixing, mismatch, mixed);
    }
    combine(-1, multiplier, -mixing * penalty, mismatch, out);
  }

  function valueAndGradient(y: Float64Array, out: Float64Array): number {
    gradient(y, out);
    return view.smooth.value(x) + lagrangian.couplingValue(mismatch);
  }

  /**
   * Finishes the sweep that the latest gradient began, so no second x-step is paid for. The x-step
   * left 0 in df(x) + M'(p + c (Mx - y)), hence s = c M'(u - (Mx - y)), which is c M'(y - z): y is
   * the extrapolated point, and not the previous z.
   */
  function lift(): Step {
    const { penalty, residual } = lagrangian;
    lagrangian.minimiseOverZ(mixed);
    combine(penalty, residual, -penalty, mismatch, scratch);
    lagrangian.applyTranspose(scratch, subgradient);
    if (xStep.error) {
      axpy(1, xStep.error, subgradient);
    }
    return candidate;
  }

  return () => {
    const smooth: SmoothFunction = {
      name: 'augmented Lagrangian',
      lipschitz: lagrangian.penalty,
      value: (y) => valueAndGradient(y, scratch),
      gradient,
      valueAndGradient,
    };
    return {
      view: { dimension: z.length, smooth, simple: view.coupled },
      start: { x: z, warm: true },
      lift,
    };
  };
}
