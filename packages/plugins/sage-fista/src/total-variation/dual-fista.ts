/**
 * FISTA on the dual of a denoising, equations (60) to (63).
 *
 * The classic accelerated loop takes the same steps on the dual that the scheme poses, but makes
 * some twenty passes over memory for each, where a sweep here makes one.
 */
import type {} from '@proxloop/classics';
import { definePart, type InnerSolver, type Parts, type Start, type Steps } from '@proxloop/core';
import * as z from 'zod';
import type { DenoisingView } from '../contracts.js';
import { DualField } from './dual-field.js';

const schema = z.object({
  sweeps: z.int().min(1).default(4).describe('Sweeps a step. Each step also works out the gap.'),
  localSteps: z
    .boolean()
    .default(true)
    .describe('Give each pixel its own step length, not the shortest of them all.'),
});

function startDualFista(parts: Parts, { sweeps, localSteps }: z.output<typeof schema>) {
  const momentum = parts.startStepSize('momentum');
  let state: { field: DualField; x: Float64Array } | undefined;

  function* iterate(view: DenoisingView, start: Start): Steps {
    if (state?.field.view !== view) {
      state = { field: new DualField(view), x: new Float64Array(view.centre.length) };
    }
    const { field, x } = state;
    const step = {
      x,
      y: field.current,
      estimate: 0,
      measures: { gap: (): number => step.estimate },
    };
    field.reset(start.y);
    field.chooseLengths(localSteps);
    momentum.reset();
    for (;;) {
      for (let count = 0; count < sweeps; count++) {
        field.sweep(momentum.next());
      }
      step.estimate = field.certify(x);
      parts.evaluations.prox += sweeps;
      parts.evaluations.product += 2 * (sweeps + 1);
      if (!Number.isFinite(step.estimate)) {
        return 'numericalError';
      }
      yield step;
    }
  }
  return { iterate };
}

export const dualFistaProx = definePart({
  description: 'FISTA on the dual of total-variation denoising, in one pass over memory a sweep.',
  options: schema,
  create: (options): InnerSolver<'denoising'> => ({
    form: 'denoising',
    gives: ['gap'],
    defaults: { stepSize: { momentum: { use: 'chambolle-dossal', a: 2.1 } } },
    start: (parts) => startDualFista(parts, options),
  }),
});
