/** @module @proxloop/piqp */
export {};
