// Section 5 of Tran-Dinh, Kyrillidis and Cevher, on synthetic data. An argument sets the seeds of Table 2.
import { createSolver, graphicalLasso, heteroscedasticLasso } from 'proxloop';
import { countedDisc, graphSamples, sparseRegression } from './self-concordant/instances.mjs';

const RULES = {
  NoLS: 'sc-two-phase',
  BtkLS: 'sc-backtracking',
  'E-BtkLS': 'sc-enhanced-backtracking',
  FwLS: 'sc-forward-search',
};

function claim(paper, holds, ours) {
  console.log(`The paper: ${paper}\n  Ours, ${holds ? 'reproduced' : 'NOT reproduced'}: ${ours}`);
}

/** Steps until the decrement is at most 1e-6, which is the paper's stop. */
function newtonSteps(problem, damping) {
  let count = 0;
  for (const event of createSolver({ preset: 'dpngs', stepSize: { damping } }).iterate(problem, {
    tolerance: 1e-15,
  })) {
    if (event.stepSizes?.decrement <= 1e-6) {
      break;
    }
    count++;
  }
  return count;
}

/** The mean steps of each rule, over the seeds. */
export function compareRules(size, lambda, seeds) {
  const problems = Array.from({ length: seeds }, (_, seed) =>
    graphicalLasso({ samples: graphSamples(size, seed + 1), lambda }),
  );
  const mean = (rule) =>
    problems.reduce((sum, problem) => sum + newtonSteps(problem, rule), 0) / seeds;
  return Object.fromEntries(Object.entries(RULES).map(([name, rule]) => [name, mean(rule)]));
}

function iterationsOf(config, problem, options) {
  const { status, iterations } = createSolver(config).solve(problem, options);
  return status === 'solved' ? iterations : { outer: Infinity, inner: Infinity };
}

function stepRules(seeds) {
  const small = compareRules(10, 0.01, seeds);
  const large = compareRules(200, 0.02, 1);
  console.log('Table 2: proximal Newton steps to a decrement of 1e-6.');
  console.table({
    'paper, synthetic, p = 10': { NoLS: 25.4, BtkLS: 25.5, 'E-BtkLS': 25.5, FwLS: 18.1 },
    'ours, p = 10': small,
    'paper, Arabidopsis, p = 834': { NoLS: 18, BtkLS: 11, 'E-BtkLS': 11, FwLS: 10 },
    'ours, p = 200': large,
  });
  claim(
    '25.4 steps without a search at p = 10.',
    Math.abs(small.NoLS - 25.4) < 5,
    `${small.NoLS}, from another generator.`,
  );
  claim(
    'a search saves steps on a large graph.',
    large.FwLS < large.NoLS,
    `${large.FwLS} against ${large.NoLS}.`,
  );
  claim(
    'the forward search takes a quarter fewer steps than backtracking at p = 10.',
    small.FwLS < 0.8 * small.BtkLS,
    `${small.FwLS} against ${small.BtkLS}.`,
  );
}

function subsolvers() {
  const samples = graphSamples(60, 1);
  const [strong, weak] = [0.5, 0.1].map((lambda) => graphicalLasso({ samples, lambda }));
  const [dual, primal] = ['dpngs', 'sc-prox-newton'].map(
    (preset) => iterationsOf({ preset }, weak).inner,
  );
  const [few, many] = [strong, weak].map(
    (problem) => iterationsOf({ preset: 'proxgrad-graph' }, problem).outer,
  );
  console.log('\nTable 3, at p = 60:');
  claim(
    'the dual subsolver beats the primal one.',
    dual < primal,
    `${dual} inner steps against ${primal}, with our scaled dual.`,
  );
  claim(
    'ProxGrad1 slows over sixfold, from 175-660 steps at rho = 0.5 to 4345-9225 at 0.1.',
    many > 6 * few,
    `from ${few} to ${many}.`,
  );
}

function poisson() {
  const problem = countedDisc(32, 0.05, 1);
  const [plain, greedy] = ['sc-damped-step', 'sc-greedy'].map(
    (damping) => iterationsOf({ preset: 'proxgrad-poisson', stepSize: { damping } }, problem).outer,
  );
  console.log('\nTable 4, at 32 x 32, to a relative gap of 1e-3:');
  claim(
    'greedy steps are fewer, 92-396 against 184-516.',
    greedy < plain,
    `${greedy} against ${plain}.`,
  );
}

function lasso() {
  const [rows, support] = [600, 72];
  const data = sparseRegression(rows, 2000, support, 1);
  const runs = [3, 2, 1.5].map((weight) => {
    const problem = heteroscedasticLasso({ ...data, lambda: weight / rows });
    const { x, iterations } = createSolver({ preset: 'proxgrad-hetero-lasso' }).solve(problem);
    const found = x.subarray(0, support).filter((entry) => entry !== 0).length;
    return { steps: iterations.outer, overlap: Math.round((100 * found) / support) };
  });
  const list = (key) => runs.map((row) => row[key]).join(', ');
  console.log('\nTable 5, at a fifth of its size, for n rho = 3, 2 and 1.5:');
  claim(
    '24-90 steps.',
    runs.every(({ steps }) => steps <= 90),
    `${list('steps')}.`,
  );
  claim(
    '45%, about 90% and 100% of the support is found.',
    runs[1].overlap >= 85 && runs[2].overlap >= 95,
    `${list('overlap')} per cent.`,
  );
}

export function run([seeds = 10] = []) {
  stepRules(Number(seeds));
  subsolvers();
  poisson();
  lasso();
}
