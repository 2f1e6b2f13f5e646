/** @module @proxloop/multi-ppa */
export {};
