/** @module @proxloop/functions */
export {};
