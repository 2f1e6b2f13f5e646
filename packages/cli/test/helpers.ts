import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { run } from '../src/index.js';

/** With X = I, the lasso's answer is y shrunk by lambda: (2, 0, -1), at an objective of 4.125. */
export const lasso = JSON.stringify({
  model: 'lasso',
  X: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  y: [3, 0.5, -2],
  lambda: 1,
});

/** A plain-JavaScript plugin whose one method creeps towards the answer for ever. */
export const crawler = `{
  name: 'crawler',
  core: '^0.1.0',
  presets: { crawl: { description: 'Never arrives.', config: { outer: 'crawl' } } },
  parts: { outer: { crawl: { description: 'Takes tiny steps.', create: () => ({
    form: 'composite',
    gives: [],
    *iterate(view, start) {
      const x = start.x.slice();
      for (;;) {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
        x[0] += 1e-6;
        yield { x };
      }
    },
  }) } } },
}`;

/** A user's directory, removed after the test, and the command as run from it. */
export function workspace(files = {}) {
  const directory = mkdtempSync(join(tmpdir(), 'proxloop-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  for (const [name, content] of Object.entries({ 'lasso.json': lasso, ...files })) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }

  async function proxloop(line, host = {}) {
    const output = { stdout: '', stderr: '' };
    const status = await run(line.split(' ').filter(Boolean), {
      directory,
      writeOut: (text) => (output.stdout += text),
      writeError: (text) => (output.stderr += text),
      readInput: async () => new Uint8Array(),
      terminalWidth: () => undefined,
      onInterrupt: () => () => {},
      ...host,
    });
    return { status, ...output };
  }

  return {
    directory,
    proxloop,
    async json(line, host = {}) {
      const { stdout, stderr } = await proxloop(`${line} --json`, host);
      if (stdout === '') {
        throw new Error(stderr);
      }
      return JSON.parse(stdout);
    },
    read: (name) => readFileSync(join(directory, name), 'utf8'),
    list: () => readdirSync(directory).sort(),
  };
}
