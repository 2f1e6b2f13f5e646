// What only a real process can show. These run the built command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { crawler, lasso, workspace } from './helpers.js';

const bin = fileURLToPath(new URL('../../../dist/cli/src/bin.js', import.meta.url));

function start(line, cwd) {
  const child = spawn(process.execPath, [bin, ...line.split(' ')], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, status: once(child, 'exit').then(([code]) => code) };
}

describe('the proxloop process', () => {
  it('solves gzipped standard input', async () => {
    const { child, status } = start('solve - --json', workspace().directory);
    child.stdin.end(gzipSync(lasso));
    expect(JSON.parse(await text(child.stdout)).objective).toBeCloseTo(4.125, 4);
    expect(await status).toBe(0);
  });

  it('ends quietly on a closed pipe, and still saves', async () => {
    const { directory, read } = workspace();
    const { child, status } = start('solve lasso.json --json --output r.json', directory);
    child.stdout.destroy();
    expect([await text(child.stderr), await status]).toEqual(['', 0]);
    expect(JSON.parse(read('r.json')).status).toBe('solved');
  });

  it.each(['SIGINT', 'SIGTERM'] as const)('saves the best point so far on %s', async (signal) => {
    const { directory, read, list } = workspace({ 'p.mjs': `export default ${crawler}` });
    const flags = '--plugin p.mjs --method crawl --verbose --output r.json --trace t.jsonl';
    const { child, status } = start(`solve lasso.json ${flags}`, directory);
    await once(child.stderr, 'data');
    child.kill(signal);
    expect(await status).toBe(1);
    expect(JSON.parse(read('r.json')).status).toBe('cancelled');
    expect(read('t.jsonl')).toMatch(/"event":"end","status":"cancelled".*\n$/);
    expect(list()).toEqual(['lasso.json', 'p.mjs', 'r.json', 't.jsonl']);
  });
});
