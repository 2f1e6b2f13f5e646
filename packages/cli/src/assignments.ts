// The NAME=VALUE options: --set, --arg and --limit.
import { suggest } from '@proxloop/core';
import { defaultLimits, readJson, type Limits } from '@proxloop/io';
import { describeValue, InputError } from '@proxloop/linalg';

const RESERVED = ['__proto__', 'constructor', 'prototype'];

/** A value is JSON where it looks like JSON, and otherwise text, so that names need no quotes. */
function parseValue(text: string, file: string): unknown {
  if (/^[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|Infinity)$/.test(text)) {
    return Number(text);
  }
  return /^(?:[[{"]|(?:true|false|null)$)/.test(text) ? readJson(text, { file }) : text;
}

export function parseAssignment(flag: string, assignment: string) {
  const at = assignment.indexOf('=');
  const name = assignment.slice(0, Math.max(at, 0)).trim();
  const text = assignment.slice(at + 1).trim();
  const keys = name.split('.');
  if (keys.includes('') || text === '') {
    throw new InputError(flag, `expected NAME=VALUE, got ${describeValue(assignment)}`);
  }
  const reserved = keys.find((key) => RESERVED.includes(key));
  if (reserved !== undefined) {
    throw new InputError(flag, `nothing is called ${describeValue(reserved)}`);
  }
  if (keys.length > defaultLimits.depth) {
    throw new InputError(flag, `a path may have ${defaultLimits.depth} names, got ${keys.length}`);
  }
  return { name, keys, value: parseValue(text, `${flag} ${name}`) };
}

export function parseLimits(assignments: readonly string[] = []): Partial<Limits> {
  const limits: Record<string, number> = {};
  const known = Object.keys(defaultLimits);
  for (const assignment of assignments) {
    const { name, value } = parseAssignment('--limit', assignment);
    if (!known.includes(name)) {
      throw new InputError('--limit', `unknown limit '${name}'. ${suggest(name, known)}`);
    }
    if (typeof value !== 'number' || !(value > 0)) {
      const fault = `expected a number above 0, got ${describeValue(value)}`;
      throw new InputError(`--limit ${name}`, fault);
    }
    limits[name] = value;
  }
  return limits;
}
