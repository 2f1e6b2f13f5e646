// The experiments of Doikov and Nesterov, "Inexact tensor methods with dynamic accuracies". The paper
// gives plots and no numbers, so each table stands under the claim that it tests.
import { createSolver } from 'proxloop';
import {
  binaryData,
  chain,
  meanLogistic,
  publicData,
  softMaximum,
  workTo,
} from './inexact-tensor/problems.mjs';

const RULES = {
  'constant 1e-2': { use: 'constant', gap: 1e-2 },
  'constant 1e-12': { use: 'constant', gap: 1e-12 },
  '1/k^3': { use: 'power' },
  adaptive: { use: 'adaptive-progress' },
  'adaptive, c = 1': { use: 'adaptive-progress', share: 1 },
  'adaptive 1.5': { use: 'adaptive-progress', share: 1, exponent: 1.5 },
};
const UNIT_WEIGHT = { regularization: { use: 'constant', value: 1 } };

function compareRules(known, stepSize) {
  const cells = Object.entries(RULES).map(([name, criterion]) => {
    const work = workTo(
      1e-8,
      { outer: 'monotone-inexact-tensor-2', criterion, stepSize },
      known,
      200,
    );
    return [name, work.iterations < Infinity ? `${work.iterations} / ${work.hessian}` : 'over 200'];
  });
  return Object.fromEntries(cells);
}

function chainGaps(config) {
  const solve = (maxIterations) =>
    createSolver(config).solve(chain(40).problem, { maxIterations, tolerance: 1e-14 });
  return [40, 80].map((steps) => solve(steps).objective.toExponential(0)).join(', ');
}

export function run() {
  console.log(
    'Paper: the adaptive rules are good throughout; a tight constant wastes products, and a loose one stalls.',
  );
  console.log('Ours, iterations / Hessian products to a gap of 1e-8:');
  const rows = { 'logistic, synthetic': compareRules(meanLogistic(binaryData(1000, 40))) };
  for (const name of ['mushrooms', 'w8a']) {
    const data = publicData(`${name}.gz`);
    if (data) {
      rows[`logistic, ${name}`] = compareRules(meanLogistic(data));
    } else {
      console.log(`Set PROXLOOP_DATA to run ${name}.`);
    }
  }
  rows['log-sum-exp, n = 100, mu = 0.25'] = compareRules(
    softMaximum({ size: 100, smoothing: 0.25 }),
    UNIT_WEIGHT,
  );
  console.table(rows);

  console.log(
    'Paper: on the chain, rates are sublinear while k < n, and the line search gains much.',
  );
  console.log('Ours, n = 40, the gap after 40 and 80 steps:');
  const plain = [
    'monotone-inexact-tensor-1',
    'monotone-inexact-tensor-2',
    'inexact-tensor-averaging',
  ];
  console.table({
    ...Object.fromEntries(
      plain.map((outer) => [
        outer,
        { 'H = 1': chainGaps({ outer, stepSize: UNIT_WEIGHT }), search: chainGaps({ outer }) },
      ]),
    ),
    'accelerated, L = 1': {
      'H = 2L': chainGaps({ outer: { use: 'accelerated-inexact-tensor', lipschitz: 1 } }),
    },
    'accelerated, true L': { 'H = 2L': chainGaps({ outer: 'accelerated-inexact-tensor' }) },
  });
}
