/** @module @proxloop/sage-fista */
export type {
  DenoisingView,
  DiagonalMetrics,
  ScaledStepEvent,
  ScheduleConstants,
} from './contracts.js';
export { sageFista } from './plugin.js';
export { conjugateOf as conjugateByProx, dualProblem as scaledStepDual } from './prox/dual.js';
export { ScaledStep } from './prox/scaled-step.js';
export { denoisingStep } from './total-variation/form.js';
