import { classics } from '@proxloop/classics';
import { definePlugin, type Problem } from '@proxloop/core';
import { backtrackingRules } from './backtracking.js';
import { metrics } from './metrics.js';
import { schedules } from './schedules.js';
import { scheme } from './scheme.js';
import { dualFistaProx } from './total-variation/dual-fista.js';
import { denoisingForm, readTerms } from './total-variation/form.js';

/** Offers a preset if total variation and plain terms are all that is nonsmooth. */
const forPictures = (score: number) => (problem: Problem) => {
  const nonsmooth = problem.terms.filter((term) => term.function.gradient === undefined);
  return typeof readTerms(nonsmooth) === 'string' ? undefined : score;
};

/** Scaled, inexact and adaptive FISTA, and the methods for pictures that are built on it. */
export const sageFista = definePlugin({
  name: 'sage-fista',
  includes: [classics],
  forms: [denoisingForm],
  parts: {
    outer: { 'sage-fista': scheme },
    inner: { 'dual-fista-prox': dualFistaProx },
    criterion: schedules,
    stepSize: { backtracking: backtrackingRules },
    metric: metrics,
  },
  presets: {
    'sage-fista': {
      description: 'FISTA with a variable metric, an inexact prox, growing steps and known moduli.',
      config: { outer: 'sage-fista' },
    },
    's-fista': {
      description: 'SAGE-FISTA without the use of strong convexity.',
      config: { outer: { use: 'sage-fista', smoothModulus: 0, simpleModulus: 0 } },
    },
    gfista: {
      description: 'SAGE-FISTA in the Euclidean metric, without projection.',
      config: {
        outer: { use: 'sage-fista', project: false },
        metric: { use: 'constant-diagonal', weights: [1] },
      },
    },
    'sage-fista-tv': {
      description: 'SAGE-FISTA for any smooth loss plus the total variation of a picture.',
      config: { outer: 'sage-fista', inner: 'dual-fista-prox', criterion: { relative: true } },
      suits: forPictures(40),
    },
    'dual-fista': {
      description: 'Total-variation denoising as a single prox, by FISTA on its dual.',
      config: { outer: { use: 'dual-fista-prox', sweeps: 10 } },
      suits: forPictures(50),
    },
  },
});

declare module '@proxloop/core' {
  interface Plugins {
    sageFista: typeof sageFista;
  }
}
