/** @module @proxloop/self-concordant */
export {};
