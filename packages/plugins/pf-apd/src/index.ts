/** @module @proxloop/pf-apd */
export {};
