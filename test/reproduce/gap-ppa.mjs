// Zhu's paper has no experiments, so this prints its bounds beside what runs achieve.
import { createProblem, createSolver, elqp } from 'proxloop';
import {
  METHODS,
  pathOf,
  PENALTY,
  plantedDeviations,
  randomElqp,
  rateBound,
  singularQuadratic,
  withPenalty,
  worstRatio,
} from './gap-ppa/experiments.mjs';

const rounded = (value) => Number(value.toPrecision(3));
const span = (values) => `${Math.min(...values)} to ${Math.max(...values)}`;
const table = (entries) => console.table(Object.fromEntries(entries));

function rates() {
  const instances = [1, 2, 3].map(singularQuadratic);
  const row = (config, bound) => {
    const paths = instances.map((instance) => pathOf(config, instance));
    const worst = Math.max(...paths.map((path) => worstRatio(path, instances[0].valueAt)));
    return {
      'outer steps': span(paths.map((path) => path.length - 1)),
      'worst ratio': rounded(worst),
      ...(bound && { "the paper's bound": rounded(bound), holds: worst <= bound }),
    };
  };
  console.log(
    'A quadratic of rank 15 in 20 variables, c = 10, until f falls by 1e10, three seeds:',
  );
  table([
    ...METHODS.map(([name, config, eta]) => [
      name,
      row(withPenalty(config, PENALTY), rateBound(eta)),
    ]),
    ...['rockafellar-ppa', 'bfgs-ppa'].map((preset) => [
      preset,
      row(withPenalty({ preset }, PENALTY)),
    ]),
    [
      'rate-optimal-c (its own c)',
      row({ preset: 'rate-optimal-c', stepSize: { penalty: { alpha: 10, lipschitz: 1 } } }),
    ],
  ]);
  console.log('The c with the best proved rate need not be the fastest: the bound is loose.\n');
}

function bundles() {
  const row = (inner) => {
    const runs = [1, 2, 3, 4, 5].map((seed) => {
      const { problem, optimum } = plantedDeviations(seed);
      const options = { tolerance: 1e-9, maxInnerIterations: 3000 };
      const result = createSolver({ preset: 'proximal-bundle', inner }).solve(problem, options);
      return { ...result, error: result.objective - optimum };
    });
    return {
      solved: runs.filter(({ status }) => status === 'solved').length,
      'descent steps': span(runs.map(({ iterations }) => iterations.outer)),
      "oracle calls, the judge's too": span(runs.map(({ evaluations }) => evaluations.gradient)),
      'worst error': rounded(Math.max(...runs.map(({ error }) => error))),
    };
  };
  console.log('The bundle method on |Ax - b|_1, 30 by 10, five seeds, at most 1500 steps:');
  table([
    ['default', row({})],
    ['active cuts only', row({ keepIdle: false })],
    ['two cuts', row({ maxCuts: 2 })],
  ]);
}

function elqps() {
  const row = (segment) => {
    const config = withPenalty({ preset: 'elqp-ppa', inner: { stepSize: { segment } } }, PENALTY);
    const runs = [1, 2].map((seed) =>
      createSolver(config).solve(elqp(randomElqp(seed).data), { tolerance: 1e-9 }),
    );
    return {
      solved: runs.filter(({ status }) => status === 'solved').length,
      'outer steps': span(runs.map(({ iterations }) => iterations.outer)),
    };
  };
  console.log('ELQPs, 10 by 15, c = 10, to residuals of 1e-9, two seeds:');
  table(['exact', 'fixed', 'adaptive'].map((name) => [name, row(`elqp-${name}-step`)]));
}

function withoutGrowth() {
  const quartic = { value: ([x]) => x ** 4 / 4, gradient: ([x], out) => (out[0] = x ** 3) };
  const problem = createProblem({ terms: [quartic], start: [1] });
  const steps = createSolver({ preset: 'exact-ppa', inner: 'lbfgs' }).iterate(problem, {
    tolerance: 0,
    maxIterations: 2000,
  });
  const [before, after] = [...steps].slice(-2).map(({ objective }) => objective);
  console.log(
    `x^4/4 lacks the growth condition: the ratio at step 2000 is ${rounded(after / before)}.`,
  );
}

function adaptiveRate() {
  // f(u) = 0.45 u^2 / 2, so from the centre 1 the subproblem is least at 1 / 1.45.
  const config = {
    preset: 'elqp-ppa',
    criterion: { steps: 1 },
    inner: { stepSize: { segment: { use: 'elqp-adaptive-step', theta: 0.2 } } },
  };
  const problem = elqp({ R: [[Math.sqrt(0.45)]], Q: [[1]] });
  const [{ x }] = createSolver(config).iterate(problem, { start: [1], maxIterations: 1 });
  const ratio = ((x[0] - 1 / 1.45) / (1 - 1 / 1.45)) ** 2;
  console.log(
    `(5.9) does not hold: at gamma^2 = 0.45 and theta = 0.2 it gives 0.1, and a step achieves ${rounded(ratio)}.`,
  );
}

export function run() {
  rates();
  bundles();
  elqps();
  withoutGrowth();
  adaptiveRate();
}
