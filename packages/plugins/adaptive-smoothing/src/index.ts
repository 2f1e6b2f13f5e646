/** @module @proxloop/adaptive-smoothing */
export {};
