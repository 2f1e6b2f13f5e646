/** @module @proxloop/inexact-tensor */
export {};
