/** Checks that a part has the members of its interface, since plain JavaScript has no compiler. */
import { ConfigurationError } from '../errors.js';
import { isRecord } from '../fields.js';
import { labelOf, type Slot } from './registry.js';

function missingFromMethod(part: Record<string, unknown>): string | undefined {
  if (typeof part.iterate !== 'function' && typeof part.start !== 'function') {
    return 'an iterate or a start method';
  }
  if (typeof part.form !== 'string') {
    return "the name of its 'form'";
  }
  if (!Array.isArray(part.gives)) {
    return "the list of measures that it 'gives'";
  }
  const defaults = isRecord(part.defaults) ? part.defaults : {};
  const hasLoop = defaults.inner !== undefined;
  if (hasLoop && !(isRecord(part.poses) && isRecord(part.poses.forms))) {
    return "'poses', with the forms that it offers its inner solver";
  }
  return hasLoop && defaults.criterion === undefined ? 'a default criterion' : undefined;
}

function missingFrom(part: unknown, { kind, role }: Slot): string | undefined {
  if (!isRecord(part)) {
    return 'to be an object';
  }
  if (kind === 'outer' || kind === 'inner') {
    return missingFromMethod(part);
  }
  if (typeof part.start !== 'function') {
    return 'a start method';
  }
  if (kind === 'criterion') {
    return Array.isArray(part.needs) ? undefined : "the list of measures that it 'needs'";
  }
  if (kind === 'metric') {
    return typeof part.kind === 'string' ? undefined : "the name of its 'kind'";
  }
  return part.role === role ? undefined : `role: '${role}'`;
}

export function checkShape(slot: Slot, name: string, part: unknown): unknown {
  const missing = missingFrom(part, slot);
  if (missing !== undefined) {
    throw new ConfigurationError(`${labelOf(slot)} '${name}' needs ${missing}`);
  }
  return part;
}
