/**
 * The accelerated prox-level method: Algorithms 5 and 6 of the paper. Each phase aims at the middle
 * of the bracket on min v, and ends once either side has come a fixed share of the way there.
 *
 * The paper's half-space through x is kept as the mean of the cuts that hold x in place, which
 * implies it on the box. Then every row is a minorant of v, and every lower bound has a proof.
 */
import {
  definePart,
  type InnerSolver,
  type Parts,
  type Start,
  type Step,
  type Steps,
} from '@proxloop/core';
import { allFinite, combine } from '@proxloop/linalg';
import * as z from 'zod';
import type { LagrangianCut, MinimaxView } from './contracts.js';
import { clamp, levelBound, tangentsAt, worstOf } from './cuts/cuts.js';
import {
  highestCut,
  posesPrograms,
  programCaveats,
  programSlots,
  project,
} from './cuts/programs.js';

const options = z.object({
  nu: z
    .number()
    .gt(0.5)
    .lt(1)
    .default(0.9)
    .describe('The share of the gap that a phase may leave.'),
  phaseSteps: z.int().min(1).default(2000).describe('The most steps of one phase.'),
});

/** A gap below this share of the values is rounding. */
const ROUNDING = 16 * Number.EPSILON;

/** The best point and the best cut of one subproblem. */
class Incumbents {
  readonly x: Float64Array;
  readonly values: Float64Array;
  cut: LagrangianCut;
  lower: number;
  upper = Infinity;

  constructor(
    private readonly view: MinimaxView,
    start: Start,
  ) {
    this.x = clamp(start.x.slice(), view.box);
    this.values = new Float64Array(view.functions);
    this.cut = view.cut;
    this.lower = levelBound(view.cut, view.box, view.level);
    this.offerPoint(this.x);
  }

  offerPoint(x: Float64Array): void {
    this.view.problem.values(x, this.values);
    const value = worstOf(this.values, this.view.level);
    if (value < this.upper) {
      this.upper = value;
      this.x.set(x);
    }
  }

  offerCut(cut: LagrangianCut | undefined): void {
    const bound = cut ? levelBound(cut, this.view.box, this.view.level) : -Infinity;
    if (bound > this.lower) {
      this.lower = bound;
      this.cut = cut!;
    }
  }

  step(): Step {
    const { x, cut, lower, upper } = this;
    const final =
      upper - lower <= ROUNDING * (Math.abs(upper) + cut.weights[0] * Math.abs(this.view.level));
    return {
      x,
      cut,
      final,
      measures: { bracket: () => ({ lower, upper }), gap: () => upper - lower },
    };
  }
}

function start(parts: Parts, { nu, phaseSteps }: z.output<typeof options>) {
  const inner = parts.startInner();
  const averaging = parts.startStepSize('cutAveraging');
  const remember = parts.startStepSize('cutMemory');

  function* reduceGap({ problem, box, level }: MinimaxView, best: Incumbents): Steps {
    const before = { lower: best.lower, upper: best.upper };
    const gap = before.upper - before.lower;
    const height = before.lower + gap / 2;
    const margin = ((2 * nu - 1) * gap) / 2;
    const [centre, x, mean] = [best.x.slice(), best.x.slice(), best.x.slice()];
    let kept: (readonly LagrangianCut[])[] = [];
    let aggregate: LagrangianCut | undefined;
    for (let steps = 1; steps <= phaseSteps; steps++) {
      const weight = averaging(steps);
      combine(1 - weight, best.x, weight, x, mean);
      const groups = [...kept, tangentsAt(problem, mean, best.values)];
      if (!allFinite(best.values)) {
        return 'numericalError';
      }
      const cuts = [...new Set([...groups.flat(), aggregate ?? best.cut, best.cut])];
      const set = { cuts, box, level, height };
      best.offerCut(yield* highestCut(inner, set, mean, gap));
      if (best.lower < height - margin) {
        aggregate = yield* project(inner, set, centre, x);
        best.offerCut(aggregate);
        kept = remember(groups, aggregate);
        combine(1 - weight, best.x, weight, x, mean);
        best.offerPoint(mean);
      }
      const { lower, upper } = best;
      const done = lower >= height - margin || upper <= height + margin;
      if (done && parts.hears('gapReduction')) {
        parts.emit('gapReduction', { before, after: { lower, upper }, steps });
      }
      yield best.step();
      if (done) {
        return undefined;
      }
    }
    return 'limit';
  }

  function* iterate(view: MinimaxView, from: Start): Steps {
    const best = new Incumbents(view, from);
    if (!Number.isFinite(best.upper - best.lower)) {
      return 'numericalError';
    }
    yield best.step();
    for (;;) {
      const failure = yield* reduceGap(view, best);
      if (failure) {
        return failure;
      }
    }
  }

  return { iterate };
}

export const apl = definePart({
  description: 'The accelerated prox-level method, which brackets the least maximum of functions.',
  options,
  create: (chosen): InnerSolver<'minimax'> => ({
    form: 'minimax',
    gives: ['bracket', 'gap'],
    poses: { forms: posesPrograms },
    defaults: {
      ...programSlots,
      stepSize: { cutAveraging: 'accelerated-mean', cutMemory: 'limited-memory' },
    },
    caveats: programCaveats,
    start: (parts) => start(parts, chosen),
  }),
});
