/** The loop as two parts: one whose x-step is a closed form, and one that poses it as a subproblem. */
import { definePart, type OuterScheme, type Partners, type TwoBlockView } from '@proxloop/core';
import * as z from 'zod';
import { preferringProxes } from './arrange.js';
import { exactStep, parallelStep, whyNoExactStep } from './first-step.js';
import { inexactStep } from './inexact-step.js';
import { alternate } from './loop.js';
import { UPDATES, usableModulus } from './second-step.js';

const sharedOptions = z.object({
  update: z
    .enum(UPDATES)
    .default('extrapolation')
    .describe('The y-step: that of Algorithm 1, or Option 1 or 2 of Algorithm 2.'),
  smoothTerms: z
    .enum(['prox', 'gradient'])
    .default('prox')
    .describe('Reach smooth terms through a prox where possible, or always by their gradient.'),
  modulus: z
    .number()
    .positive()
    .optional()
    .describe("mu, in place of the strong convexity that the problem's terms state."),
});

type SharedOptions = z.output<typeof sharedOptions>;

const SLOTS = {
  stepSize: { penaltySchedule: 'linear', restart: 'never' },
  metric: 'operator-bound',
};

const arranged = (view: TwoBlockView, { smoothTerms }: SharedOptions) =>
  smoothTerms === 'prox' ? preferringProxes(view) : view;

function whyNoModulus(view: TwoBlockView, options: SharedOptions): string | undefined {
  const needed = options.update !== 'extrapolation' && options.modulus === undefined;
  return needed && !(usableModulus(arranged(view, options)) > 0)
    ? "it needs a strongly convex g, or an h with L < 2 mu, and no term states one; set 'modulus' or use 'papa'"
    : undefined;
}

const when = (applies: boolean, caveat: string) => (applies ? [caveat] : []);

function sharedCaveats({ update, modulus }: SharedOptions, { stepSize }: Partners): string[] {
  const { penaltySchedule: schedule, restart } = stepSize;
  const growth = update === 'extrapolation' ? 'linear-growth' : 'quadratic-growth';
  return [
    ...when(
      !schedule.traits.includes(growth),
      `no rate is proved for the update '${update}' under the schedule '${schedule.name}'.`,
    ),
    ...when(restart.name !== 'never', 'convergence with restarts is observed, but not proved.'),
    ...when(modulus !== undefined, `the rate holds only if g has the modulus ${modulus}.`),
  ];
}

export const alternatingPenalty = definePart({
  description: 'A growing quadratic penalty, with one prox in each of two blocks a step.',
  options: sharedOptions.extend({
    parallel: z.boolean().default(false).describe('Linearise in x too, which suits any A and K.'),
    proximalWeight: z.number().min(0).default(0).describe("gamma_0, the x-step's proximal weight."),
  }),
  create: (options): OuterScheme<'twoBlock'> => ({
    form: 'twoBlock',
    gives: [],
    defaults: SLOTS,
    refuses: (view) =>
      (options.parallel ? undefined : whyNoExactStep(view)) ?? whyNoModulus(view, options),
    caveats: (partners) => [
      ...sharedCaveats(options, partners),
      ...when(
        options.parallel && options.update !== 'extrapolation',
        'the parallel form is proved only for Algorithm 1.',
      ),
    ],
    iterate(given, start, parts) {
      const view = arranged(given, options);
      const firstStep = options.parallel ? parallelStep(view, parts.evaluations) : exactStep(view);
      return alternate(view, start, parts, { ...options, firstStep });
    },
  }),
});

export const inexactAlternatingPenalty = definePart({
  description: 'The alternating penalty method with an inner solver for its x-step.',
  options: sharedOptions.extend({
    proximalWeight: z
      .number()
      .positive()
      .optional()
      .describe("gamma_0, the x-step's proximal weight. rho_0 |A|^2 / 10 if left out."),
  }),
  create: (options): OuterScheme<'twoBlock'> => ({
    form: 'twoBlock',
    gives: [],
    needs: ['subgradient'],
    poses: { forms: { composite: {} }, convex: true },
    facts: ['residualScale'],
    defaults: {
      ...SLOTS,
      inner: { use: 'accelerated-gradient', stepSize: { restart: 'gradient' } },
      criterion: 'relative',
    },
    refuses: (view) =>
      arranged(view, options).first.dimension === 0
        ? "no term is coupled, so it has no x-step to pose; use 'papa'"
        : whyNoModulus(view, options),
    caveats: (partners) => [
      ...sharedCaveats(options, partners),
      ...when(
        !partners.criterion!.traits.includes('relative'),
        `the rate is proved for relative errors, which '${partners.criterion!.name}' does not ensure.`,
      ),
    ],
    iterate(given, start, parts) {
      const view = arranged(given, options);
      return alternate(view, start, parts, { ...options, firstStep: inexactStep(view, parts) });
    },
  }),
});
