/**
 * Rules for how a saddle metric weighs the primal variables against the multiplier.
 *
 * The guarantees scale with weight |x - x*|^2 + |y - y*|^2 / weight, which is least at the ratio of
 * the two distances. The adaptive rule takes recent moves for those distances, as Applegate and
 * others do in "Practical large-scale linear programming using primal-dual hybrid gradient". It makes
 * finitely many changes, so the theorems apply from the last one on.
 */
import { definePart, type StepSizeRule } from '@proxloop/core';
import { distance, norm2 } from '@proxloop/linalg';
import * as z from 'zod';
import type { Balance, Weighing } from './contracts.js';

const options = z.object({
  period: z.int().min(1).default(5).describe('Steps before the first review.'),
  slowdown: z.number().min(1).default(1.2).describe('Stretches that period at each review.'),
  mostChange: z.number().gt(1).default(10).describe('The largest factor of one change.'),
  range: z.number().min(1).default(100).describe('How far from |y| / |x| the weight may go.'),
  changes: z.int().min(0).default(60).describe('The most changes in one run.'),
});

type Settings = z.output<typeof options>;

const within = (value: number, centre: number, factor: number) =>
  Math.min(Math.max(value, centre / factor), centre * factor);

function startAdapting(settings: Settings): Balance {
  let reviewed: { primal: Float64Array; dual: Float64Array } | undefined;
  let { period, changes } = settings;
  let steps = 0;

  function review({ primal, dual, weight }: Weighing, last: NonNullable<typeof reviewed>): number {
    // A side that has not moved makes this 0 or infinite, which the limits below cut short.
    const moves = distance(dual, last.dual) / distance(primal, last.primal);
    last.primal.set(primal);
    last.dual.set(dual);
    let proposal = Math.sqrt(weight * moves);
    // Once one side has settled, the moves alone would drive the weight away without end.
    const sizes = norm2(dual) / norm2(primal);
    if (sizes > 0 && sizes < Infinity) {
      proposal = within(proposal, sizes, settings.range);
    }
    return Number.isNaN(proposal) ? 1 : within(proposal / weight, 1, settings.mostChange);
  }

  return (weighing) => {
    reviewed ??= { primal: weighing.primal.slice(), dual: weighing.dual.slice() };
    if (changes === 0 || ++steps < period) {
      return 1;
    }
    steps = 0;
    period *= settings.slowdown;
    changes--;
    return review(weighing, reviewed);
  };
}

function rule(start: () => Balance): StepSizeRule<'balance'> {
  return { role: 'balance', traits: ['settles'], start };
}

export const balanceRules = {
  constant: definePart({
    description: "Keeps the metric's weights.",
    create: () => rule(() => () => 1),
  }),
  adaptive: definePart({
    description: 'Adapts the weights to how far the variables and the multiplier move.',
    options,
    create: (settings) => rule(() => startAdapting(settings)),
  }),
  'unless-stated': definePart({
    description: "Adapts the weights likewise, unless the metric's options state them.",
    options,
    create: (settings) =>
      rule(() => {
        const adapt = startAdapting(settings);
        return (weighing) => (weighing.stated ? 1 : adapt(weighing));
      }),
  }),
};
