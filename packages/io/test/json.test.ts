import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readJson, writeJson } from '../src/index.js';
import { expectNoCrash, seeded } from './helpers.js';

describe('readJson', () => {
  it('agrees with JSON.parse on strict JSON', () => {
    const property = fc.property(fc.json(), (text) => {
      fc.pre(!text.includes('__proto__'));
      expect(readJson(text)).toEqual(JSON.parse(text));
    });
    fc.assert(property, seeded);
  });

  it("accepts comments, trailing commas and Python's infinities", () => {
    const text = '{ // why\n "a": [Infinity, -Infinity,], "b": "to Infinity", }';
    expect(readJson(text)).toEqual({ a: [Infinity, -Infinity], b: 'to Infinity' });
  });

  it.each([
    ['{\n"a": 1\n"b": 2}', /p\.json, line 3: not valid JSON: comma expected/],
    ['{"a": [1,\n2', /line 2: .*at the end/],
    ['{"a": 1,\n"a": 2}', /line 2: "a" is given twice/],
    ['{"a": 1} {"a": 2}', /end of file expected/],
    ['{"__proto__": {"polluted": 1}}', /__proto__/],
    ['['.repeat(10_000), /nesting is past the limit of 64/],
  ])('refuses a broken file, case %#', (text, message) => {
    expect(() => readJson(text, { file: 'p.json' })).toThrow(message);
  });

  it('never crashes on a damaged file', () => {
    expectNoCrash('{"model": "qp", "q": [1, -2.5e3], "A": {"rows": [0, null]}}', readJson);
  });
});

describe('writeJson', () => {
  it('writes strict JSON that keeps what JSON.stringify loses', () => {
    const text = writeJson({ x: Float64Array.of(-0, Infinity, -Infinity, NaN), none: undefined });
    expect(JSON.parse(text)).toEqual({ x: [-0, 'Infinity', '-Infinity', 'NaN'] });
  });
});
