/** @module @proxloop/defbal */
export type {
  MultiplierStepEvent,
  PrimalWeight,
  Relaxation,
  RelaxationInterval,
} from './contracts.js';
export { defbal } from './plugin.js';
