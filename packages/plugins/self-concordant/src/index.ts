/** @module @proxloop/self-concordant */
export type {
  DampedLine,
  DampedStepEvent,
  Damping,
  Expansion,
  OperatorMetric,
  StepMetric,
  VariableMetric,
} from './contracts.js';
export { selfConcordant } from './plugin.js';
