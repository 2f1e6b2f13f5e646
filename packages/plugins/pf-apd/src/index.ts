/** @module @proxloop/pf-apd */
export type {
  CurvatureHistory,
  DescentFacts,
  LowerCurvature,
  ProximalDescentEvent,
  UpperCurvature,
} from './contracts.js';
export { pfApd } from './plugin.js';
