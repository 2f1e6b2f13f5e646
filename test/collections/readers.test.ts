import { readFileSync } from 'node:fs';
import { detectFormat } from '@proxloop/io';
import { describe, expect, it } from 'vitest';
import { dataPath, hasData, infeasiblePrograms, programs, regressions } from './data.js';

const sizeOf = (matrix) => [...matrix.shape, matrix.values.length];
const formatOf = (collection, file) => detectFormat(readFileSync(dataPath(collection, file)));

describe.skipIf(!hasData)('the readers, on the public collections', () => {
  it.each(['maros-meszaros', 'netlib'] as const)('find the published sizes in %s', (collection) => {
    expect(programs(collection).length).toBeGreaterThan(0);
    for (const { file, rows, columns, nonzeros, load } of programs(collection)) {
      expect(sizeOf(load().data.A), file).toEqual([rows, columns, nonzeros]);
      expect(formatOf(collection, file), file).toBe('mps');
    }
  });

  it('read every infeasible Netlib program', () => {
    expect(infeasiblePrograms().length).toBeGreaterThan(0);
    for (const { file, load } of infeasiblePrograms()) {
      expect(load().data.A.values.length, file).toBeGreaterThan(0);
    }
  });

  it.each([
    ['libsvm', 'libsvm'],
    ['csv', 'table'],
  ] as const)("find the sizes and the largest entry of X'y in %s", (collection, format) => {
    const lassos = regressions(collection).filter(({ model }) => model === 'lasso');
    const files = new Map(lassos.map((entry) => [entry.file, entry]));
    expect(files.size).toBeGreaterThan(0);
    for (const { file, rows, columns, nonzeros, lambda, lambdaRatio, load } of files.values()) {
      const { X, y } = load();
      const correlations = new Float64Array(columns);
      X.values.forEach((value, k) => (correlations[X.columns[k]] += value * y[X.rows[k]]));
      const largest = Math.max(...correlations.map(Math.abs));
      expect(sizeOf(X), file).toEqual([rows, columns, nonzeros]);
      expect((lambdaRatio * largest) / lambda, file).toBeCloseTo(1, 10);
      expect(formatOf(collection, file), file).toBe(format);
    }
  });
});
