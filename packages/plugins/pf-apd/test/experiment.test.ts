import { expect, test } from 'vitest';
import { qsdp, recovery, solveTo } from '../../../../test/reproduce/pf-apd/instances.mjs';

test("the first row of Table 6.1 takes the paper's 2,100 gradients, within a factor of 2", () => {
  const result = solveTo(1e-6, { preset: 'pf-apd-practical' }, qsdp({ lower: 1e2, upper: 1e4 }));
  expect(result.status).toBe('solved');
  expect(result.evaluations.gradient).toBeGreaterThan(2100 / 2);
  expect(result.evaluations.gradient).toBeLessThan(2100 * 2);
});

test("sparse recovery reaches the paper's accuracy from its distant start", () => {
  const instance = recovery({ rows: 120, columns: 40 });
  const { status, x } = solveTo(1e-10, { preset: 'pf-apd-practical' }, instance);
  expect(status).toBe('solved');
  // The signal lies in [0, 1], and the start is 40.
  expect(Math.max(...x.map(Math.abs))).toBeLessThan(2);
});
