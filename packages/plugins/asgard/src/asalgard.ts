/**
 * ASALGARD (Algorithm 3): the dual loop, whose response minimises the augmented Lagrangian
 *
 *     h(x) + f(x) + max over y of <Mx, y> - g*(y) - |y - yh|^2 / (2 gamma)
 *
 * and whose multiplier step y+ is the maximiser. The paper has Mx = c and exact solves. If -M'y+ is
 * an epsilon-subgradient of h + f at xs, its proof gives for any g, with G the smoothed gap,
 *
 *     G+ <= (1 - tau) G + epsilon - |y+ - yh|^2 / (2 gamma)
 *
 * so its bounds hold while epsilon stays below the last term. That is the criterion below.
 */
import {
  definePart,
  type ErrorCriterion,
  type Measures,
  type OuterScheme,
  type Parts,
  type SmoothFunction,
  type SplitView,
  type Start,
  type Steps,
  type Subproblem,
} from '@proxloop/core';
import { axpy, combine, distance, dot, norm2, scale } from '@proxloop/linalg';
import * as z from 'zod';
import { SmoothingSplit, operatorNormOption } from './split.js';
import { dualLoop, type PrimalResponse } from './dual-loop.js';
import { scheduleCaveats } from './primal-loop.js';

/** The smooth part of the augmented Lagrangian, and what it last worked out. */
class AugmentedLagrangian {
  penalty = 1;
  /** yh. */
  readonly anchor: Float64Array;
  /** Mx, y+ and M'y+ at the latest x. */
  readonly image: Float64Array;
  readonly multiplier: Float64Array;
  readonly pull: Float64Array;
  private readonly nearest: Float64Array;
  private readonly force: Float64Array;

  constructor(private readonly problem: SmoothingSplit) {
    const rows = problem.coupled.dimension;
    this.anchor = new Float64Array(rows);
    this.image = new Float64Array(rows);
    this.multiplier = new Float64Array(rows);
    this.nearest = new Float64Array(rows);
    this.pull = new Float64Array(problem.simple.dimension);
    this.force = new Float64Array(problem.simple.dimension);
  }

  gradient(x: Float64Array, out: Float64Array): void {
    const { problem, penalty, image, multiplier, nearest, pull } = this;
    problem.apply(x, image);
    combine(1, image, 1 / penalty, this.anchor, multiplier);
    problem.coupled.function.prox(multiplier, 1 / penalty, nearest);
    axpy(-1, nearest, multiplier);
    scale(penalty, multiplier);
    problem.applyTranspose(multiplier, pull);
    if (problem.smooth) {
      problem.smooth.gradient(x, out);
      axpy(1, pull, out);
    } else {
      out.set(pull);
    }
  }

  /** The value is right up to a constant. */
  valueAndGradient(x: Float64Array, out = this.force): number {
    const { smooth, coupled } = this.problem;
    this.gradient(x, out);
    const envelope = dot(this.multiplier, this.multiplier) / (2 * this.penalty);
    return (smooth?.value(x) ?? 0) + coupled.function.value(this.nearest) + envelope;
  }

  assess(x: Float64Array): Measures['multiplierStepTest'] {
    this.gradient(x, this.force);
    const progress = distance(this.multiplier, this.anchor) ** 2 / (2 * this.penalty);
    return { gap: this.fenchelGap(x), progress, pull: norm2(this.pull) };
  }

  /** That of f, at x and minus the latest gradient. Infinite if f has no known conjugate. */
  private fenchelGap(x: Float64Array): number {
    const { force, problem } = this;
    const term = problem.simple.terms.at(0);
    if (term?.function.conjugate === undefined) {
      return Infinity;
    }
    scale(-1, force);
    const conjugate = term.function.conjugate(force) + (term.offset ? dot(force, term.offset) : 0);
    return Math.max(problem.simple.function.value(x) + conjugate - dot(force, x), 0);
  }
}

const options = z.object({
  penalty: z.number().positive().default(1).describe('gamma: the weight of the squared residual.'),
  norm: operatorNormOption,
});

function iterate(view: SplitView, start: Start, parts: Parts, chosen: z.output<typeof options>) {
  const problem = new SmoothingSplit(view, 'mixed', parts.evaluations);
  const inner = parts.startInner();
  const schedule = parts.startStepSize('homotopy');
  const lagrangian = new AugmentedLagrangian(problem);
  const squaredNorm = problem.squaredNorm(chosen.norm);
  const curvature = problem.smooth ? problem.smooth.lipschitz : 0;
  const point = start.x.slice();
  const { dimension } = view;
  const simple = problem.simple.terms.length > 0 ? problem.simple.function : undefined;

  const smoothPart = (): SmoothFunction => ({
    name: 'augmented Lagrangian',
    lipschitz: curvature === undefined ? undefined : curvature + lagrangian.penalty * squaredNorm,
    value: (x) => lagrangian.valueAndGradient(x),
    gradient: (x, out) => lagrangian.gradient(x, out),
    valueAndGradient: (x, out) => lagrangian.valueAndGradient(x, out),
  });
  const subproblem: Subproblem = {
    forms: {
      composite: () => ({
        view: { dimension, smooth: smoothPart(), simple },
        start: { x: point, warm: true },
      }),
    },
    facts: {
      multiplierStepTest: ({ x }) => lagrangian.assess(x),
      residualScale: ({ x }) => Math.sqrt((2 * lagrangian.assess(x).progress) / lagrangian.penalty),
    },
  };
  const response: PrimalResponse = {
    point,
    image: lagrangian.image,
    // The smoother is |M(x - x*)|^2 / 2, and in that seminorm M has the norm 1.
    squaredNorm: 1,
    stages: () =>
      schedule.stages(chosen.penalty, { squaredNorm: 1, smootherLipschitz: 1, curvature: 0 }),
    *respond(multiplier, penalty) {
      lagrangian.anchor.set(multiplier);
      lagrangian.penalty = penalty;
      const { candidate } = yield* inner.solve(subproblem);
      point.set(candidate.x);
      problem.apply(point, lagrangian.image);
    },
  };
  return dualLoop(problem, response, start, parts);
}

export const asalgard = definePart({
  description: 'The accelerated augmented Lagrangian method, with an averaged answer.',
  options,
  create: (chosen): OuterScheme<'split'> => ({
    form: 'split',
    gives: [],
    poses: { forms: { composite: {} } },
    facts: ['multiplierStepTest', 'residualScale'],
    defaults: {
      inner: { use: 'accelerated-gradient', stepSize: { restart: 'gradient' } },
      criterion: 'dual-progress',
      stepSize: { homotopy: 'fixed-smoothing', restart: 'never' },
    },
    caveats: ({ criterion, stepSize }) => [
      ...(criterion!.traits.includes('within-dual-progress')
        ? []
        : [`under acceleration the errors that '${criterion!.name}' allows may pile up.`]),
      ...scheduleCaveats(stepSize, 'unsmoothed'),
    ],
    iterate: (view, start, parts): Steps => iterate(view, start, parts, chosen),
  }),
});

export const dualProgress = definePart({
  description: "Accepts an error that the multiplier's step pays for, or a residual near rounding.",
  options: z.object({
    share: z.number().gt(0).max(1).default(1).describe('How much of that gain the error may take.'),
    floor: z
      .number()
      .min(0)
      .max(1e-6)
      .default(1e-10)
      .describe("A residual below this share of 1 + |M'y| counts as an exact solve."),
  }),
  create: ({ share, floor }): ErrorCriterion => ({
    needs: ['multiplierStepTest', 'residual'],
    traits: ['within-dual-progress'],
    start:
      () =>
      ({ read }) => {
        const { gap, progress, pull } = read('multiplierStepTest');
        const residual = read('residual');
        const least = floor * (1 + pull);
        return gap === Infinity || residual <= least
          ? { accepted: residual <= least, error: residual, allowed: least }
          : { accepted: gap <= share * progress, error: gap, allowed: share * progress };
      },
  }),
});
