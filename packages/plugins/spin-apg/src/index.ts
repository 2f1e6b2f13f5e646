/** @module @proxloop/spin-apg */
export {};
