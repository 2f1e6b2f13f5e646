/** @module @proxloop/cli */
export type { Host } from './host.js';
export { run } from './program.js';
