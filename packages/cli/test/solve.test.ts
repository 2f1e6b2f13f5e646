import { lstatSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { crawler, lasso, workspace } from './helpers.js';

const near = (values) => values.map((value) => expect.closeTo(value, 4));
const lines = (text) => text.trim().split('\n');

/** Maximise 10 + 4a + 3b - a^2 - b^2 with a + b <= 2.5: the answer is (1.5, 1), at 15.75. */
const maximisation = `NAME
OBJSENSE MAX
ROWS
 N gain
 L cap
COLUMNS
 a gain 4 cap 1
 b gain 3 cap 1
RHS
 gain -10 cap 2.5
QUADOBJ
 a a -2
 b b -2
ENDATA`;

describe('proxloop solve', () => {
  it('prints a summary for a person, and nothing on standard error', async () => {
    const { status, stdout, stderr } = await workspace().proxloop(
      'solve lasso.json --tolerance 1e-12',
    );
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^status +solved\nobjective +4\.125\n/);
    expect(stdout).toMatch(/x\[2\] +-1\n/);
  });

  it.each([
    ['a problem file', lasso, ''],
    ['a gzipped LIBSVM file', gzipSync('3 1:1\n0.5 2:1\n-2 3:1\n'), '--lambda 1'],
    ['a table', 'y;a;b;c\n3;1;0;0\n0,5;0;1;0\n-2;0;0;1\n', '--target y --lambda 1'],
  ])('solves %s, under a wrong name or from standard input', async (_, content, flags) => {
    const { json } = workspace({ 'data.MPS': content });
    const readInput = async () => Buffer.from(content);
    for (const file of ['data.MPS', '-']) {
      expect(await json(`solve ${file} ${flags}`, { readInput })).toMatchObject({
        status: 'solved',
        x: near([2, 0, -1]),
        objective: expect.closeTo(4.125, 4),
        seconds: { read: expect.any(Number), solve: expect.any(Number) },
      });
    }
  });

  it("reports and traces an MPS file's objective in its own sense", async () => {
    const { json, read } = workspace({ 'max.mps': maximisation });
    expect(await json('solve max.mps --trace t.jsonl --tolerance 1e-8')).toMatchObject({
      sense: 'maximize',
      objective: expect.closeTo(15.75, 5),
      x: near([1.5, 1]),
      y: near([1]),
      names: { x: ['a', 'b'], y: ['cap'] },
    });
    expect(JSON.parse(lines(read('t.jsonl')).at(-1)).objective).toBeCloseTo(15.75, 5);
  });

  it('solves the relaxation of an integer program only when asked', async () => {
    const integer = maximisation.replace('QUADOBJ', 'BOUNDS\n UI s a 0.5\nQUADOBJ');
    const { proxloop, json } = workspace({ 'int.mps': integer });
    expect((await proxloop('solve int.mps')).stderr).toMatch(/line 12: .*--relax/);
    expect((await json('solve int.mps --relax')).x).toEqual(near([0.5, 1.5]));
  });

  it("scales lambda from the largest entry of X'y, and takes other arguments", async () => {
    const { json } = workspace();
    const half = await json('solve lasso.json --lambda-ratio 0.5');
    expect([half.lambda, ...half.x]).toEqual(near([1.5, 1.5, 0, -0.5]));
    expect((await json('solve lasso.json --arg ridge=1')).x).toEqual(near([1, 0, -0.5]));
  });

  it('fits a logistic model to text labels', async () => {
    const { json } = workspace({ 't.csv': 'a,kind\n1,yes\n1,yes\n1,yes\n1,no\n' });
    expect((await json('solve t.csv --model logistic')).x).toEqual(near([Math.log(3)]));
  });

  it('lets --set change a preset or a file, in either order', async () => {
    const { json } = workspace({ 'c.json': '{"preset": "defbal", "inner": "lbfgs"}' });
    for (const flags of [
      '--config c.json --set inner.memory=3',
      '--method defbal --set inner.memory=3 --set inner=lbfgs',
      '--method defbal --set inner={"use":"lbfgs","memory":3}',
    ]) {
      const { status, config } = await json(`solve lasso.json ${flags}`);
      expect([status, config.inner]).toMatchObject(['solved', { use: 'lbfgs', memory: 3 }]);
    }
  });

  it('saves what it prints, and starts from or repeats a saved result', async () => {
    const { json, read } = workspace();
    const first = await json('solve lasso.json --method defbal --output r.json');
    expect(JSON.parse(read('r.json'))).toEqual(first);
    const repeated = await json('solve lasso.json --config r.json');
    expect([repeated.x, repeated.iterations]).toEqual([first.x, first.iterations]);
    const resumed = await json('solve lasso.json --start r.json --output r.json');
    expect(resumed).toMatchObject({ status: 'solved', iterations: { outer: 0 } });
  });

  it('writes through a symbolic link', async () => {
    const { proxloop, directory, read } = workspace({ 'real.json': 'old' });
    symlinkSync('real.json', join(directory, 'link.json'));
    await proxloop('solve lasso.json --output link.json');
    expect(lstatSync(join(directory, 'link.json')).isSymbolicLink()).toBe(true);
    expect(JSON.parse(read('real.json')).status).toBe('solved');
  });

  it('traces one record for each iteration that it counts', async () => {
    const { json, read } = workspace();
    const { iterations } = await json('solve lasso.json --method defbal --trace t.CSV');
    await json('solve lasso.json --method defbal --trace t.jsonl --trace-depth 0');
    const count = (name, text) => lines(read(name)).filter((line) => line.includes(text)).length;
    expect({ outer: count('t.CSV', ',outer,'), inner: count('t.CSV', ',inner,') }).toEqual(
      iterations,
    );
    expect(count('t.jsonl', '"event":"outer"')).toBe(iterations.outer);
    expect(count('t.jsonl', '"event":"inner"')).toBe(0);
  });

  it.each([
    ['--max-iterations 2', 'iteration-limit'],
    ['--time-limit 0.01', 'time-limit'],
  ])('ends with status 1 at %s, and still saves', async (flag, status) => {
    const { proxloop, read } = workspace({ 'p.mjs': `export default ${crawler}` });
    const line = `solve lasso.json --plugin p.mjs --method crawl --output r.json ${flag}`;
    expect((await proxloop(line)).status).toBe(1);
    expect(JSON.parse(read('r.json')).status).toBe(status);
  });

  it('shows progress on a terminal, and keeps the best point when interrupted', async () => {
    const { json } = workspace({ 'p.mjs': `export default ${crawler}` });
    let shown = '';
    let interrupt;
    const result = await json('solve lasso.json --plugin p.mjs --method crawl', {
      terminalWidth: () => 80,
      onInterrupt(handler) {
        interrupt = handler;
        return () => {};
      },
      writeError(text) {
        shown += text;
        interrupt();
      },
    });
    expect(shown).toMatch(/x tolerance +step \d+/);
    expect(shown.endsWith('\r\x1b[K')).toBe(true);
    expect(result.status).toBe('cancelled');
    expect(result.objective).toBeLessThan((9 + 0.25 + 4) / 2);
  });

  it('does not pass the control characters in a name on to the terminal', async () => {
    const { proxloop } = workspace({ 't.csv': 'a\x1b[2J,y\n1,2\n' });
    expect((await proxloop('solve t.csv --lambda 1')).stdout).toContain('a\\x1b[2J');
  });

  it.each([
    ['absent.json', /absent\.json: cannot be read: there is no such file/],
    ['.', /it is a directory/],
    ['-', /standard input: the file holds no data/],
    ['- --config -', /only one of the files/],
    ['short.json', /short\.json: y: expected 1 entry, got 2/],
    ['lasso.json --method defbel', /Did you mean 'defbal'/],
    ['lasso.json --method defbal --config c.json', /cannot be used with/],
    ['lasso.json --config lasso.json', /unknown configuration key 'model'/],
    ['lasso.json --set inner', /expected NAME=VALUE/],
    ['lasso.json --set __proto__.polluted=1', /nothing is called "__proto__"/],
    ['lasso.json --set inner={use}', /not valid JSON/],
    ['lasso.json --lambda 1 --lambda-ratio 1', /cannot be used with/],
    ['lasso.json --lambda 0,5', /Expected a number/],
    ['lasso.json --max-iterations 1.5', /whole number/],
    ['lasso.json --arg rigde=1', /Did you mean 'ridge'/],
    ['lasso.json --target y', /it is for a table, but lasso\.json is a problem file/],
    ['lasso.json --limit depth=2', /nesting is past the limit of 2/],
    ['lasso.json --start lasso.json', /expected a saved result/],
    ['lasso.json --trace t.txt', /\.jsonl or \.csv/],
    ['lasso.json --output ./lasso.json', /also the problem/],
    ['absent.json --output nowhere/r.json', /nowhere\/r\.json: cannot be written/],
    ['max.mps --lambda 1', /'qp' has no argument 'lambda'/],
    ['max.mps --lambda-ratio 1', /no smallest lambda/],
    ['max.mps --set outer=lbfgs --trace t.csv', /lbfgs/],
  ])('refuses %s with one message, and leaves every file alone', async (flags, message) => {
    const short = '{"model": "lasso", "X": [[1]], "y": [1, 2]}';
    const files = { 'short.json': short, 'max.mps': maximisation, 'r.json': 'old' };
    const { proxloop, list, read } = workspace(files);
    const before = list().map((name) => [name, read(name)]);
    const { status, stdout, stderr } = await proxloop(`solve --output r.json ${flags}`);
    expect([status, stdout]).toEqual([2, '']);
    expect(lines(stderr)).toEqual([expect.stringMatching(message)]);
    expect(list().map((name) => [name, read(name)])).toEqual(before);
  });
});
