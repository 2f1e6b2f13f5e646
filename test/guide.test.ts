import { readdirSync, readFileSync } from 'node:fs';
import { builtInPlugins } from 'proxloop';
import { assertPassed, checkPlugin } from 'proxloop/testkit';
import { expect, test } from 'vitest';
import demo from '../examples/third-party-plugin/src/index.js';

const fromRoot = (path) => new URL(`../${path}`, import.meta.url);
const read = (path) => readFileSync(fromRoot(path), 'utf8');

test("all the guide's code is the example's, which the installation tests run", () => {
  const sources = ['src', 'test']
    .map((folder) => `examples/third-party-plugin/${folder}`)
    .flatMap((folder) => readdirSync(fromRoot(folder)).map((name) => read(`${folder}/${name}`)));
  const blocks = [...read('docs/writing-a-plugin.md').matchAll(/^```[jt]s\n(.*?)^```/gms)];
  expect(blocks.length).toBeGreaterThan(5);
  const strays = blocks.filter(([, code]) => !sources.some((source) => source.includes(code)));
  expect(strays.map(([, code]) => code)).toEqual([]);
});

test('the example has a part of each kind, and passes the testkit', () => {
  const { checks } = assertPassed(checkPlugin(demo, { plugins: builtInPlugins }));
  const subjects = new Set(checks.map(({ subject }) => subject));
  expect([...subjects].filter((subject) => !subject.startsWith('preset'))).toEqual([
    "method 'demo-extragradient'",
    "method 'demo-gradient'",
    "criterion 'demo-tightening'",
    "metric 'demo-jacobi'",
    "penalty rule 'demo-effort'",
  ]);
});
