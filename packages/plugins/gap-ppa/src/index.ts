/** @module @proxloop/gap-ppa */
export {};
