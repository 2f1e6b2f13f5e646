/** @module @proxloop/cli */
export {};
