/**
 * The proximal method of multipliers for quadratic programs: the proximal point method on the
 * optimality conditions in (x, y, z). Rockafellar, "Augmented Lagrangians and applications of the
 * proximal point algorithm in convex programming"; Algorithm 1 of the PIQP paper.
 */
import {
  definePart,
  type OuterScheme,
  type Partners,
  type Parts,
  type QuadraticView,
  type Start,
  type Steps,
  type StepSizeRule,
} from '@proxloop/core';
import { leaseWorkspace, releaseWorkspace } from './program/leases.js';
import { ScaledProgram } from './program/scaled-program.js';
import { ProximalSequence } from './proximal-sequence.js';

function* iterate(view: QuadraticView, start: Start, parts: Parts): Steps {
  const workspace = leaseWorkspace(view);
  try {
    const inner = parts.startInner();
    const scaling = parts.startMetric('scaling');
    const program = new ScaledProgram(view, workspace, scaling);
    const sequence = new ProximalSequence(program, start, parts, scaling.pointWeight);
    const warmStart = start.warm ? undefined : parts.startStepSize('warmStart');
    const found = warmStart && (yield* warmStart(program, parts.evaluations));
    if (found !== undefined) {
      sequence.startFrom(found);
    }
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

function caveats({ inner, criterion }: Partners): string[] {
  const slow = `its subproblems grow ill-conditioned, so '${inner!.name}' may not reach a tight tolerance.`;
  const unproved = `no theorem covers the criterion '${criterion!.name}'.`;
  return [
    ...(inner!.traits.includes('second-order') ? [] : [slow]),
    ...(criterion!.traits.includes('heuristic') ? [unproved] : []),
  ];
}

export const coldStart = definePart({
  description: 'Leaves the first point to the inner solver.',
  create: (): StepSizeRule<'warmStart'> => ({ role: 'warmStart', start: () => undefined }),
});

export const proximalMultipliers = definePart({
  description: 'The proximal method of multipliers, for quadratic programs with l1 weights.',
  create: (): OuterScheme<'quadratic'> => ({
    form: 'quadratic',
    gives: [],
    poses: { forms: { proximalQuadratic: {}, composite: {} } },
    facts: ['residualScale', 'errorWeight', 'lastResiduals'],
    maxIterations: 250,
    defaults: {
      inner: 'mehrotra',
      criterion: 'fixed-steps',
      stepSize: { proximity: 'follow-complementarity', warmStart: 'cold-start' },
      metric: 'ruiz',
    },
    caveats,
    iterate,
  }),
});
