import assert from 'node:assert/strict';
import { test } from 'node:test';
import { builtInPlugins, createSolver, lasso } from 'proxloop';
import { checkPlugin, formatReport } from 'proxloop/testkit';
import demo from '../src/index.js';

test('every part and preset passes the testkit', () => {
  const report = checkPlugin(demo, { plugins: builtInPlugins });
  assert.ok(report.passed, formatReport(report));
});

test('with X = 2 and y = 3, the lasso has the answer (6 - lambda) / 4', () => {
  const solver = createSolver({ preset: 'demo' }, { plugins: [demo] });
  const result = solver.solve(lasso({ X: [[2]], y: [3], lambda: 1 }), { tolerance: 1e-10 });
  assert.equal(result.status, 'solved');
  assert.ok(Math.abs(result.x[0] - 1.25) < 1e-6);
});
