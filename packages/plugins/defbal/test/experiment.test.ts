import { expect, test } from 'vitest';
import { correlatedLasso, sweeps, tuned } from '../../../../test/reproduce/defbal/experiment.mjs';

const problem = correlatedLasso(400, 100, 0.9);
const admm = tuned(problem, { preset: 'admm' });

test('with a penalty ten times too large, DEFBAL needs under half the sweeps of ADMM', () => {
  const count = (preset) => sweeps(problem, { preset }, 10 * admm.penalty);
  expect(count('defbal')).toBeLessThan(count('admm') / 2);
  expect(count('defbal')).toBeLessThan(count('alm-altmin') / 2);
});

test('defbal-auto, untuned, is within twice the sweeps of tuned ADMM', () => {
  expect(sweeps(problem, { preset: 'defbal-auto' })).toBeLessThan(2 * admm.count);
});
