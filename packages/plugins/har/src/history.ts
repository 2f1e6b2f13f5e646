/**
 * The history rules of He, Jiang, Jiang, Zhang and Zhang, "History-aware adaptive high-order tensor
 * regularization". The model's weight is alpha M, where M is the largest of H_0 and of the local
 * Lipschitz constants H_j that the rule remembers. No step is ever taken again.
 */
import { definePart, type StepSizeRule } from '@proxloop/core';
import * as z from 'zod';

/** Hears H_k, and returns the largest constant that step k + 1 should remember. */
type Memory = (localConstant: number) => number;

const shared = z.object({
  alpha: z.number().gt(1).default(2).describe('The weight over the largest remembered constant.'),
  initial: z
    .number()
    .positive()
    .default(1e-6)
    .describe('H_0, a floor for the whole run, so keep it small.'),
  leap: z
    .number()
    .min(2)
    .default(1e4)
    .describe('The most that one constant may count for, over the weight of its step.'),
});

const withBudget = (budget: number) =>
  shared.extend({
    budget: z.int().min(1).default(budget).describe('B, the length of the memory.'),
  });

function historyRule(
  { alpha, initial, leap }: z.output<typeof shared>,
  traits: string[],
  startMemory: () => Memory,
): StepSizeRule<'regularization'> {
  return {
    role: 'regularization',
    traits: ['history', ...traits],
    start: () => () => {
      const remember = startMemory();
      let weight = alpha * initial;
      return {
        margin: alpha,
        weight: () => weight,
        review(localConstant) {
          // A wild first step may leave the domain, or measure the function where no iterate goes.
          weight = alpha * Math.max(initial, remember(Math.min(localConstant, leap * weight)));
          return true;
        },
      };
    },
  };
}

function cyclicMemory(budget: number): Memory {
  let step = 1;
  let largest = 0;
  return (localConstant) => {
    step++;
    largest = step % budget === 0 ? localConstant : Math.max(largest, localConstant);
    return largest;
  };
}

function slidingMemory(budget: number): Memory {
  const recent: number[] = [];
  let step = 0;
  return (localConstant) => {
    recent[step++ % budget] = localConstant;
    return recent.reduce((most, entry) => Math.max(most, entry));
  };
}

export const historyRules = {
  history: definePart({
    description: 'A multiple of the largest local Lipschitz constant so far.',
    options: shared,
    create: (options) => historyRule(options, ['never-decreases'], () => cyclicMemory(Infinity)),
  }),
  'history-cyclic': definePart({
    description: 'The same, forgetting all but the latest constant at every B-th step.',
    options: withBudget(15),
    create: (options) => historyRule(options, [], () => cyclicMemory(options.budget)),
  }),
  'history-sliding': definePart({
    description: 'The same, over the latest B constants.',
    options: withBudget(5),
    create: (options) => historyRule(options, [], () => slidingMemory(options.budget)),
  }),
};
