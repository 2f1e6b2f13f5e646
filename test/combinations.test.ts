import { classics } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { Survey } from './combinations/survey.js';
import { compatibilityPage } from './combinations/table.js';

const survey = new Survey();
const surveyed = new Map();

function entriesOf(method) {
  if (!surveyed.has(method)) {
    surveyed.set(method, survey.of(method));
  }
  return surveyed.get(method);
}

const faultsIn = (entries) =>
  entries
    .filter(({ fault }) => fault)
    .map(({ outer, inner, criterion, fault }) => `${outer} x ${inner} x ${criterion}: ${fault}`);

test.for(survey.methods)(
  'every combination under $name is refused or runs truthfully',
  (method) => {
    expect(faultsIn(entriesOf(method))).toEqual([]);
  },
);

test('docs/compatibility.md is current; `npm run compatibility` rewrites it', async () => {
  const page = await compatibilityPage(
    survey.methods.map((method) => [method.name, entriesOf(method)]),
  );
  await expect(page).toMatchFileSnapshot('../docs/compatibility.md');
});

describe('the survey finds fault with a scheme', () => {
  const sound = classics.parts.outer['proximal-point'].create({});
  function* idle(view, start) {
    yield { x: start.x };
  }
  test.for([
    ['that has no caveat and misses the optimum', { iterate: idle }, /ended stalled/],
    ['that throws', { iterate: () => JSON.parse('{') }, /threw SyntaxError/],
  ])('%s', ([, members, fault]) => {
    const broken = { description: 'Broken.', create: () => ({ ...sound, ...members }) };
    const plugin = { name: 'broken', core: '^0.1.0', parts: { outer: { broken } } };
    const entries = new Survey([plugin]).of({ name: 'broken', plugin: 'broken' });
    expect(faultsIn(entries).join('\n')).toMatch(fault);
  });
});
