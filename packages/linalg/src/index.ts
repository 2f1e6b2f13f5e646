/** @module @proxloop/linalg */
export { Arena, backend, setBackend, type Backend, type KernelModule } from './arena.js';
export { describeValue, InputError, isProxloopError, ProxloopError } from './errors.js';
export type { LinearOperator } from './operator.js';
export * from './factor/index.js';
