/** @module @proxloop/core */
export {};
