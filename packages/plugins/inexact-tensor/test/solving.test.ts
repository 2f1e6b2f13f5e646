import {
  box,
  createProblem,
  createSolver,
  explain,
  powerSum,
  quadratic,
  seededRandom,
  squaredNorm,
} from 'proxloop';
import { expect, test } from 'vitest';
import {
  binaryData,
  meanLogistic,
  workTo,
} from '../../../../test/reproduce/inexact-tensor/problems.mjs';
import { bowl, listen } from '../../../../test/support.js';
import { apart, CASES, ORDERS, planted } from './support.js';

const PRESETS = [
  'monotone-inexact-tensor-1',
  'monotone-inexact-tensor-2',
  'accelerated-inexact-tensor',
];
const productsAlone = ({ value, gradient, hessian }) => ({ value, gradient, hessian });

function expectSolved(config, { problem, solution }) {
  const result = createSolver(config).solve(problem, { tolerance: 1e-6 });
  expect(result.status, JSON.stringify(config)).toBe('solved');
  expect(apart(result.x, solution)).toBeLessThan(1e-4);
}

test.for(CASES)(
  'order $order with lambda $lambda needs only Hessian products, and no constant',
  ({ order, lambda }) => {
    for (const preset of PRESETS) {
      expectSolved({ preset, outer: { order } }, planted(lambda, productsAlone));
    }
  },
);

test.for(ORDERS)('at order %d, other inner solvers and norms fit by configuration', (order) => {
  const outer = { use: 'monotone-inexact-tensor-2', order };
  const metric = { use: 'diagonal', weights: [0.5, 2, 1, 3] };
  expectSolved({ outer, inner: 'newton' }, planted(0));
  expectSolved({ outer, inner: 'chambolle-dossal' }, planted(0.3));
  expectSolved({ outer, metric }, planted(0));
  expectSolved({ outer, metric }, planted(0.3));
});

test('the accelerated method runs three levels deep', () => {
  const solver = createSolver({ preset: 'accelerated-inexact-tensor' });
  const steps = listen(solver, 'inner');
  solver.solve(planted(0).problem, { maxIterations: 2 });
  const levels = new Set(steps.map(({ depth, method }) => `${depth} ${method}`));
  expect([...levels].sort()).toEqual(['1 monotone-inexact-tensor-2', '2 cubic-fgm-restart']);
});

test('the adaptive rule is refused where progress can be negative, and unproved parts are flagged', () => {
  for (const outer of ['inexact-tensor-averaging', 'accelerated-inexact-tensor']) {
    expect(() => createSolver({ outer, criterion: 'adaptive-progress' })).toThrow(
      /needs lastProgress/,
    );
  }
  const caveats = (slots) =>
    explain({ outer: 'monotone-inexact-tensor-1', ...slots }).caveats.join();
  expect(caveats({})).toBe('');
  expect(caveats({ criterion: 'adaptive-progress' })).toMatch(/null step/);
  expect(caveats({ criterion: 'constant' })).toMatch(/shrink/);
  expect(caveats({ stepSize: { regularization: 'constant' } })).toMatch(/above the function/);
});

test.for(PRESETS)('%s names a missing Hessian and a start outside the domain', (preset) => {
  const solver = createSolver({ preset });
  expect(() => solver.solve(createProblem({ terms: [bowl([1, 2])] }))).toThrow(/no Hessian/);
  const fenced = { ...squaredNorm(), value: ([x]) => (x < 1 ? Infinity : (x * x) / 2) };
  expect(() => solver.solve(createProblem({ terms: [fenced], dimension: 1 }))).toThrow(
    /start.*domain/,
  );
  const boxed = solver.solve(
    createProblem({ terms: [squaredNorm(), box({ lower: 1, upper: 2 })], dimension: 2 }),
  );
  expect([boxed.status, ...boxed.x]).toEqual(['solved', 1, 1]);
});

test.for(ORDERS)('at order %d a tolerance below rounding ends the run by itself', (order) => {
  const { problem, solution } = planted(0.3);
  const solver = createSolver({ outer: { use: 'monotone-inexact-tensor-2', order } });
  const result = solver.solve(problem, { tolerance: 1e-30, maxIterations: 3000 });
  expect(result.status).toBe('stalled');
  expect(apart(result.x, solution)).toBeLessThan(1e-12);
});

test('the adaptive rule takes about the steps of a tight one, with under half the products', () => {
  const known = meanLogistic(binaryData(300, 20));
  const [adaptive, tight] = ['adaptive-progress', 'constant'].map((criterion) =>
    workTo(1e-8, { outer: 'monotone-inexact-tensor-2', criterion }, known),
  );
  expect(adaptive.iterations).toBeLessThanOrEqual(tight.iterations + 2);
  expect(adaptive.hessian).toBeLessThan(tight.hessian / 2);
});

test.for(ORDERS)('at order %d, values that round badly do not stop the descent', (order) => {
  const random = seededRandom(1);
  const rows = Array.from({ length: 30 }, () => Array.from({ length: 8 }, () => random.normal()));
  const offset = rows.map(([a, b]) => 100 * (a + b) + random.normal());
  // The residuals of the first cancel, and so do the terms of the second, whose minimum is 0.
  const terms = [
    { function: powerSum(4), operator: rows, offset },
    quadratic({
      P: [
        [1, 0],
        [0, 10],
      ],
      q: [-1000, -10_000],
      constant: 5.5e6,
    }),
  ];
  const solver = createSolver({ outer: { use: 'monotone-inexact-tensor-2', order } });
  for (const term of terms) {
    const tolerance = { absolute: 1e-8, relative: 0 };
    expect(solver.solve(createProblem({ terms: [term] }), { tolerance }).status).toBe('solved');
  }
});
