/** @module @proxloop/gap-ppa */
export type { Segment, SegmentStep, SimplexQuadraticView } from './contracts.js';
export { gapPpa } from './plugin.js';
