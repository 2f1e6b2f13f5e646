/** @module @proxloop/spin-apg */
export type { Shadow, ShadowStepEvent } from './contracts.js';
export { spinApg } from './plugin.js';
