/** @module @proxloop/classics */
export { conjugateGradients } from './methods/linear.js';
export { classics } from './plugin.js';
export type {
  AcceleratedStep,
  Backtracking,
  LinePoint,
  LineSearch,
  Momentum,
  Norm,
  Penalty,
  Restart,
} from './roles.js';
