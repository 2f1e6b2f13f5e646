import { Matrix } from 'ml-matrix';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { backend, DenseMatrix, setBackend } from '../src/index.js';

/** Runs the tests that `define` declares once on each back end. */
export function onBothBackends(title, define) {
  describe.each(['simd', 'javascript'])(`${title} (%s)`, (name) => {
    beforeAll(() => {
      setBackend(name === 'simd' ? 'auto' : 'javascript');
      expect(backend()).toBe(name);
    });
    afterAll(() => setBackend('auto'));
    define();
  });
}

export function randomVector(random, length) {
  return Float64Array.from({ length }, () => random.normal());
}

/** An ml-matrix Matrix in which about `density` of the entries are nonzero. */
export function randomMatrix(random, rows, columns, density = 1) {
  const entry = () => (random.uniform() < density ? random.normal() : 0);
  return Matrix.from1DArray(rows, columns, Array.from({ length: rows * columns }, entry));
}

export function flat(matrix) {
  return Float64Array.from(matrix.to1DArray());
}

export function dense(matrix) {
  return new DenseMatrix(matrix.rows, matrix.columns, flat(matrix));
}

export function reference({ rows, columns, values }) {
  return Matrix.from1DArray(rows, columns, values);
}

export function times(matrix, vector) {
  return flat(matrix.mmul(Matrix.from1DArray(vector.length, 1, vector)));
}

export function matrixFree(matrix) {
  return {
    rows: matrix.rows,
    columns: matrix.columns,
    apply: (x, out) => out.set(times(matrix, x)),
    applyTranspose: (y, out) => out.set(times(matrix.transpose(), y)),
  };
}

/** The tolerance is relative to the largest expected entry. NaN always fails. */
export function expectClose(actual, expected, tolerance = 1e-13) {
  expect(actual.length).toBe(expected.length);
  let error = 0;
  let size = 0;
  for (let index = 0; index < expected.length; index++) {
    error = Math.max(error, Math.abs(actual[index] - expected[index]));
    size = Math.max(size, Math.abs(expected[index]));
  }
  expect(error).toBeLessThanOrEqual(tolerance * size);
}
