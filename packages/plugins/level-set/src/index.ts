/** @module @proxloop/level-set */
export {};
