/** @module @proxloop/har */
export { har } from './plugin.js';
