/** @module @proxloop/defbal */
export {};
