// Compiles every package once, into its own dist/ and into the root's self-contained dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { filesUnder, fingerprint, holds, root, workspacePackages } from './workspace.mjs';

const output = join(root, 'dist');
const stamp = join(output, '.fingerprint');
const packages = workspacePackages();

function compile() {
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  const options = ['--noEmit', 'false', '--noCheck', '--declaration'];
  const folders = ['--rootDir', 'packages', '--outDir', 'dist'];
  rmSync(output, { recursive: true, force: true });
  execFileSync(process.execPath, [compiler, ...options, ...folders], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
}

function copyIntoPackages() {
  for (const { path, folder } of packages) {
    rmSync(join(folder, 'dist'), { recursive: true, force: true });
    cpSync(join(output, path, 'src'), join(folder, 'dist'), { recursive: true });
  }
}

/** The root package ships without its siblings, so it must reach them by relative paths. */
function linkSiblings() {
  const entries = new Map(
    packages.map(({ path, manifest }) => [manifest.name, join(output, path, 'src/index.js')]),
  );
  const siblingImport = /(?<=(?:from |import |import\(|declare module )['"])@proxloop\/[\w-]+/g;
  for (const file of filesUnder(output)) {
    const toRelative = (name) => relative(dirname(file), entries.get(name)).replaceAll(sep, '/');
    writeFileSync(file, readFileSync(file, 'utf8').replace(siblingImport, toRelative));
  }
}

const wanted = fingerprint([
  join(root, 'tsconfig.json'),
  join(root, 'scripts/build.mjs'),
  ...packages.flatMap(({ folder }) => filesUnder(join(folder, 'src'))),
]);

if (!holds(stamp, wanted)) {
  compile();
  copyIntoPackages();
  linkSiblings();
  chmodSync(join(output, 'cli/src/bin.js'), 0o755);
  writeFileSync(stamp, wanted);
}
