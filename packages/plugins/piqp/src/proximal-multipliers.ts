/**
 * The proximal method of multipliers for quadratic programs: the proximal point method on the
 * optimality conditions in (x, y, z). Rockafellar, "Augmented Lagrangians and applications of the
 * proximal point algorithm in convex programming"; Algorithm 1 of the PIQP paper.
 */
import {
  definePart,
  type OuterScheme,
  type Parts,
  type QuadraticView,
  type Start,
  type Steps,
} from '@proxloop/core';
import { leaseWorkspace, releaseWorkspace } from './program/leases.js';
import { ScaledProgram } from './program/scaled-program.js';
import { ProximalSequence } from './proximal-sequence.js';

function* iterate(view: QuadraticView, start: Start, parts: Parts): Steps {
  const workspace = leaseWorkspace(view);
  try {
    const inner = parts.startInner();
    const program = new ScaledProgram(view, workspace, parts.startMetric('scaling'));
    const sequence = new ProximalSequence(program, start, parts);
    for (;;) {
      const outcome = yield* inner.attempt(sequence.subproblem());
      if (typeof outcome !== 'string') {
        yield sequence.accept(outcome);
      } else if (!sequence.schedule.retry(outcome)) {
        return outcome;
      }
    }
  } finally {
    releaseWorkspace(view, workspace);
  }
}

export const proximalMultipliers = definePart({
  description: 'The proximal method of multipliers, for quadratic programs with l1 weights.',
  create: (): OuterScheme<'quadratic'> => ({
    form: 'quadratic',
    gives: [],
    poses: { forms: { proximalQuadratic: {} } },
    facts: ['residualScale', 'errorWeight'],
    maxIterations: 250,
    defaults: {
      inner: 'mehrotra',
      criterion: 'fixed-steps',
      stepSize: { proximity: 'follow-complementarity' },
      metric: 'ruiz',
    },
    iterate,
  }),
});
