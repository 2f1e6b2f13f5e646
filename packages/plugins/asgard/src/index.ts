/** @module @proxloop/asgard */
export {};
