import {
  l1Norm,
  laplaceSmoothPart,
  nuclearNorm,
  semidefiniteCone,
  spectralMcpSmoothPart,
  spectraplex,
} from 'proxloop';
import { checkFunction, formatReport } from 'proxloop/testkit';
import { expect, test } from 'vitest';
import { largest, minus } from '../../../test/support.js';

/** The symmetric matrix with these eigenvalues along (0.6, 0.8) and (-0.8, 0.6). */
const turned = (first, second) => {
  const beside = 0.48 * (first - second);
  return Float64Array.of(
    0.36 * first + 0.64 * second,
    beside,
    beside,
    0.64 * first + 0.36 * second,
  );
};

function prox(subject, x, step = 1) {
  const out = new Float64Array(x.length);
  subject.prox(x, step, out);
  return out;
}

const square = { rows: 2, columns: 2, weight: 2 };

test.each([
  ['the cone', semidefiniteCone(3)],
  ['the spectraplex', spectraplex(3)],
  ['the spectraplex of one entry', spectraplex(1)],
  ['a wide nuclear norm', nuclearNorm({ rows: 2, columns: 4, weight: 0.7 })],
  ['a tall nuclear norm', nuclearNorm({ rows: 4, columns: 3 })],
  ['the spectral MCP', spectralMcpSmoothPart({ rows: 3, columns: 4, weight: 2, width: 0.8 })],
  ['the Laplace penalty', laplaceSmoothPart({ weight: 2, width: 0.5 })],
])('%s passes the testkit', (_, subject) => {
  const report = checkFunction(subject);
  expect(report.passed, formatReport(report)).toBe(true);
});

test.each([
  ['the cone', semidefiniteCone(2), turned(3, -1), turned(3, 0)],
  ['the spectraplex', spectraplex(2), turned(1.2, 0.6), turned(0.8, 0.2)],
  ['the spectraplex, from afar', spectraplex(2), turned(1e18, -1e18), turned(1, 0)],
  ['the cone, from a skew matrix', semidefiniteCone(2), Float64Array.of(1, 5, -5, 1), turned(1, 1)],
  ['the nuclear norm', nuclearNorm(square), turned(-5, 1), turned(-3, 0)],
])('the prox of %s acts on the spectrum', (_, subject, from, to) => {
  expect(largest(minus(prox(subject, from), to))).toBeLessThan(1e-14);
});

test('a set holds only its own matrices', () => {
  const skew = Float64Array.of(0.5, 0.1, -0.1, 0.5);
  const values = (set) => [turned(1, 0), turned(2, 1), turned(1.001, -0.001), skew].map(set.value);
  expect(values(semidefiniteCone(2))).toEqual([0, 0, Infinity, Infinity]);
  expect(values(spectraplex(2))).toEqual([0, Infinity, Infinity, Infinity]);
});

test('a point that changes after the prox gets its own value', () => {
  const norm = nuclearNorm(square);
  const point = prox(norm, turned(5, 3));
  expect(norm.value(point)).toBeCloseTo(8, 12);
  point.set(turned(1, -1));
  expect(norm.value(point)).toBeCloseTo(4, 12);
});

test('each smooth part and its norm add up to the penalty', () => {
  const x = turned(-0.5, 7);
  const mcp = spectralMcpSmoothPart({ ...square, width: 1.5 }).value(x);
  expect(mcp + nuclearNorm(square).value(x)).toBeCloseTo(2 * 0.5 - 0.25 / 3 + 3, 12);
  const w = Float64Array.of(0, -0.5, 2);
  const laplace = laplaceSmoothPart({ weight: 3, width: 0.5 }).value(w);
  expect(laplace + l1Norm(6).value(w)).toBeCloseTo(3 * (2 - Math.exp(-1) - Math.exp(-4)), 12);
});

test.each([semidefiniteCone(2), spectraplex(2), nuclearNorm(square)])(
  'the $name names an entry that is NaN',
  (subject) => {
    const matrix = Float64Array.of(1, 0, NaN, 1);
    expect(() => prox(subject, matrix)).toThrow(/\[1\]\[0\].*NaN/);
    expect(() => subject.value(matrix)).toThrow(/\[1\]\[0\].*NaN/);
  },
);

test('bad arguments are named', () => {
  expect(() => spectraplex(0)).toThrow(/size/);
  expect(() => nuclearNorm({ rows: 2, columns: 1.5 })).toThrow(/columns/);
  expect(() => laplaceSmoothPart({ width: 0 })).toThrow(/width/);
});
