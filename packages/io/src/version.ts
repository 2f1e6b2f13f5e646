import { describeValue, InputError } from '@proxloop/linalg';
import { fileOf, type ReadOptions } from './source.js';

/** A file that states no version is of the first. */
export function checkVersion(version: unknown, newest: number, options: ReadOptions): void {
  if (version === undefined || version === newest) {
    return;
  }
  const isNewer = typeof version === 'number' && version > newest;
  const advice = isNewer ? '; a newer proxloop is needed to read it' : '';
  const fault = `expected ${newest}, got ${describeValue(version)}${advice}`;
  throw new InputError(`${fileOf(options)}, version`, fault);
}
