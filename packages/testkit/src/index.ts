/** @module @proxloop/testkit */
export {};
