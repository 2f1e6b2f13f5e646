// Runs every example, and every `js` sample in the manual that imports proxloop, on the built package.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';

const root = join(import.meta.dirname, '..');
const filesIn = (folder, ending) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
const pages = [
  'README.md',
  ...filesIn('docs', '.md'),
  ...[...filesIn('packages', ''), ...filesIn('packages/plugins', '')].map((folder) =>
    join(folder, 'README.md'),
  ),
].filter((page) => existsSync(join(root, page)));
const textOf = (page) => readFileSync(join(root, page), 'utf8');

const FAILURES = /NaN|undefined|iteration-limit|stalled|numerical-failure/;

async function outputOf(...parameters) {
  const { stdout } = await promisify(execFile)(process.execPath, parameters, { cwd: root });
  return stdout;
}

describe.concurrent('the manual', () => {
  const samples = pages.flatMap((page) =>
    [...textOf(page).matchAll(/^```js\n(.*?)^```/gms)]
      .map(([, code], index) => ({ page, index, code }))
      .filter(({ code }) => code.includes("from 'proxloop") && code.includes('console.')),
  );

  test.for(samples)('sample $index of $page runs', async ({ code }) => {
    const output = await outputOf('--input-type=module', '--eval', code);
    expect(output).toMatch(/\w/);
    expect(output).not.toMatch(FAILURES);
  });

  test.for(filesIn('examples', '.mjs'))('%s runs', async (example) => {
    const output = await outputOf(example);
    expect(output).toMatch(/\w/);
    expect(output).not.toMatch(FAILURES);
  });

  test.for(pages)('the links of %s lead somewhere', (page) => {
    const prose = textOf(page).replace(/```.*?```|`[^`\n]*`/gs, '');
    const targets = [...prose.matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
  });
});
