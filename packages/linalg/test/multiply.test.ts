import { Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Arena, DenseMatrix, gemm, multiply, seededRandom } from '../src/index.js';
import { denseKernels, packBytes } from '../src/dense/kernels.js';
import { dense, expectClose, flat, onBothBackends, randomMatrix, randomVector } from './support.js';

const SHAPES = [
  [0, 3, 2],
  [3, 0, 2],
  [3, 2, 0],
  [1, 1, 1],
  [4, 4, 4],
  [5, 7, 3],
  [101, 9, 259],
  [6, 517, 11],
  [1030, 5, 6],
  [3, 1027, 300],
];

onBothBackends('matrix products', () => {
  it.each(SHAPES)(
    'match ml-matrix at %i by %i by %i, however transposed',
    (rows, columns, inner) => {
      const random = seededRandom(1);
      const left = randomMatrix(random, rows, inner);
      const right = randomMatrix(random, inner, columns);
      const expected = flat(left.mmul(right));
      for (const transposeLeft of [false, true]) {
        for (const transposeRight of [false, true]) {
          const product = multiply(
            dense(transposeLeft ? left.transpose() : left),
            dense(transposeRight ? right.transpose() : right),
            { transposeLeft, transposeRight },
          );
          expect([product.rows, product.columns]).toEqual([rows, columns]);
          expectClose(product.values, expected);
        }
      }
    },
  );

  it.each(SHAPES)('scale, weight and accumulate at %i by %i by %i', (rows, columns, inner) => {
    const random = seededRandom(2);
    const left = randomMatrix(random, rows, inner);
    const right = randomMatrix(random, inner, columns);
    const start = randomMatrix(random, rows, columns);
    const weights = flat(randomMatrix(random, 1, inner, 0.9));
    const product = left
      .mmul(Matrix.diag(Array.from(weights)))
      .mmul(right)
      .mul(-2);
    const options = { rows, columns, inner, weights, alpha: -2 };
    const out = flat(start);
    gemm(flat(left), flat(right), out, { ...options, accumulate: true });
    expectClose(out, flat(start.add(product)));
    gemm(flat(left), flat(right), out.fill(NaN), options);
    expectClose(out, flat(product));
  });

  it.each([7, 1031])('fill both triangles of a symmetric result of size %i', (size) => {
    const factor = randomMatrix(seededRandom(3), size, 3);
    const out = new Float64Array(size * size).fill(NaN);
    const shape = { rows: size, columns: size, inner: 3 };
    gemm(flat(factor), flat(factor), out, { ...shape, transposeRight: true, symmetric: true });
    expectClose(out, flat(factor.mmul(factor.transpose())));
  });

  it.each([
    [13, 6, 6, 1],
    [13, 6, 1, 13],
    [203, 110, 1, 205],
    [110, 203, 203, 1],
    [9, 9, 2, 20],
  ])(
    'write one triangle only of %i by %i, with strides %i and %i',
    (rows, columns, down, along) => {
      const inner = 5;
      const random = seededRandom(4);
      const left = randomMatrix(random, rows, inner);
      const right = randomMatrix(random, inner, columns);
      const product = left.mmul(right);
      const arena = new Arena(2 ** 21);
      const a = arena.doubles(rows * inner);
      const b = arena.doubles(inner * columns);
      const c = arena.doubles(rows * down + columns * along);
      const [packA, packB] = packBytes(Math.max(rows, columns)).map((bytes) =>
        arena.reserve(bytes),
      );
      a.set(flat(left));
      b.set(flat(right));
      for (const [mode, sign] of [
        [2, 1],
        [4, -1],
      ]) {
        const expected = randomVector(random, c.length);
        c.set(expected);
        for (let row = 0; row < rows; row++) {
          for (let column = 0; column < columns; column++) {
            if (sign * (row - column) >= 0) {
              expected[row * down + column * along] = product.get(row, column);
            }
          }
        }
        // prettier-ignore
        denseKernels(arena).gemm(
        rows, columns, inner, 1,
        a.byteOffset, inner, 1,
        b.byteOffset, columns, 1,
        c.byteOffset, down, along,
        mode, 0, packA, packB,
      );
        expectClose(c, expected);
      }
    },
  );

  it('refuse shapes that do not fit, and a result that is a factor', () => {
    const square = new Float64Array(4);
    const shape = { rows: 2, columns: 2, inner: 2 };
    expect(() => multiply(new DenseMatrix(2, 3), new DenseMatrix(2, 3))).toThrow('2 by 3 with 2');
    expect(() => gemm(square, square, new Float64Array(3), shape)).toThrow('out: expected 4');
    expect(() => gemm(square, square, square, shape)).toThrow('one of the factors');
  });
});
