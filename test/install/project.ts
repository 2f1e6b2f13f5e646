// A user's project in a temporary folder, with proxloop installed from this repository's HEAD.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const repository = fileURLToPath(new URL('../..', import.meta.url));

// An enclosing `npm test` tells its children of its own package.
const inherited = /^(npm_(package|lifecycle)_|npm_config_local_prefix$|INIT_CWD$)/;
const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !inherited.test(key)));

/** Runs a program, with no shell. */
export function attempt(cwd, program, ...inputs) {
  return new Promise((resolve) => {
    execFile(program, inputs, { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** The same, for one that must succeed. Returns what it printed. */
export async function succeed(cwd, program, ...inputs) {
  const { status, stdout, stderr } = await attempt(cwd, program, ...inputs);
  if (status !== 0) {
    throw new Error(`${program} ${inputs.join(' ')} ended with ${status}:\n${stdout}\n${stderr}`);
  }
  return stdout;
}

export const npmInstall = (cwd, ...packages) =>
  succeed(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);

/** With X = I, the lasso's answer is y shrunk by lambda: (2, 0), at an objective of 2.625. */
const LASSO = {
  model: 'lasso',
  X: [
    [1, 0],
    [0, 1],
  ],
  y: [3, 0.5],
  lambda: 1,
};

export async function createProject(folder) {
  const checkout = join(folder, 'checkout');
  const project = join(folder, 'project');
  await succeed(folder, 'git', 'clone', '--quiet', repository, checkout);
  const example = join(checkout, 'examples/third-party-plugin');
  const packed = await succeed(example, 'npm', 'pack', '--silent', '--pack-destination', folder);

  mkdirSync(project);
  cpSync(new URL('consumer', import.meta.url), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  writeFileSync(join(project, 'lasso.json'), JSON.stringify(LASSO));
  await npmInstall(project, `git+${pathToFileURL(checkout)}`, join(folder, packed.trim()));

  // npm has just built this very commit, so its output makes the clone a built checkout.
  const modules = join(project, 'node_modules');
  cpSync(join(modules, 'proxloop/dist'), join(checkout, 'dist'), { recursive: true });
  symlinkSync(modules, join(checkout, 'node_modules'));

  // The plugin gets copies of its own, as it would if the versions in a project did not agree.
  for (const name of ['proxloop', 'tsyringe', 'reflect-metadata', 'zod']) {
    const nested = join(modules, 'proxloop-plugin-demo/node_modules', name);
    cpSync(join(modules, name), nested, { recursive: true });
  }
  return { checkout, project };
}
