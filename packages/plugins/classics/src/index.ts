/** @module @proxloop/classics */
export {};
