// Installs the workspace with pnpm, on a machine that has only Node. Does nothing when up to date.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprint, holds, readManifest, root, workspacePackages } from './workspace.mjs';

const stamp = join(root, 'node_modules/.proxloop-setup');
const wanted = fingerprint([
  ...['package.json', 'pnpm-lock.yaml', 'pnpm-workspace.yaml'].map((name) => join(root, name)),
  ...workspacePackages().map(({ folder }) => join(folder, 'package.json')),
]);

if (!holds(stamp, wanted)) {
  // An enclosing `npm install --global` would otherwise make pnpm install globally too.
  const environment = { ...process.env, npm_config_global: 'false' };
  // --ignore-scripts keeps pnpm from re-entering the "prepare" script that called us.
  const install =
    'pnpm install --frozen-lockfile --ignore-scripts --prod=false --config.confirmModulesPurge=false';
  const { status } = spawnSync(
    `npm exec --yes --package=${readManifest(root).packageManager} -- ${install}`,
    { cwd: root, env: environment, shell: true, stdio: ['ignore', 2, 2] },
  );
  if (status !== 0) {
    console.error('Could not install the dependencies; the messages above say why.');
    process.exit(1);
  }
  writeFileSync(stamp, wanted);
}
