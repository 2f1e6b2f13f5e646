/** @module @proxloop/two-block-cppa */
export { twoBlockCppa } from './plugin.js';
