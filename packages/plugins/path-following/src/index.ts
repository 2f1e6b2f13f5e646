/** @module @proxloop/path-following */
export type { LocalModelView } from './local-model.js';
export { pathFollowing } from './plugin.js';
export type { PathProgress, PathSchedule } from './schedules.js';
