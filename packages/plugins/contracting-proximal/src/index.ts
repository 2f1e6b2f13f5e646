/** @module @proxloop/contracting-proximal */
export { contractingProximal } from './plugin.js';
