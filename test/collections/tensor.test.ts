import { createSolver, logistic } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { meanLogistic, workTo } from '../reproduce/inexact-tensor/problems.mjs';
import { hasData, loadLibsvm, regressions } from './data.js';

describe.skipIf(!hasData)('tensor methods on the LIBSVM sets', () => {
  test.each(['mushrooms.gz', 'w8a.gz'])(
    "the adaptive rule reaches Newton's optimum on %s",
    (file) => {
      const work = workTo(
        1e-8,
        { preset: 'monotone-inexact-tensor-2' },
        meanLogistic(loadLibsvm(file)),
      );
      expect(work.iterations).toBeLessThan(30);
    },
  );

  test.each([
    ['monotone-inexact-tensor-2', 2],
    ['monotone-inexact-tensor-2', 3],
    ['har-sliding', 2],
  ])('%s of order %d reaches the l1 references', (preset, order) => {
    const cases = regressions('libsvm').filter(
      ({ file, model }) => model === 'logistic' && /^(heart|a1a)/.test(file),
    );
    expect(cases.length).toBeGreaterThan(0);
    for (const { load, lambda, objective } of cases) {
      const { X, y } = load();
      const result = createSolver({ preset, outer: { order } }).solve(logistic({ X, y, lambda }));
      expect(result.status).toBe('solved');
      expect(Math.abs(result.objective / objective - 1)).toBeLessThan(1e-6);
    }
  });
});
