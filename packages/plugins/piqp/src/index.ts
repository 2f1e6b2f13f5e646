/** @module @proxloop/piqp */
import { classics } from '@proxloop/classics';
import { definePlugin } from '@proxloop/core';
import { fractionToBoundary } from './boundary.js';
import { proximalQuadraticForm } from './contracts.js';
import { mehrotra } from './mehrotra.js';
import { coldStart, proximalMultipliers } from './proximal-multipliers.js';
import { noScaling, ruiz } from './scaling.js';
import { followComplementarity } from './schedules.js';

export type {
  BoundaryRule,
  CentreMoves,
  DampedStep,
  Progress,
  ProximalQuadraticView,
  ProximitySchedule,
  Scaling,
  WarmStart,
} from './contracts.js';

export const piqp = definePlugin({
  name: 'piqp',
  includes: [classics],
  forms: [proximalQuadraticForm],
  parts: {
    outer: { 'proximal-multipliers': proximalMultipliers },
    inner: { mehrotra },
    stepSize: {
      proximity: { 'follow-complementarity': followComplementarity },
      boundary: { 'fraction-to-boundary': fractionToBoundary },
      warmStart: { 'cold-start': coldStart },
    },
    metric: { ruiz, 'no-scaling': noScaling },
  },
  presets: {
    piqp: {
      description:
        'PIQP: one Mehrotra step on each subproblem of the proximal method of multipliers.',
      config: { outer: 'proximal-multipliers' },
      suits: (problem) => (problem.name === 'qp' ? 50 : undefined),
    },
  },
});

declare module '@proxloop/core' {
  interface Plugins {
    piqp: typeof piqp;
  }
}
