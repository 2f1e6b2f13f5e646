import { definePlugin } from '@proxloop/core';
import { inexactTensor, tensorScheme } from '@proxloop/inexact-tensor';
import { harAccelerated } from './accelerated.js';
import { cubicExact } from './cubic-exact.js';
import { historyRules } from './history.js';

const scheme = tensorScheme({
  description:
    'One tensor step an iteration, kept if it descends, on convex or non-convex problems.',
  kind: 'null-step',
  nonconvex: true,
  defaults: {
    inner: 'cubic-exact',
    criterion: { use: 'relative', ratio: 0.1 },
    stepSize: { regularization: 'history' },
  },
});

/** He, Jiang, Jiang, Zhang and Zhang, "History-aware adaptive high-order tensor regularization". */
export const har = definePlugin({
  name: 'har',
  includes: [inexactTensor],
  parts: {
    outer: { har: scheme, 'har-accelerated': harAccelerated },
    inner: { 'cubic-exact': cubicExact },
    stepSize: { regularization: historyRules },
  },
  presets: {
    har: {
      description: 'Tensor steps regularised by the largest local Lipschitz constant so far.',
      config: { outer: 'har' },
    },
    'har-cyclic': {
      description: 'HAR that forgets its history every 15 steps.',
      config: { outer: 'har', stepSize: { regularization: 'history-cyclic' } },
    },
    'har-sliding': {
      description: 'HAR that remembers its latest 5 steps.',
      config: { outer: 'har', stepSize: { regularization: 'history-sliding' } },
    },
    'har-accelerated': {
      description: 'Accelerated HAR, for convex problems.',
      config: { outer: 'har-accelerated' },
    },
  },
});

declare module '@proxloop/core' {
  interface Plugins {
    har: typeof har;
  }
}
