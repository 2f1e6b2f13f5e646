/** @module @proxloop/adaptive-smoothing */
export { adaptiveSmoothing } from './plugin.js';
