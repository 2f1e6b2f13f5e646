/** @module @proxloop/papa */
export {};
