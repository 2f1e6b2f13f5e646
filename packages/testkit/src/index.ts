/**
 * The checks that every part and function must pass. They need no test framework.
 *
 * @module @proxloop/testkit
 */
export { checkFunction, type FunctionCheckOptions } from './functions/check-function.js';
export { checkPart, checkPlugin, type CheckOptions } from './parts/check-plugin.js';
export type { PartName } from './parts/names.js';
export { missedOptimum, type KnownProblem } from './problems/known.js';
export { standardProblems } from './problems/standard.js';
export { assertPassed, formatReport, type Check, type Report } from './report.js';
