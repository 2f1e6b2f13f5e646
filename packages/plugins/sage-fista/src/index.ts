/** @module @proxloop/sage-fista */
export {};
