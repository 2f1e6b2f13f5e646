// Tables 2 and 3 of Pougkakiotis, Gondzio and Kalogerias, "An active-set method for sparse
// approximations. Part I: Separable l1 terms". With `--large`, also the grid of 33,282 variables.
// With `--maros`, the small Maros-Meszaros programs instead.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSolver, qp, readLibsvm, toMatrix, toOperator } from 'proxloop';
import { printSurvey } from './active-set-pmm/maros-meszaros.mjs';
import {
  correlatedSamples,
  elasticNet,
  paperResidual,
  poissonControl,
} from './active-set-pmm/problems.mjs';

const MOST_SUBPROBLEMS = 60;

/** lambda, the l1 share, and the paper's counts on abalone and on cpusmall. */
const TABLE_2 = [
  [1e-2, 0.8, '5(7)[5]{77}', '6(9)[11]{286}'],
  [1e-2, 0.2, '4(5)[4]{55}', '5(7)[5]{113}'],
  [1e-3, 0.8, '5(11)[6]{117}', '7(21)[9]{344}'],
  [1e-3, 0.2, '5(12)[6]{130}', '6(9)[6]{151}'],
  [1e-4, 0.8, '6(7)[6]{49}', '7(10)[7]{169}'],
  [1e-4, 0.2, '6(6)[6]{42}', '7(10)[7]{169}'],
];

/** Nodes along a side, alpha1, and the paper's counts. */
const TABLE_3 = [
  [65, 1e-2, '13(58)[26]{1278}'],
  [65, 1e-4, '13(47)[30]{572}'],
  [65, 1e-6, '13(47)[30]{574}'],
  [65, 0, '13(47)[30]{574}'],
  [129, 1e-2, '12(26)[22]{262}'],
  [129, 1e-4, '12(26)[20]{219}'],
];

/** Runs until the paper's test (A.2) passes, and counts the work as the paper does. */
export function measure(config, data, tolerance, absolute = false) {
  const residualOf = paperResidual(data, absolute);
  const solver = createSolver(config);
  const steps = [0, 0, 0];
  let last;
  solver.on('inner', ({ depth }) => steps[depth]++);
  solver.on('outer', (event, control) => {
    last = { residual: residualOf(event), objective: event.objective };
    if (last.residual <= tolerance) {
      control.stop();
    }
  });
  const result = solver.solve(qp(data), { tolerance: 1e-13, maxIterations: MOST_SUBPROBLEMS });
  return {
    ...last,
    passed: last?.residual <= tolerance,
    subproblems: result.iterations.outer,
    newtonSteps: steps[1],
    // One factorisation belongs to the warm start.
    factorizations: result.evaluations.factorization - 1,
    linearSteps: steps[2],
  };
}

/** The printed method, the default one, and how far each ends from an interior-point solution. */
export function compare(data, tolerance, absolute = false) {
  const reference = createSolver({ preset: 'piqp' }).solve(qp(data), { tolerance: 1e-10 });
  if (reference.status !== 'solved') {
    throw new Error(`The reference solve ended as ${reference.status}.`);
  }
  const judged = (config) => {
    const outcome = measure(config, data, tolerance, absolute);
    return { ...outcome, error: Math.abs(outcome.objective / reference.objective - 1) };
  };
  return {
    printed: judged({ preset: 'pd-pmm-printed', criterion: { floor: tolerance } }),
    ours: judged({ preset: 'pd-pmm' }),
  };
}

function counts({ passed, residual, subproblems, newtonSteps, factorizations, linearSteps }) {
  const work = `${subproblems}(${newtonSteps})[${factorizations}]{${linearSteps}}`;
  return passed ? work : `${work} FAILED at ${residual?.toExponential(0)}`;
}

function columnsOf({ printed, ours }) {
  return {
    'pd-pmm-printed': counts(printed),
    'its error': printed.error.toExponential(0),
    'pd-pmm': counts(ours),
    error: ours.error.toExponential(0),
  };
}

function printElasticNets(title, samples, paperColumn) {
  console.log(`\nElastic net, absolute tolerance 1e-4: ${title}`);
  console.table(
    TABLE_2.map(([lambda, share, ...paper]) => ({
      lambda,
      share,
      paper: paper[paperColumn] ?? 'not run',
      ...columnsOf(compare(elasticNet(samples, lambda, share), 1e-4, true)),
    })),
  );
}

function housing(folder) {
  const file = 'housing_scale';
  const { X, y } = readLibsvm(readFileSync(join(folder, 'libsvm', file)), { file });
  return { X: toMatrix(toOperator(X, 'X')).to2DArray(), y };
}

export function run(flags = []) {
  if (flags.includes('--maros')) {
    printSurvey(process.env.PROXLOOP_DATA);
    return;
  }
  console.log('Counts are subproblems(Newton steps)[factorisations]{linear steps}.');
  console.log("An error is the objective's, relative to a tight solve by 'piqp'.");
  console.log("The paper's regression data is not at hand: ours is synthetic, of the same shape.");
  printElasticNets("4177 x 8, beside the paper's abalone", correlatedSamples(4177, 8), 0);
  printElasticNets("8192 x 12, beside the paper's cpusmall", correlatedSamples(8192, 12), 1);
  if (process.env.PROXLOOP_DATA) {
    printElasticNets('housing_scale, 506 x 13', housing(process.env.PROXLOOP_DATA));
  }
  console.log('\nPoisson control, alpha2 = 1e-2, tolerance 1e-6');
  console.table(
    TABLE_3.filter(([side]) => side === 65 || flags.includes('--large')).map(
      ([side, alpha1, paper]) => ({
        n: 2 * side ** 2,
        alpha1,
        paper,
        ...columnsOf(compare(poissonControl(side, alpha1), 1e-6)),
      }),
    ),
  );
}
