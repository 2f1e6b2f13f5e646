/** @module @proxloop/sage-fista */
export type {
  DenoisingView,
  DiagonalMetrics,
  ScaledStepEvent,
  ScheduleConstants,
} from './contracts.js';
export { sageFista } from './plugin.js';
