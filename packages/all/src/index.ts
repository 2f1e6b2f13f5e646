/** @module @proxloop/all */
export {};
