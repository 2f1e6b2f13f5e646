/**
 * The dual (61) of a step, as a composite problem that any proximal gradient method can solve:
 *
 *     minimise -min_x (h(x) - phi(Mx) + <p, Mx>) + phi*(p)
 *
 * The inner minimiser x(p) is a closed form, the smooth part's gradient is -M x(p), and the prox of
 * phi* comes from that of phi. That prox also gives a u with p in dphi(u), so the duality gap (63)
 * is phi(Mx) - phi(u) - <p, Mx - u>, and phi need not offer its conjugate.
 */
import type {
  CompositeView,
  Parts,
  Posed,
  SimpleFunction,
  SmoothFunction,
  Step,
} from '@proxloop/core';
import { axpy, combine, dot, normInf, operatorNorm, scale } from '@proxloop/linalg';
import { least } from '../structure.js';
import type { ScaledStep } from './scaled-step.js';

/** A prox of phi this long stands in for the supremum that defines phi*. */
const LONG_STEP = 1e8;
/** Mx counts as within the domain of phi when it misses by this share of the run's tolerance. */
const DOMAIN_SHARE = 1e-3;

/** phi*, whose prox leaves its latest pair in `multiplier` and `touchPoint`. */
export function conjugateOf(
  phi: SimpleFunction,
  multiplier: Float64Array,
  touchPoint: Float64Array,
) {
  const scratch = new Float64Array(multiplier.length);
  let maximiser: Float64Array | undefined;
  return {
    name: `conjugate of ${phi.name}`,
    value(p) {
      maximiser ??= new Float64Array(p.length);
      const step = (LONG_STEP * (1 + normInf(touchPoint))) / (1 + normInf(p));
      combine(1, touchPoint, step, p, scratch);
      phi.prox(scratch, step, maximiser);
      return dot(p, maximiser) - phi.value(maximiser);
    },
    prox(p, step, out) {
      combine(1 / step, p, 0, p, scratch);
      phi.prox(scratch, 1 / step, touchPoint);
      // Subtracting first gives an exact 0 wherever the prox left its argument alone.
      for (let index = 0; index < p.length; index++) {
        multiplier[index] = step * (scratch[index] - touchPoint[index]);
      }
      out.set(multiplier);
    },
  } satisfies SimpleFunction;
}

/** Returns a function that poses the dual of the current step, from a guess at its solution. */
export function dualProblem(step: ScaledStep, modulus: number, parts: Parts) {
  const { operator, coupled, simple, dimension } = step.view;
  const { evaluations, tolerance } = parts;
  const x = new Float64Array(dimension);
  const force = new Float64Array(dimension);
  const image = new Float64Array(operator.rows);
  const multiplier = new Float64Array(operator.rows);
  const touchPoint = new Float64Array(operator.rows);
  const conjugate = conjugateOf(coupled, multiplier, touchPoint);
  const normSquared = operatorNorm(operator) ** 2;

  /** Leaves x(p) in `x`, and its image in `out`. */
  function recover(p: Float64Array, out: Float64Array): void {
    operator.applyTranspose(p, force);
    axpy(1, step.gradient, force);
    step.minimise(force, x);
    operator.apply(x, out);
    evaluations.product += 2;
  }

  const latestValue = () => -(dot(force, x) + step.proximalTerm(x) + (simple?.value(x) ?? 0));

  function gradient(p: Float64Array, out: Float64Array): void {
    recover(p, out);
    scale(-1, out);
  }

  const smooth: SmoothFunction = {
    name: 'dual of the proximal step',
    value(p) {
      recover(p, image);
      return latestValue();
    },
    gradient,
    valueAndGradient(p, out) {
      gradient(p, out);
      return latestValue();
    },
  };

  /**
   * Where phi holds a constraint, x(p) meets it only in the limit. Once Mx is well within the
   * tolerance of u, the gap is that of the step with phi shifted by their difference, which is 0.
   */
  function gap(): number {
    const value = coupled.value(image);
    let linearRise = 0;
    let miss = 0;
    for (let index = 0; index < image.length; index++) {
      const difference = image[index] - touchPoint[index];
      linearRise += multiplier[index] * difference;
      miss = Math.max(miss, Math.abs(difference));
    }
    if (value !== Infinity) {
      return Math.max(value - coupled.value(touchPoint) - linearRise, 0);
    }
    const size = normInf(image);
    const allowed = DOMAIN_SHARE * (tolerance.absolute + tolerance.relative * size);
    return miss <= Math.max(allowed, 16 * Number.EPSILON * size) ? 0 : Infinity;
  }

  const candidate: Step = { x, y: multiplier, measures: { gap } };

  /** The latest prox is the one dual point known to be feasible, whatever else the solver tried. */
  function lift(): Step {
    recover(multiplier, image);
    return candidate;
  }

  return (guess: Float64Array): Posed<CompositeView> => {
    const lipschitz = normSquared / (least(step.weights) / step.length + modulus);
    return {
      view: { dimension: operator.rows, smooth: { ...smooth, lipschitz }, simple: conjugate },
      start: { x: guess, warm: true },
      lift,
    };
  };
}
