/** @module @proxloop/har */
export {};
