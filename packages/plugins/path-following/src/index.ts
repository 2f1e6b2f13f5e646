/** @module @proxloop/path-following */
export {};
