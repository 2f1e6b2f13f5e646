import { crc32, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { detectFormat, readPng, readProblem, writePng, writeProblem } from '../src/index.js';

const word = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
function chunk(type, content) {
  const body = Buffer.from([...Buffer.from(type), ...content]);
  return [...word(content.length), ...body, ...word(crc32(body))];
}

/** The pass of each pixel in a block of 8 by 8, as the standard draws it. */
const ADAM7 = '16462646 77777777 56565656 77777777 36463646 77777777 56565656 77777777'.split(' ');

/** A file written straight from the standard. `rows` holds each pixel's samples. */
function pngOf(rows, { type, depth, interlaced = false, chunks = [], height = rows.length }) {
  const lineOf = (pixels) => {
    const bits = pixels.flat().map((sample) => sample.toString(2).padStart(depth, '0'));
    return [
      0,
      ...bits
        .join('')
        .match(/.{1,8}/g)
        .map((byte) => parseInt(byte.padEnd(8, '0'), 2)),
    ];
  };
  const passes = interlaced
    ? [...'1234567'].flatMap((pass) =>
        rows.map((row, i) => row.filter((_, j) => ADAM7[i % 8][j % 8] === pass)),
      )
    : rows;
  const lines = passes.filter((pixels) => pixels.length > 0).flatMap(lineOf);
  return Buffer.from([
    ...[0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a],
    ...chunk('IHDR', [...word(rows[0].length), ...word(height), depth, type, 0, 0, +interlaced]),
    ...chunks.flat(),
    ...chunk('IDAT', deflateSync(Buffer.from(lines))),
    ...chunk('IEND', []),
  ]);
}

const patterned = (samples, depth, height = 10, width = 11) =>
  Array.from({ length: height }, (_, i) =>
    Array.from({ length: width }, (__, j) =>
      Array.from(
        { length: samples },
        (___, k) => (7919 * i + 331 * j + i * j + 97 * k) % 2 ** depth,
      ),
    ),
  );

describe.for([false, true])('interlaced: %s', (interlaced) => {
  const kinds = [
    ...[1, 2, 4, 8, 16].map((depth) => [0, 1, depth]),
    ...[8, 16].flatMap((depth) => [
      [2, 3, depth],
      [4, 2, depth],
      [6, 4, depth],
    ]),
  ];
  test.for(kinds)('colour type %i, with %i samples of %i bits', ([type, samples, depth]) => {
    for (const rows of [patterned(samples, depth), patterned(samples, depth, 3, 1)]) {
      const { picture, alpha } = readPng(pngOf(rows, { type, depth, interlaced }));
      const pixels = rows.flat().map((pixel) => pixel.map((sample) => sample / (2 ** depth - 1)));
      const channels = samples < 3 ? 1 : 3;
      expect(picture).toMatchObject({ height: rows.length, width: rows[0].length, channels });
      expect([...picture.values]).toEqual(pixels.flatMap((pixel) => pixel.slice(0, channels)));
      expect(alpha && [...alpha]).toEqual(
        type < 4 ? undefined : pixels.map((pixel) => pixel.at(-1)),
      );
    }
  });

  test.for([1, 2, 4, 8])('a palette of %i bits, partly transparent', (depth) => {
    const rows = patterned(1, depth);
    const palette = Array.from({ length: 2 ** depth }, (_, k) => [k, 255 - k, 51]);
    const chunks = [chunk('PLTE', palette.flat()), chunk('tRNS', [0])];
    const { picture, alpha } = readPng(pngOf(rows, { type: 3, depth, interlaced, chunks }));
    const entries = rows.flat(2);
    expect([...picture.values]).toEqual(entries.flatMap((k) => palette[k].map((c) => c / 255)));
    expect([...alpha]).toEqual(entries.map((k) => Number(k > 0)));
  });
});

test('a palette of greys is grey, and a key colour is transparent', () => {
  const chunks = [chunk('PLTE', [0, 0, 0, 51, 51, 51])];
  const { picture } = readPng(pngOf([[[1], [0]]], { type: 3, depth: 1, chunks }));
  expect([...picture.values]).toEqual([0.2, 0]);
  const keyed = { type: 2, depth: 8, chunks: [chunk('tRNS', [0, 1, 0, 2, 0, 3])] };
  expect([
    ...readPng(
      pngOf(
        [
          [
            [1, 2, 3],
            [1, 2, 4],
          ],
        ],
        keyed,
      ),
    ).alpha,
  ]).toEqual([0, 1]);
});

test.for([8, 16])('what is written in %i bits reads back, and is clipped', (depth) => {
  const { picture, alpha } = readPng(pngOf(patterned(4, depth), { type: 6, depth }));
  expect(readPng(writePng(picture, { depth, alpha }))).toMatchObject({ picture, alpha, depth });
  expect([...readPng(writePng([[-1, 2]], { depth })).picture.values]).toEqual([0, 1]);
});

const grey = pngOf(patterned(1, 8), { type: 0, depth: 8 });

test('a picture is a problem, gzipped or not, and survives a problem file', () => {
  expect(detectFormat(gzipSync(grey))).toBe('png');
  const loaded = readProblem(gzipSync(grey));
  expect(loaded.model).toBe('tvDenoise');
  expect([...readProblem(writeProblem(loaded)).data.image.values]).toEqual([
    ...loaded.data.image.values,
  ]);
  expect(readProblem(grey, { model: 'poissonDeblur' }).data.peak).toBe(255);
  expect(() => readProblem(grey, { model: 'lasso' })).toThrow(/is a picture/);
});

test.for([
  [grey.subarray(0, 60), /ends too soon/],
  [grey.map((byte, k) => (k === 50 ? byte ^ 1 : byte)), /checksum/],
  [pngOf(patterned(1, 8), { type: 0, depth: 8, height: 12 }), /does not match the size/],
  [pngOf(patterned(1, 8), { type: 0, depth: 8, height: 2 }), /damaged/],
  [pngOf([[[0]]], { type: 0, depth: 8, height: 2 ** 30 }), /past the limit/],
  [pngOf([[[1]]], { type: 3, depth: 8, chunks: [chunk('PLTE', [0, 0, 0])] }), /palette lacks/],
  [Buffer.from('1,2'), /not a PNG/],
])('a bad file is refused by its cause: %#', ([bytes, message]) => {
  expect(() => readPng(bytes)).toThrow(message);
});
