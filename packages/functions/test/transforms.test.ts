import { haarTransform, sampledFourier } from '@proxloop/functions';
import { seededRandom } from '@proxloop/linalg';
import { expect, test } from 'vitest';
import { dot, largest, minus } from '../../../test/support.js';

const random = seededRandom(3);
const draw = (length) => Float64Array.from({ length }, () => random.normal());
const shapes = [
  { height: 1, width: 1, channels: 1 },
  { height: 8, width: 4, channels: 1 },
  { height: 5, width: 12, channels: 2 },
  { height: 1, width: 7, channels: 3 },
];

function product(operator, x, transpose = false) {
  const out = new Float64Array(transpose ? operator.columns : operator.rows).fill(NaN);
  operator[transpose ? 'applyTranspose' : 'apply'](x, out);
  return out;
}

test.for(shapes)('Fourier samples are the defining sums on $height by $width', (shape) => {
  const { height, width, channels } = shape;
  const pixels = [...Array(height * width).keys()];
  const frequencies = pixels.filter((pixel) => pixel % 3 !== 1).reverse();
  const operator = sampledFourier(shape, frequencies);
  const x = draw(operator.columns);
  const cycles = (frequency, pixel) =>
    (Math.floor(frequency / width) * Math.floor(pixel / width)) / height +
    ((frequency % width) * (pixel % width)) / width;
  const sum = (frequency, channel, wave) =>
    dot(
      pixels.map((pixel) => wave(-2 * Math.PI * cycles(frequency, pixel))),
      pixels.map((pixel) => x[pixel * channels + channel] / Math.sqrt(pixels.length)),
    );
  const expected = frequencies.flatMap((frequency) =>
    [...Array(channels).keys()].flatMap((channel) =>
      [Math.cos, Math.sin].map((wave) => sum(frequency, channel, wave)),
    ),
  );
  expect(largest(minus(product(operator, x), expected))).toBeLessThan(1e-12);
  const y = draw(operator.rows);
  expect(dot(product(operator, y, true), x)).toBeCloseTo(dot(y, expected), 11);
});

test.for([
  [[0, 4], /frequencies\[1\].*from 0 to 3, got 4/],
  [[0.5], /whole number/],
  [[2, 2], /got 2 again/],
])('the frequencies %j are refused', ([frequencies, message]) => {
  expect(() => sampledFourier({ height: 2, width: 2 }, frequencies)).toThrow(message);
});

test('two Haar levels of a line are its sums and differences', () => {
  const operator = haarTransform({ height: 1, width: 4 }, 2);
  const expected = [6, -2, -Math.SQRT2, 4 * Math.SQRT2];
  expect(largest(minus(product(operator, [1, 3, 8, 0]), expected))).toBeLessThan(1e-14);
  const flat = product(haarTransform({ height: 4, width: 4 }, 9), Array(16).fill(1));
  expect(largest(minus(flat, [4, ...Array(15).fill(0)]))).toBeLessThan(1e-14);
});

test.for(shapes)('the Haar transform is orthogonal on $height by $width', (shape) => {
  const operator = haarTransform(shape, 3);
  const x = draw(operator.columns);
  const coefficients = product(operator, x);
  expect(dot(coefficients, coefficients)).toBeCloseTo(dot(x, x), 11);
  expect(largest(minus(product(operator, coefficients, true), x))).toBeLessThan(1e-13);
});
