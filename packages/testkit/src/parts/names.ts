/** How the checks refer to parts and plugins. */
import type { PartKind, Plugin } from '@proxloop/core';

/** One part of a plugin. */
export interface PartName {
  readonly kind: PartKind;
  /** For a step-size rule. */
  readonly role?: string;
  readonly name: string;
  /** The options to check it with. If left out: those of its presets, or its defaults. */
  readonly options?: Readonly<Record<string, unknown>>;
}

export const isMethod = ({ kind }: PartName) => kind === 'outer' || kind === 'inner';

/** What reports call a part. No two parts of a registry have the same label. */
export function labelOf(part: PartName): string {
  const noun = isMethod(part)
    ? 'method'
    : part.kind === 'stepSize'
      ? `${part.role} rule`
      : part.kind;
  return `${noun} '${part.name}'`;
}

/** The plugins and all that they include. The first of each name stands. */
export function withIncluded(plugins: readonly Plugin[]): Plugin[] {
  const byName = new Map<string, Plugin>();
  const queue = [...plugins];
  for (const plugin of queue) {
    if (!byName.has(plugin?.name)) {
      byName.set(plugin?.name, plugin);
      queue.push(...(plugin?.includes ?? []));
    }
  }
  return [...byName.values()];
}
