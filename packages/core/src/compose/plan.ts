/** From a user's configuration to the composition that will run on a given problem. */
import { describeValue } from '@proxloop/linalg';
import { OuterScheme } from '../contracts/parts.js';
import { ConfigurationError } from '../errors.js';
import { isRecord, suggest } from '../fields.js';
import type { Problem } from '../problem/problem.js';
import { assemble, type Supplies } from './assemble.js';
import { CONFIGURATION_VERSION, SLOT_NAMES, type PlainConfiguration } from './choice.js';
import { caveatsOf, configurationOf, type Level } from './composition.js';
import type { RecordLayer, Source } from './layers.js';
import type { Registry } from './registry.js';

const KEYS = ['preset', 'outer', ...SLOT_NAMES, 'version', '$schema'];

/** A composition that fits, ready to run. */
export interface Composition {
  readonly level: Level;
  /** The preset that it began from. */
  readonly preset?: string;
  readonly caveats: readonly string[];
  /** The full configuration. It is shared, so users get it through `copyOfConfig`. */
  readonly config: PlainConfiguration;
}

/** Several times faster than JSON or `structuredClone`, which would weigh on a tiny solve. */
function copyJson(value: unknown): unknown {
  if (!isRecord(value)) {
    return Array.isArray(value) ? value.map(copyJson) : value;
  }
  const copy = { ...value };
  for (const key in copy) {
    if (typeof copy[key] === 'object') {
      copy[key] = copyJson(copy[key]);
    }
  }
  return copy;
}

export function copyOfConfig({ config }: Composition): PlainConfiguration {
  return copyJson(config) as PlainConfiguration;
}

function checkConfiguration(config: unknown): PlainConfiguration {
  if (!isRecord(config)) {
    const example = "such as { preset: 'defbal' }";
    throw new ConfigurationError(
      `expected a configuration ${example}, got ${describeValue(config)}`,
    );
  }
  const unknown = Object.keys(config).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    throw new ConfigurationError(
      `unknown configuration key '${unknown}'. ${suggest(unknown, KEYS)}`,
    );
  }
  if (config.version !== undefined && config.version !== CONFIGURATION_VERSION) {
    throw new ConfigurationError(
      `version: this proxloop reads configurations of version ${CONFIGURATION_VERSION}, got ${describeValue(config.version)}`,
    );
  }
  if (config.preset !== undefined && typeof config.preset !== 'string') {
    throw new ConfigurationError(`preset: expected a name, got ${describeValue(config.preset)}`);
  }
  return config;
}

/** A preset may build on another, which then comes first. */
function presetLayers(registry: Registry, name: string | undefined, source: Source): RecordLayer[] {
  const layers: RecordLayer[] = [];
  for (let next = name; next !== undefined;) {
    if (layers.length > registry.presets.length) {
      throw new ConfigurationError(`preset: '${name}' builds on itself`);
    }
    const config = checkConfiguration(registry.preset(next).config);
    layers.unshift({ source, value: { ...config } });
    next = config.preset;
  }
  return layers;
}

function compose(
  supplies: Supplies,
  config: PlainConfiguration,
  presetSource: Source,
): Composition {
  const level = assemble(supplies, [
    ...presetLayers(supplies.registry, config.preset, presetSource),
    { source: 'user', value: { ...config } },
  ]);
  const full = JSON.parse(JSON.stringify(configurationOf(level))) as PlainConfiguration;
  return { level, preset: config.preset, caveats: caveatsOf(level), config: full };
}

/** Parts hold no state, so a bare preset is composed once for each set of plugins. */
const composedPresets = new WeakMap<Registry, Map<string, Composition>>();

/** `source` is `default` when the preset was chosen for the user, whose container then wins. */
export function composePreset(supplies: Supplies, preset: string, source: Source): Composition {
  if (supplies.container !== undefined) {
    return compose(supplies, { preset }, source);
  }
  const known = composedPresets.get(supplies.registry) ?? new Map<string, Composition>();
  const composition = known.get(preset) ?? compose(supplies, { preset }, source);
  composedPresets.set(supplies.registry, known.set(preset, composition));
  return composition;
}

/** The composition that a configuration names, or `undefined` if it leaves the choice to us. */
export function composeNamed(supplies: Supplies, input: unknown): Composition | undefined {
  const config = checkConfiguration(input);
  const slot = SLOT_NAMES.find((key) => config[key] !== undefined);
  if (config.preset !== undefined && config.outer === undefined && slot === undefined) {
    return composePreset(supplies, config.preset, 'preset');
  }
  const injected = supplies.container?.isRegistered(OuterScheme, true) === true;
  if (config.preset !== undefined || config.outer !== undefined || injected) {
    return compose(supplies, config, 'preset');
  }
  if (slot !== undefined) {
    throw new ConfigurationError(`${slot}: say which method it is for, with 'outer' or 'preset'`);
  }
  return undefined;
}

/** The presets that offer themselves for a problem, best first. */
export function presetsFor(registry: Registry, problem: Problem): string[] {
  return registry.offers
    .map((preset) => ({ name: preset.name, score: preset.suits!(problem) ?? NaN }))
    .filter(({ score }) => !Number.isNaN(score))
    .sort((first, second) => second.score - first.score)
    .map(({ name }) => name);
}
