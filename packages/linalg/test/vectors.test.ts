import { describe, expect, it } from 'vitest';
import {
  allFinite,
  axpy,
  combine,
  distance,
  dot,
  norm1,
  norm2,
  normInf,
  scale,
  seededRandom,
  toVector,
} from '../src/index.js';
import { expectClose } from './support.js';

const vector = (...entries) => Float64Array.from(entries);

describe('vector arithmetic', () => {
  it('gives the textbook values', () => {
    const a = vector(2, -3, 6);
    expect(dot(a, vector(1, 2, 3))).toBe(14);
    expect([norm1(a), norm2(a), normInf(a)]).toEqual([11, 7, 6]);
    expect(distance(a, vector(2, 0, 2))).toBe(5);
    expect([norm2(vector()), norm2(vector(0)), distance(a, a)]).toEqual([0, 0, 0]);
  });

  it('updates in place', () => {
    const x = vector(1, 2);
    const y = vector(10, 20);
    axpy(2, x, y);
    combine(3, x, -1, y, x);
    scale(0.5, y);
    expect([...x, ...y]).toEqual([-9, -18, 6, 12]);
  });

  it.each([1e-300, 1e-160, 1e160, 1e300])('measures vectors of size %f', (size) => {
    expectClose([norm2(vector(3 * size, 4 * size))], [5 * size]);
    expectClose([distance(vector(3 * size, 0), vector(0, 4 * size))], [5 * size]);
  });

  it('never hides a NaN', () => {
    for (const a of [vector(NaN, 1), vector(1, NaN), vector(Infinity, NaN)]) {
      expect([norm1(a), norm2(a), normInf(a), distance(a, vector(0, 0))]).toEqual([
        NaN,
        NaN,
        NaN,
        NaN,
      ]);
      expect(allFinite(a)).toBe(false);
    }
    expect(norm2(vector(1, -Infinity))).toBe(Infinity);
    expect(allFinite(vector(1e308, 1e308))).toBe(true);
  });
});

describe('toVector', () => {
  it('copies, and lets infinities in only when asked', () => {
    const input = vector(1, -Infinity);
    const copy = toVector(input, 'q', { allowInfinite: true });
    input[0] = 5;
    expect(copy).toEqual(vector(1, -Infinity));
    expect(() => toVector(input, 'q')).toThrow('q[1]: expected a finite number, got -Infinity');
  });

  it.each([NaN, '2', null, undefined, 2n, [2]])('names an entry that is %s', (entry) => {
    expect(() => toVector([1, entry], 'q')).toThrow('q[1]');
    expect(() => toVector([1, entry], 'q', { allowInfinite: true })).toThrow('q[1]');
  });

  it('refuses text and a wrong length', () => {
    expect(() => toVector('12', 'q')).toThrow('q: expected an array of numbers, got "12"');
    expect(() => toVector([1], 'q', { length: 2 })).toThrow('q: expected 2 entries, got 1');
  });
});

describe('seededRandom', () => {
  it('repeats for one seed and differs between seeds', () => {
    const first = (seed) => seededRandom(seed).uniform();
    expect(first(7)).toBe(first(7));
    expect(new Set([0, 0.5, 1, -1, 2 ** 32, 2 ** 32 + 1].map(first)).size).toBe(6);
  });

  it('has the moments of its distributions', () => {
    const random = seededRandom(1);
    const count = 100_000;
    const mean = (draw) => Array.from({ length: count }, draw).reduce((a, b) => a + b) / count;
    expect(mean(() => random.uniform())).toBeCloseTo(0.5, 2);
    expect(mean(() => random.normal())).toBeCloseTo(0, 1);
    expect(mean(() => random.normal() ** 2)).toBeCloseTo(1, 1);
    expect(new Set(Array.from({ length: 99 }, () => random.integer(3)))).toEqual(
      new Set([0, 1, 2]),
    );
  });
});
