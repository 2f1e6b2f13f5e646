// What the other scripts know of the workspace. Runs before any dependency is installed.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const readManifest = (folder) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Every workspace package; `path` is relative to `packages/`. */
export function workspacePackages() {
  const plugins = readdirSync(join(root, 'packages/plugins')).map((name) => `plugins/${name}`);
  return [...readdirSync(join(root, 'packages')), ...plugins]
    .map((path) => ({ path, folder: join(root, 'packages', path) }))
    .filter(({ folder }) => existsSync(join(folder, 'package.json')))
    .map((entry) => ({ ...entry, manifest: readManifest(entry.folder) }));
}

export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

export function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files) {
    hash.update(file.slice(root.length)).update(readFileSync(file));
  }
  return hash.digest('hex');
}

export const holds = (file, text) => existsSync(file) && readFileSync(file, 'utf8') === text;
