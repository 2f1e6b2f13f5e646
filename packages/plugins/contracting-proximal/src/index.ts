/** @module @proxloop/contracting-proximal */
export {};
