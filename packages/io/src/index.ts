/** @module @proxloop/io */
export {};
