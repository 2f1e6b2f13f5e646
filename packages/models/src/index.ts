/** @module @proxloop/models */
export {};
