import { classics } from '@proxloop/classics';
import { definePart, definePlugin } from '@proxloop/core';
import * as z from 'zod';
import { criteria } from './criteria.js';
import { schemes } from './schemes.js';

/** The classic Newton method, which the dual's generalised Hessian makes semismooth. */
const ssncgBirkhoff = definePart({
  description: 'Semismooth Newton-CG, damped for the singular Hessians of a Birkhoff projection.',
  options: z.object({
    damping: z
      .number()
      .positive()
      .default(0.1)
      .describe('Adds damping * |gradient| / (1 + |x|) to the diagonal of the Hessian.'),
  }),
  create: (options, container) => classics.parts.inner.newton.create(options, container),
});

/** Accelerated proximal gradient with shadow points, and the methods that it is compared with. */
export const spinApg = definePlugin({
  name: 'spin-apg',
  includes: [classics],
  parts: { outer: schemes, inner: { 'ssncg-birkhoff': ssncgBirkhoff }, criterion: criteria },
  presets: {
    'spin-apg': {
      description: 'Accelerated proximal gradient whose inexact prox need not be feasible.',
      config: { outer: 'spin-apg' },
    },
    'spin-apg-restart': {
      description: 'SpinAPG that drops its momentum when it points uphill.',
      config: { preset: 'spin-apg', stepSize: { restart: 'gradient' } },
      suits: ({ terms }) =>
        terms.some((term) => term.function.smoothProxDual !== undefined) ? 40 : undefined,
    },
    'o-ifb': {
      description: "SpinAPG's stopping rule, with each iterate rounded to a feasible point.",
      config: { outer: 'rounded-apg', criterion: 'shadow-point' },
    },
    'iapg-slb': {
      description: 'Accelerated proximal gradient that stops each prox on its duality gap.',
      config: { outer: 'rounded-apg', criterion: 'prox-gap' },
    },
    aifb: {
      description: 'Accelerated inexact forward-backward, here the same method as iapg-slb.',
      config: { preset: 'iapg-slb' },
    },
    'i-fista': {
      description: 'FISTA with a relative error rule for the prox.',
      config: { outer: 'i-fista' },
    },
  },
});

declare module '@proxloop/core' {
  interface Plugins {
    spinApg: typeof spinApg;
  }
}
