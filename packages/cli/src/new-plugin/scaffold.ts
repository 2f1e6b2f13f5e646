// Writes a new plugin package, whole or not at all, and never over anything.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { catalogue } from '@proxloop/all';
import type { Plugin } from '@proxloop/core';
import { InputError } from '@proxloop/linalg';
import type { Host } from '../host.js';
import { packSelf } from './pack-self.js';
import { templates } from './templates.js';

const LONGEST_NAME = 60;

/** Lower-case letters, digits and hyphens, so the name is plain text wherever it is written. */
function nameFor(path: string, plugins: readonly Plugin[]): string {
  const letters = basename(path).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const words = letters
    .replace(/^proxloop-(plugin-)?/, '')
    .slice(0, LONGEST_NAME)
    .match(/[a-z0-9]+/g);
  const offered = catalogue({ plugins });
  const listed = [...offered.plugins, ...offered.parts, ...offered.presets];
  const taken = new Set(['container', ...listed.map((entry) => entry.name)]);
  let name = words?.join('-') ?? 'my-plugin';
  while (taken.has(name)) {
    name = `my-${name}`;
  }
  return name;
}

function checkVacant(path: string): void {
  const exists = fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  if (exists && !fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error('it exists, and is not a directory');
  }
  if (exists && fs.readdirSync(path).length > 0) {
    throw new Error('the directory is not empty');
  }
}

function writeAll(root: string, files: Readonly<Record<string, string | Uint8Array>>): void {
  const made: string[] = [];
  try {
    for (const [name, content] of Object.entries(files)) {
      const path = join(root, name);
      const folder = fs.mkdirSync(dirname(path), { recursive: true });
      if (folder !== undefined) {
        made.push(folder);
      }
      const descriptor = fs.openSync(path, 'wx');
      made.push(path);
      try {
        fs.writeFileSync(descriptor, content);
      } finally {
        fs.closeSync(descriptor);
      }
    }
  } catch (error) {
    made.forEach((path) => fs.rmSync(path, { recursive: true, force: true }));
    throw error;
  }
}

/** Returns the plugin's name, which is none of those that `plugins` or the built-in ones use. */
export function scaffold(directory: string, plugins: readonly Plugin[], host: Host): string {
  const path = resolve(host.directory, directory);
  const name = nameFor(path, plugins);
  try {
    checkVacant(path);
    const { manifest, tarball } = packSelf();
    const vendored = `vendor/proxloop-${manifest.version}.tgz`;
    writeAll(path, { ...templates(name, manifest, vendored), [vendored]: tarball });
  } catch (error) {
    throw new InputError(directory, `no plugin was written: ${(error as Error).message}`);
  }
  return name;
}
