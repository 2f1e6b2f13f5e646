// Makes one configuration of --method, --config and --set. The core checks what it says.
import type { PlainConfiguration } from '@proxloop/core';
import { readJson, type ReadOptions } from '@proxloop/io';
import { describeValue, InputError } from '@proxloop/linalg';
import { parseAssignment } from './assignments.js';
import { readSource } from './files.js';
import type { MethodFlags } from './flags.js';
import type { Host } from './host.js';

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function withSetting(current: unknown, keys: readonly string[], value: unknown): unknown {
  if (keys.length === 0) {
    // Naming a part keeps the options that were given for it before it had a name.
    const keepsOptions = typeof value === 'string' && isRecord(current);
    return keepsOptions && (current.use ?? value) === value ? { ...current, use: value } : value;
  }
  // A bare name is short for { use: name }.
  const record = typeof current === 'string' ? { use: current } : isRecord(current) ? current : {};
  const [key, ...rest] = keys;
  const child = Object.hasOwn(record, key) ? record[key] : undefined;
  return { ...record, [key]: withSetting(child, rest, value) };
}

async function readConfiguration(name: string, host: Host, options: ReadOptions) {
  const { file, bytes } = await readSource(name, host);
  const content = readJson(bytes, { ...options, file });
  if (!isRecord(content)) {
    throw new InputError(file, `expected a configuration object, got ${describeValue(content)}`);
  }
  // A saved result holds the configuration that repeats its run.
  return 'status' in content && isRecord(content.config) ? content.config : content;
}

export async function configurationOf(
  flags: MethodFlags,
  host: Host,
  options: ReadOptions,
): Promise<PlainConfiguration> {
  let configuration: unknown = flags.method === undefined ? {} : { preset: flags.method };
  if (flags.config !== undefined) {
    configuration = await readConfiguration(flags.config, host, options);
  }
  for (const assignment of flags.set ?? []) {
    const { keys, value } = parseAssignment('--set', assignment);
    configuration = withSetting(configuration, keys, value);
  }
  return configuration as PlainConfiguration;
}
