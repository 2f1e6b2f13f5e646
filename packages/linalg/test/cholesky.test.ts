import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Cholesky, seededRandom } from '../src/index.js';
import { expectClose, flat, onBothBackends, randomMatrix, randomVector, times } from './support.js';

onBothBackends('Cholesky', () => {
  it.each([1, 2, 3, 7, 16, 17, 50, 131, 270])(
    'solves, inverts and is reused at size %i',
    (size) => {
      const random = seededRandom(size);
      const cholesky = new Cholesky(size);
      for (const shift of [size, 2 * size]) {
        const factor = randomMatrix(random, size, size);
        const matrix = factor.mmul(factor.transpose());
        const shifted = Matrix.eye(size, size, shift).add(matrix);
        const values = flat(matrix);
        expect(cholesky.factor(values, shift)).toBe(true);
        expectClose(values, flat(matrix), 0);

        const inverse = new Float64Array(size * size);
        cholesky.inverse(inverse);
        const product = shifted.mmul(Matrix.from1DArray(size, size, inverse));
        expectClose(flat(product), flat(Matrix.eye(size)));

        const solution = randomVector(random, size);
        const rightSide = times(shifted, solution);
        cholesky.solve(rightSide, rightSide);
        expectClose(rightSide, solution);

        const diagonal = new CholeskyDecomposition(shifted).lowerTriangularMatrix.diag();
        const logDeterminant = diagonal.reduce((sum, entry) => sum + 2 * Math.log(entry), 0);
        expectClose([cholesky.logDeterminant()], [logDeterminant]);
      }
    },
  );

  it.each([2, 1, NaN, Infinity])(
    'rejects an identity with %f in its corners, then recovers',
    (corner) => {
      const size = 41;
      const values = flat(Matrix.eye(size));
      const cholesky = new Cholesky(size);
      values[size - 1] = corner;
      values[size * (size - 1)] = corner;
      expect(cholesky.factor(values)).toBe(false);
      expect(() => cholesky.logDeterminant()).toThrow('no Cholesky factor');
      expect(cholesky.factor(flat(Matrix.eye(size)), 1)).toBe(true);
      expect(cholesky.logDeterminant()).toBeCloseTo(size * Math.LN2, 12);
    },
  );

  it('gives the empty matrix a determinant of 1', () => {
    const cholesky = new Cholesky(0);
    expect(cholesky.factor(new Float64Array(0))).toBe(true);
    expect(cholesky.logDeterminant()).toBe(0);
  });
});
