/**
 * The inexact augmented Lagrangian method for smooth inequalities, which is the paper's baseline.
 * Rockafellar, "Augmented Lagrangians and applications of the proximal point algorithm in convex
 * programming". Each subproblem minimises, on the box,
 *
 *     f(x) + sum (max(y_i + c_i g_i(x), 0)^2 - y_i^2) / (2 c_i) + r |x - centre|^2 / 2.
 *
 * With each function divided by its scale at the start, c_i is the penalty and r is a small multiple
 * of its inverse: the proximal method of multipliers, whose subproblems always have a minimum.
 */
import {
  definePart,
  separableFunction,
  type OuterScheme,
  type Parts,
  type SmoothFunction,
  type Start,
  type Steps,
} from '@proxloop/core';
import { allFinite, axpy, distance, norm2 } from '@proxloop/linalg';
import * as z from 'zod';
import type { FunctionConstrainedView } from './contracts.js';
import { clamp } from './cuts/cuts.js';

/** The size of each function: its slope near x. One that is flat at x is probed a unit away. */
function scalesAt(
  view: FunctionConstrainedView,
  x: Float64Array,
  values: Float64Array,
  slopes: Float64Array[],
) {
  view.differentiate(x, values, slopes);
  const here = slopes.map(norm2);
  const nearby = x.map((entry, index) => entry + Math.cos(index) / Math.sqrt(x.length));
  view.differentiate(clamp(nearby, view.box), values, slopes);
  return here.map((norm, index) => Math.max(norm, norm2(slopes[index]) || 0) || 1);
}

function* iterate(
  view: FunctionConstrainedView,
  start: Start,
  parts: Parts,
  proximity: number,
): Steps {
  const inner = parts.startInner();
  const rule = parts.startStepSize('penalty');
  const { dimension, box, inequalities } = view;
  const centre = clamp(start.x.slice(), box);
  const y = start.y?.map((entry) => Math.max(entry, 0)) ?? new Float64Array(inequalities);
  const moved = y.slice();
  const values = new Float64Array(inequalities + 1);
  const slopes = Array.from(values, () => new Float64Array(dimension));
  const [unit, ...scales] = scalesAt(view, centre, values, slopes);
  const bounded = box.lower.some(Number.isFinite) || box.upper.some(Number.isFinite);
  const simple = bounded ? separableFunction('bounds', box) : undefined;
  let penalty = rule.initial;

  /** The subproblem's objective, in units of f's scale, from `values`. Writes the new multipliers. */
  function augmented(x: Float64Array): number {
    let total = values[0];
    for (let index = 0; index < inequalities; index++) {
      const weight = (penalty * unit) / scales[index] ** 2;
      const value = Math.max(values[index + 1], -y[index] / weight);
      moved[index] = Math.max(y[index] + weight * values[index + 1], 0);
      total += value * (y[index] + (weight * value) / 2);
    }
    return total / unit + (proximity * distance(x, centre) ** 2) / (2 * penalty);
  }

  function value(x: Float64Array): number {
    view.values(x, values);
    return augmented(x);
  }

  function valueAndGradient(x: Float64Array, out: Float64Array): number {
    view.differentiate(x, values, slopes);
    const total = augmented(x);
    for (let index = 0; index < dimension; index++) {
      out[index] = slopes[0][index] / unit + (proximity * (x[index] - centre[index])) / penalty;
    }
    moved.forEach((multiplier, index) => axpy(multiplier / unit, slopes[index + 1], out));
    return total;
  }

  /** Rockafellar's criterion (B), with x measured in the plain norm. */
  function residualScale({ x }: { x: Float64Array }): number {
    value(x);
    const change = norm2(moved.map((entry, index) => ((entry - y[index]) * scales[index]) / unit));
    return Math.hypot(change, Math.sqrt(proximity) * distance(x, centre)) / penalty;
  }

  for (;;) {
    const smooth: SmoothFunction = {
      name: 'augmented Lagrangian',
      value,
      gradient: valueAndGradient,
      valueAndGradient,
    };
    const posed = { view: { dimension, smooth, simple }, start: { x: centre, warm: true } };
    const { candidate, trial } = yield* inner.solve({
      forms: { composite: () => posed },
      facts: { residualScale },
      convexity: { modulus: proximity / penalty, degree: 2 },
      provisional({ x }) {
        value(x);
        return { x, y: moved };
      },
    });
    const nextPenalty = rule.next(penalty, trial);
    value(candidate.x);
    if (!allFinite(values)) {
      return 'numericalError';
    }
    centre.set(candidate.x);
    y.set(moved);
    yield { x: centre, y, promising: true, stepSizes: { penalty } };
    penalty = nextPenalty;
  }
}

export const inequalityAlm = definePart({
  description: 'The inexact augmented Lagrangian method for smooth inequalities.',
  options: z.object({
    proximity: z
      .number()
      .positive()
      .default(1e-3)
      .describe('The weight of the proximal term, times the penalty.'),
  }),
  create: ({ proximity }): OuterScheme<'functionConstrained'> => ({
    form: 'functionConstrained',
    gives: [],
    facts: ['residualScale'],
    poses: { forms: { composite: {} }, convex: true },
    maxIterations: 2000,
    defaults: {
      inner: {
        use: 'accelerated-gradient',
        stepSize: { restart: 'gradient', backtracking: { grow: 1.1 } },
      },
      criterion: 'relative',
      stepSize: { penalty: 'while-easy' },
    },
    refuses({ inequalities, differentiable }) {
      if (inequalities === 0) {
        return 'it has no inequalities';
      }
      return differentiable ? undefined : 'its objective and inequalities must have gradients';
    },
    caveats: ({ criterion }) =>
      criterion!.traits.includes('relative')
        ? []
        : [
            `convergence is proved for relative errors, which '${criterion!.name}' does not ensure.`,
          ],
    iterate: (view, start, parts) => iterate(view, start, parts, proximity),
  }),
});
