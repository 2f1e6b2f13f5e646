// A tarball of the running proxloop. With it, a new plugin needs no registry to have proxloop, and
// no path to this copy, which may be moved or be a temporary one.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly dependencies: Readonly<Record<string, string>>;
}

/** The root of the package `proxloop`, be it a checkout or an installed copy. */
function findSelf(): { root: string; manifest: Manifest } {
  let root = fileURLToPath(import.meta.url);
  while (root !== dirname(root)) {
    root = dirname(root);
    const path = join(root, 'package.json');
    const manifest = fs.existsSync(path) && (JSON.parse(fs.readFileSync(path, 'utf8')) as Manifest);
    if (manifest && manifest.name === 'proxloop') {
      return { root, manifest };
    }
  }
  throw new Error("this command is not running from the package 'proxloop'");
}

export function packSelf(): { manifest: Manifest; tarball: Uint8Array } {
  const { root, manifest } = findSelf();
  if (!fs.existsSync(join(root, 'dist'))) {
    throw new Error(`proxloop is not built; run npm run build in ${root}`);
  }
  const stage = fs.mkdtempSync(join(tmpdir(), 'proxloop-'));
  try {
    for (const name of ['dist', 'LICENSE']) {
      fs.cpSync(join(root, name), join(stage, name), { recursive: true });
    }
    // npm would run `prepare`, whose scripts an installed copy does not have.
    const built = { ...manifest, scripts: undefined, devDependencies: undefined };
    fs.writeFileSync(join(stage, 'package.json'), JSON.stringify(built, undefined, 2));
    // On Windows npm is a script, so it needs a shell. No path is part of the command.
    const command = 'npm pack --pack-destination . --loglevel error';
    const { status, stderr } = spawnSync(command, { cwd: stage, shell: true, encoding: 'utf8' });
    if (status !== 0) {
      throw new Error(`npm could not pack proxloop: ${stderr?.trim()}`);
    }
    return { manifest, tarball: fs.readFileSync(join(stage, `proxloop-${manifest.version}.tgz`)) };
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}
