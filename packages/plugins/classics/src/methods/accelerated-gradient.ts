/**
 * Proximal gradient with extrapolation, for smooth + simple:
 *
 *     x+ = prox(y - t grad f(y)),    y+ = x+ + weight (x+ - x)
 *
 * The momentum rule makes it the plain method, FISTA (Beck and Teboulle, "A fast iterative
 * shrinkage-thresholding algorithm for linear inverse problems") or the variant of Chambolle and
 * Dossal ("On the convergence of the iterates of the fast iterative shrinkage/thresholding
 * algorithm").
 */
import {
  definePart,
  type CompositeView,
  type InnerSolver,
  type Parts,
  type Start,
  type Steps,
} from '@proxloop/core';
import { combine, distance, norm2 } from '@proxloop/linalg';
import * as z from 'zod';
import { GradientStep } from './gradient-step.js';

function startAccelerated(parts: Parts, keepMomentum: boolean) {
  const momentum = parts.startStepSize('momentum');
  const restarts = parts.startStepSize('restart');
  const backtracking = parts.startStepSize('backtracking');
  const allocate = (dimension: number) => ({
    stepper: new GradientStep(dimension, backtracking),
    previous: new Float64Array(dimension),
    extrapolated: new Float64Array(dimension),
    current: new Float64Array(dimension),
  });
  let state = allocate(0);

  function* iterate(view: CompositeView, start: Start): Steps {
    if (state.stepper.dimension !== view.dimension) {
      state = allocate(view.dimension);
    }
    const { stepper, previous, extrapolated, current } = state;
    const { lipschitz } = view.smooth;
    const measures = { subgradient: () => stepper.subgradientAt(view, current) };
    previous.set(start.x);
    extrapolated.set(previous);
    if (!keepMomentum) {
      momentum.reset();
    }
    for (;;) {
      let outcome = stepper.take(view, lipschitz, extrapolated, current);
      if (outcome === 'outsideDomain') {
        momentum.reset();
        extrapolated.set(previous);
        outcome = stepper.take(view, lipschitz, extrapolated, current);
      }
      if (outcome !== 'taken') {
        return 'numericalError';
      }
      // Drawn before the yield, so that a kept momentum also counts a subproblem's last step.
      let weight = momentum.next();
      const moved = distance(current, extrapolated);
      yield {
        x: current,
        measures,
        estimate: moved / stepper.length,
        final: moved <= 0.5 * Number.EPSILON * norm2(current),
        stepSizes: { step: stepper.length, momentum: weight },
      };
      if (restarts(state)) {
        momentum.reset();
        weight = momentum.next();
      }
      combine(1 + weight, current, -weight, previous, extrapolated);
      previous.set(current);
    }
  }
  return { iterate };
}

const options = z.object({
  keepMomentum: z
    .boolean()
    .default(false)
    .describe('As an inner solver, carry the momentum sequence over from the last subproblem.'),
});

function acceleratedMethod(description: string, momentum: string) {
  return definePart({
    description,
    options,
    create: ({ keepMomentum }): InnerSolver<'composite'> => ({
      form: 'composite',
      gives: ['subgradient'],
      traits: ['proximal-gradient'],
      nonconvex: momentum === 'none',
      defaults: { stepSize: { momentum, restart: 'never', backtracking: 'search' } },
      caveats({ stepSize }) {
        const { traits } = stepSize.backtracking;
        const accelerated = !stepSize.momentum.traits.includes('no-momentum');
        if (!traits.includes('safe-step')) {
          return ['a step that is not checked converges only if it is short enough.'];
        }
        return accelerated && traits.includes('growing-step')
          ? ['the accelerated rate is proved only for steps that never grow.']
          : [];
      },
      start: (parts) => startAccelerated(parts, keepMomentum),
    }),
  });
}

export const gradientMethods = {
  'proximal-gradient': acceleratedMethod('A gradient step, then a prox.', 'none'),
  'accelerated-gradient': acceleratedMethod(
    "Proximal gradient with Nesterov's momentum (FISTA).",
    'nesterov',
  ),
  'chambolle-dossal': acceleratedMethod(
    'Proximal gradient with the momentum of Chambolle and Dossal.',
    'chambolle-dossal',
  ),
};
