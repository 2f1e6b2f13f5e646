import { createSolver, models } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { hasData, regressions } from './data.js';

describe.skipIf(!hasData)('the LIBSVM regressions', () => {
  const small = regressions('libsvm').filter(({ file }) => /^(heart|housing|a1a|colon)/.test(file));

  test.each([
    ['defbal-auto', 'lasso', 8],
    [undefined, 'lasso', 8],
    [undefined, 'logistic', 3],
  ])('the preset %s reaches every %s objective to 1e-6', (preset, model, count) => {
    const cases = small.filter((entry) => entry.model === model);
    expect(cases).toHaveLength(count);
    for (const { file, load, lambda, objective } of cases) {
      const { X, y } = load();
      const result = createSolver({ preset }).solve(models[model].build({ X, y, lambda }));
      expect(result.status, file).toBe('solved');
      expect(Math.abs(result.objective / objective - 1), file).toBeLessThan(1e-6);
    }
  });
});
