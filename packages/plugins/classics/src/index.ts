/** @module @proxloop/classics */
export { compareError } from './criteria.js';
export { descend, type Directions, type Iterate } from './methods/descent.js';
export { conjugateGradients } from './methods/linear.js';
export { classics } from './plugin.js';
export type {
  Minorant,
  ObjectiveView,
  Proximal,
  SubgradientView,
  SubgradientOracle,
} from './proximal/contracts.js';
export { subgradientSum } from './proximal/subgradient-sum.js';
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
