// What it refuses. The packages that it writes are installed and run in test/install.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workspace } from './helpers.js';

test.for([
  ['a directory with a file in it', 'mine', /not empty/],
  ['a file', 'mine/package.json', /not a directory/],
  ['a path through a file', 'mine/package.json/deeper', /not a directory/],
  ['a link to nothing', 'link', /not a directory/],
])('new-plugin leaves %s as it is', async ([, target, cause]) => {
  const { directory, proxloop, read, list } = workspace({ 'mine/package.json': 'precious' });
  symlinkSync('nowhere', join(directory, 'link'));
  const { status, stderr } = await proxloop(`new-plugin ${target}`);
  expect(status).toBe(2);
  expect(stderr).toMatch(cause);
  expect(read('mine/package.json')).toBe('precious');
  expect(list()).toEqual(['lasso.json', 'link', 'mine']);
});
