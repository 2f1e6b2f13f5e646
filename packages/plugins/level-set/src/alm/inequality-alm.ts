/**
 * The inexact augmented Lagrangian method for smooth inequalities, which is the paper's baseline, in
 * the proximal form of Rockafellar, "Augmented Lagrangians and applications of the proximal point
 * algorithm in convex programming".
 */
import {
  definePart,
  separableFunction,
  type OuterScheme,
  type Parts,
  type Start,
  type Steps,
} from '@proxloop/core';
import * as z from 'zod';
import type { FunctionConstrainedView } from '../contracts.js';
import { AugmentedLagrangian } from './augmented-lagrangian.js';

function* iterate(
  view: FunctionConstrainedView,
  from: Start,
  parts: Parts,
  proximity: number,
): Steps {
  const inner = parts.startInner();
  const rule = parts.startStepSize('penalty');
  const { dimension, box } = view;
  const lagrangian = new AugmentedLagrangian(view, from, proximity, inner.form === 'smooth');
  const bounded = box.lower.some(Number.isFinite) || box.upper.some(Number.isFinite);
  const simple = bounded ? separableFunction('bounds', box) : undefined;
  const start = { x: lagrangian.centre, warm: true };
  let penalty = rule.initial;

  for (;;) {
    lagrangian.penalty = penalty;
    const smooth = lagrangian.asFunction();
    const { candidate, trial } = yield* inner.solve({
      forms: {
        composite: () => ({ view: { dimension, smooth, simple }, start }),
        smooth: () => ({ view: { dimension, smooth }, start }),
      },
      facts: { residualScale: ({ x }) => lagrangian.residualScale(x) },
      convexity: { modulus: proximity / penalty, degree: 2 },
      provisional({ x }) {
        lagrangian.value(x);
        return { x, y: lagrangian.nextY };
      },
    });
    const nextPenalty = rule.next(penalty, trial);
    lagrangian.moveTo(candidate.x);
    yield { x: lagrangian.centre, y: lagrangian.nextY, promising: true, stepSizes: { penalty } };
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
    poses: { forms: { composite: {}, smooth: {} }, convex: true },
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
