/** @module @proxloop/active-set-pmm */
export {};
