// Section 5 of Deng, Lan and Lin, on smaller instances. Work is counted in gradients.
import { createSolver } from 'proxloop';
import { randomLmi } from '../../examples/polyak-minorant/lmi.mjs';
import { randomSocp } from '../../examples/polyak-minorant/socp.mjs';
import { classification, randomQcqp } from './level-set/instances.mjs';

const BUDGET = 500;

function compareMinorants(name, problem, memories) {
  return memories.map((steps) => {
    const cutMemory = steps === 0 ? 'no-memory' : { use: 'limited-memory', steps };
    const [plain, restarted] = ['polyak-minorant', 'restarted-apmm'].map((preset) => {
      const solver = createSolver({ preset, stepSize: { cutMemory } });
      const { objective } = solver.solve(problem, { maxIterations: BUDGET, tolerance: 1e-9 });
      return Number(objective.toPrecision(2));
    });
    return {
      problem: name,
      B: steps,
      'polyak-minorant': plain,
      'restarted-apmm': restarted,
      'restarted ahead': restarted < plain,
    };
  });
}

/** 'level-init' never looks at the inequalities, so their count is that of the levels alone. */
function gradients(problem, config) {
  const [first, ...others] = problem.inequalities;
  let count = 0;
  function valueAndGradient(x, out) {
    count++;
    return first.function.valueAndGradient(x, out);
  }
  const counted = { ...first, function: { ...first.function, valueAndGradient } };
  const { status, evaluations } = createSolver(config).solve(
    { ...problem, inequalities: [counted, ...others] },
    { tolerance: { absolute: 1e-3, relative: 0 }, maxIterations: 1000 },
  );
  return status === 'solved' ? `${count} + ${evaluations.gradient - count}` : status;
}

const withBeta = (preset, beta) => ({ preset, stepSize: { level: { beta } } });

function compareLevels(problem) {
  const presets = ['level-fixed-point', 'level-secant', 'level-newton', 'inequality-alm'];
  return Object.fromEntries(presets.map((preset) => [preset, gradients(problem, { preset })]));
}

function minorants() {
  console.log(
    'The paper (Figures 1 and 2): the restarted method is much faster for B <= 5, and the',
  );
  console.log(`lead narrows as B grows. Ours, the best value after ${BUDGET} gradients:`);
  console.table([
    ...compareMinorants(
      'SOCP (100, 40)',
      randomSocp({ variables: 100, equalities: 40 }),
      [0, 5, 20],
    ),
    ...compareMinorants('LMI (20, 10)', randomLmi({ order: 20, count: 10 }).problem, [0, 5]),
    ...compareMinorants('LMI (5, 3)', randomLmi({ order: 5, count: 3 }).problem, [0, 5]),
  ]);
}

function levels() {
  console.log('Below, a + b is a gradients on the levels, and b to find the first level.');
  const small = randomQcqp({ size: 30, count: 5, constant: -1 });
  console.log(
    'The paper (Figure 3): a larger beta is better. Ours, gradients to 1e-3 on a QCQP (30, 5):',
  );
  console.table(
    [0.6, 0.8, 1].map((beta) => ({
      beta,
      'level-fixed-point': gradients(small, withBeta('level-fixed-point', beta)),
      'level-secant': gradients(small, withBeta('level-secant', beta)),
    })),
  );

  console.log(
    'The paper (Table 2): at n = 4000 the secant takes 86 s and the fixed point 128 s, a ratio',
  );
  console.log(
    'of 0.67. (Figure 5): both need fewer gradients than an inexact ALM on Arcene and Dry Bean.',
  );
  console.log('Ours, gradients to 1e-3, on a smaller QCQP and on synthetic samples:');
  console.table({
    'QCQP (100, 10)': compareLevels(randomQcqp({ size: 100, count: 10, constant: -1 })),
    'two classes': compareLevels(
      classification(
        { samples: 200, features: 50, classes: 2, spread: 0.2 },
        { bound: 0.5, ridge: 0.01 },
      ),
    ),
    'four classes': compareLevels(
      classification({ samples: 400, features: 8, classes: 4, spread: 1 }, { bound: 0.8 }),
    ),
  });
}

/** The argument `minorants` or `levels` runs that half alone. */
export function run([half] = []) {
  if (half !== 'levels') {
    minorants();
  }
  if (half !== 'minorants') {
    levels();
  }
}
