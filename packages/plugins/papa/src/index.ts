/** @module @proxloop/papa */
export type {
  AlternatingStepEvent,
  Linearization,
  LinearizationNorm,
  PenaltyConstants,
  PenaltySchedule,
  PenaltyStage,
} from './contracts.js';
export { papa } from './plugin.js';
