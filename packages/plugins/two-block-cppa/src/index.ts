/** @module @proxloop/two-block-cppa */
export {};
