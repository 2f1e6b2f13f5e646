/** Merging what a method's defaults, a preset and the user each say about one slot. */
import { describeValue } from '@proxloop/linalg';
import type * as z from 'zod';
import { ConfigurationError } from '../errors.js';
import { isRecord, suggest } from '../fields.js';
import { SLOT_NAMES } from './choice.js';
import type { PartEntry } from './registry.js';

/**
 * Who is speaking. The user's container overrides a `default`. A slot that the method lacks is an
 * error only if the `user` fills it: a preset's slots may belong to a method that was swapped out.
 */
export type Source = 'default' | 'preset' | 'user';

export interface Layer<Value = unknown> {
  readonly source: Source;
  readonly value: Value;
}

export type RecordLayer = Layer<Readonly<Record<string, unknown>>>;

/** What each layer says under one key. */
export function layersOf(layers: readonly RecordLayer[], key: string): Layer[] {
  return layers
    .filter(({ value }) => Object.hasOwn(value, key) && value[key] !== undefined)
    .map(({ source, value }) => ({ source, value: value[key] }));
}

export interface Selection {
  readonly name?: string;
  /** Who last named the part. */
  readonly source: Source;
  /** What was said about this part. Words meant for a part that was replaced are dropped. */
  readonly layers: readonly RecordLayer[];
}

/** Later layers win. */
export function select(layers: readonly Layer[], path: string): Selection {
  let selection: Selection = { source: 'default', layers: [] };
  for (const { source, value } of layers) {
    const record = typeof value === 'string' ? { use: value } : value;
    if (!isRecord(record) || !['string', 'undefined'].includes(typeof record.use)) {
      const got = describeValue(isRecord(record) ? record.use : value);
      throw new ConfigurationError(
        `${path}: expected a name or { use: name, ...options }, got ${got}`,
      );
    }
    const name = (record.use as string | undefined) ?? selection.name;
    const kept = name === selection.name ? selection.layers : [];
    selection = {
      name,
      source: record.use === undefined ? selection.source : source,
      layers: [...kept, { source, value: record }],
    };
  }
  return selection;
}

/** The options in the layers, without `use` and, for a method, without its slots. */
export function optionsIn(layers: readonly RecordLayer[], isMethod: boolean): Map<string, unknown> {
  const reserved: readonly string[] = isMethod ? ['use', ...SLOT_NAMES] : ['use'];
  const entries = layers.flatMap(({ value }) => Object.entries(value));
  return new Map(entries.filter(([key, value]) => !reserved.includes(key) && value !== undefined));
}

function describeIssue(issue: z.core.$ZodIssue, given: Map<string, unknown>, path: string): string {
  const field = [path, ...issue.path.map(String)].join('.');
  const expectation = issue.message.replace(/^[^:]*: (?=expected)/, '').replace(/, received.*/, '');
  const value = given.get(String(issue.path[0]));
  const got = issue.path.length === 1 ? `, got ${describeValue(value)}` : '';
  const isNameTypo = issue.code === 'invalid_value' && typeof value === 'string';
  const hint = isNameTypo ? `. ${suggest(value, issue.values.map(String))}` : '';
  return `${field}: ${expectation}${got}${hint}`;
}

/** Checks options against the part's schema, and fills in the defaults. */
export function parseOptions(
  { name, kind, definition }: PartEntry,
  given: Map<string, unknown>,
  path: string,
): Record<string, unknown> {
  const known = Object.keys(definition.options?.shape ?? {});
  for (const key of given.keys()) {
    if (!known.includes(key)) {
      const hint = suggest(key, kind === 'inner' ? [...known, 'use', ...SLOT_NAMES] : known);
      throw new ConfigurationError(`${path}: '${name}' has no option '${key}'. ${hint}`);
    }
  }
  const parsed = definition.options?.safeParse(Object.fromEntries(given));
  if (parsed?.success === false) {
    throw new ConfigurationError(describeIssue(parsed.error.issues[0], given, path));
  }
  return parsed?.data ?? {};
}
