import { describe, expect, it } from 'vitest';
import { crawler, workspace } from './helpers.js';

describe('proxloop', () => {
  it.each([
    ['--help', 0],
    ['solve --help', 0],
    ['--version', 0],
    ['', 2],
    ['slove', 2],
    ['solve', 2],
    ['explain', 2],
    ['list extra', 2],
  ])('answers %j with status %d', async (line, expected) => {
    const { status, stdout, stderr } = await workspace().proxloop(line);
    expect([status, stdout !== '', stderr !== '']).toEqual([expected, !expected, !!expected]);
  });

  it('lists presets, parts and models', async () => {
    const { proxloop, json } = workspace();
    expect((await json('list')).presets).toContainEqual(
      expect.objectContaining({ name: 'defbal', plugin: 'defbal' }),
    );
    expect((await proxloop('list')).stdout).toMatch(/Presets.*defbal.*Inner.*lbfgs.*Models.*qp/s);
  });

  it('explains a method, and which methods suit a file', async () => {
    const { proxloop, json } = workspace();
    const { stdout } = await proxloop('explain --method defbal --set inner=lbfgs');
    expect(stdout).toMatch(/outer: relative-error-alm.*inner: lbfgs.*Caveats/s);
    expect((await json('explain lasso.json')).methods).toContainEqual({ preset: 'defbal' });
    const refused = await proxloop('explain lasso.json --set outer=lbfgs');
    expect([refused.status, refused.stdout]).toEqual([2, expect.stringContaining('Refused')]);
  });
});

describe('--plugin', () => {
  const manifest = (fields) => JSON.stringify({ name: 'slow', type: 'module', ...fields });
  const module = `export default ${crawler}`;
  const importOnly = manifest({ exports: { '.': { import: './lib/a.js' } } });

  it.each([
    ['a file', 'p.mjs', { 'p.mjs': module }],
    ['a named export', './p.mjs', { 'p.mjs': `export const plugin = ${crawler}` }],
    ['a CommonJS file', 'p.cjs', { 'p.cjs': `module.exports = ${crawler}` }],
    ['a bare directory', 'd', { 'd/index.mjs': module }],
    [
      'a directory with main',
      'd',
      { 'd/package.json': manifest({ main: 'a.js' }), 'd/a.js': module },
    ],
    ['a directory with exports', './d/', { 'd/package.json': importOnly, 'd/lib/a.js': module }],
    [
      'a package',
      'slow',
      { 'node_modules/slow/package.json': importOnly, 'node_modules/slow/lib/a.js': module },
    ],
  ])('loads %s', async (_, name, files) => {
    const { presets } = await workspace(files).json(`list --plugin ${name}`);
    expect(presets).toContainEqual(expect.objectContaining({ name: 'crawl', plugin: 'crawler' }));
  });

  it.each(['schema', 'explain --method crawl'])('is heeded by %s', async (command) => {
    const { proxloop } = workspace({ 'p.mjs': module });
    expect((await proxloop(`${command} --plugin p.mjs`)).stdout).toContain('crawl');
  });

  it.each([
    ['./absent.js', {}, /no such file/],
    ['absent', {}, /no file, directory or package has this name/],
    ['d', { 'd/package.json': manifest({ main: 'dist/a.js' }) }, /has no dist\/a\.js/],
    ['p.mjs', { 'p.mjs': 'throw new Error("out of tea")' }, /p\.mjs: cannot be loaded: out of tea/],
    ['p.mjs', { 'p.mjs': 'export const other = 1' }, /the module exports other/],
    ['p.mjs', { 'p.mjs': module.replace('^0.1.0', '^9.0.0') }, /needs proxloop \^9/],
  ])('says why %s cannot be used, case %#', async (name, files, message) => {
    const { status, stderr } = await workspace(files).proxloop(`list --plugin ${name}`);
    expect(status).toBe(2);
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  });
});
