/** Finds, through the registry, the compositions in which a part can be seen at work. */
import {
  catalogue,
  explain,
  isProxloopError,
  type Catalogue,
  type Choice,
  type ExplainedPart,
  type PlainConfiguration,
  type Plugin,
} from '@proxloop/core';
import { isMethod, type PartName } from './names.js';

/** A composition that fits. */
export interface Host {
  /** The short configuration that it was made from. */
  readonly config: PlainConfiguration;
  readonly tree: ExplainedPart;
  readonly caveats: readonly string[];
}

/** A host with a part in it, under the named methods. */
export interface Placement {
  readonly host: Host;
  readonly under: readonly string[];
}

type Settings = Readonly<Record<string, unknown>>;

/** The methods of a tree, outermost first. */
function levelsOf(tree: ExplainedPart): ExplainedPart[] {
  const inner = tree.parts.find(({ slot }) => slot === 'inner');
  return inner ? [tree, ...levelsOf(inner)] : [tree];
}

function slotOf(part: PartName): string {
  return isMethod(part) ? 'inner' : part.kind === 'stepSize' ? `stepSize.${part.role}` : part.kind;
}

/** The configuration with one slot of the method at `depth` filled. The rest is left as it was. */
function withChoice(config: Settings, depth: number, part: PartName, choice: Choice): Settings {
  if (depth > 0) {
    const inner = typeof config.inner === 'string' ? { use: config.inner } : (config.inner ?? {});
    return { ...config, inner: withChoice(inner as Settings, depth - 1, part, choice) };
  }
  return part.kind === 'stepSize'
    ? { ...config, stepSize: { [part.role!]: choice } }
    : { ...config, [slotOf(part)]: choice };
}

export class Hosts {
  readonly offered: Catalogue;
  /** The latest refusal of a composition with the wanted part in it, for when none is found. */
  refusal?: string;
  private readonly composed = new Map<string, Host | string>();

  constructor(private readonly plugins: readonly Plugin[]) {
    this.offered = catalogue({ plugins });
  }

  /** The host, or the reason why its parts do not fit. */
  compose(config: PlainConfiguration): Host | string {
    const key = JSON.stringify(config);
    if (!this.composed.has(key)) {
      try {
        const { tree, caveats } = explain(config, { plugins: this.plugins });
        this.composed.set(key, { config, tree: tree!, caveats });
      } catch (error) {
        this.composed.set(
          key,
          isProxloopError(error) ? error.message : `it threw ${String(error)}`,
        );
      }
    }
    return this.composed.get(key)!;
  }

  /** The places for a part, best first: where its authors put it, then wherever else it fits. */
  *placements(part: PartName): Generator<Placement> {
    this.refusal = undefined;
    const choice = part.options ? { use: part.name, ...part.options } : part.name;
    const methods = this.offered.parts.filter(isMethod).map(({ name }) => name);
    const presets = this.offered.presets.map(({ name }) => ({ preset: name }));
    const schemes = this.fitting(methods.map((outer) => ({ outer })));
    const bases = [...this.fitting(presets), ...schemes];
    if (isMethod(part)) {
      yield* this.place({ outer: choice }, []);
    }
    const homes = bases.flatMap((host) => this.placesIn(host, part, choice, 'present'));
    yield* homes;
    const guests = bases.flatMap((host) => this.placesIn(host, part, choice, 'absent'));
    yield* guests.filter(({ host }) => host.caveats.length === 0);
    yield* guests.filter(({ host }) => host.caveats.length > 0);
    if (homes.length + guests.length > 0) {
      return;
    }
    // What it needs may come only from an inner solver that is nobody's default.
    for (const { config } of schemes.filter(({ tree }) => levelsOf(tree).length > 1)) {
      for (const host of this.fitting(methods.map((inner) => ({ ...config, inner })))) {
        yield* this.placesIn(host, part, choice, 'absent');
      }
    }
  }

  private fitting(configs: readonly PlainConfiguration[]): Host[] {
    return configs.map((config) => this.compose(config)).filter((host) => typeof host !== 'string');
  }

  private place(config: Settings, under: readonly string[]): Placement[] {
    const host = this.compose(config);
    if (typeof host === 'string') {
      this.refusal = under.length === 0 ? host : (this.refusal ?? host);
      return [];
    }
    return [{ host, under }];
  }

  /** The slots of a host that hold the part already, or those that could take it. */
  private placesIn(host: Host, part: PartName, choice: Choice, wanted: 'present' | 'absent') {
    const levels = levelsOf(host.tree);
    const leads = wanted === 'present' && isMethod(part) && host.tree.name === part.name;
    const atTop = leads ? this.place({ ...host.config, outer: choice }, []) : [];
    const below = levels.flatMap((level, depth) => {
      const holder = level.parts.find(({ slot }) => slot === slotOf(part));
      if (holder === undefined || (holder.name === part.name) !== (wanted === 'present')) {
        return [];
      }
      const under = levels.slice(0, depth + 1).map(({ name }) => name);
      return this.place(withChoice({ ...host.config }, depth, part, choice), under);
    });
    return [...atTop, ...below];
  }
}
