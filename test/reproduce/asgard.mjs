// Section 6 of Tran-Dinh, Fercoq and Cevher. An argument sets the side of the picture, 64 by default.
import { createSolver, distance, norm1, norm2, sqrtLasso } from 'proxloop';
import { degenerateProgram, halfSpaces, splitReconstruction } from './asgard/problems.mjs';
import {
  claim,
  iteratesAt,
  picture,
  pivotalLambda,
  product,
  shown,
  sparseRegression,
} from './asgard/tools.mjs';

const SMOOTHING = ['asgard', 'asgard-harmonic', 'adsgard', 'asgard-restart', 'adsgard-restart'];
const mapValues = (table, change) =>
  Object.fromEntries(Object.entries(table).map(([name, value]) => [name, change(value, name)]));

/** With both steps 1 / |A|, as in the paper. */
const chambollePock = (norm) => ({ preset: 'chambolle-pock', metric: { r: norm, s: norm } });

function degenerate() {
  const { problem, norm, infeasibility } = degenerateProgram();
  const configs = {
    ...Object.fromEntries(
      [...SMOOTHING, 'asalgard'].map((preset) => [preset, { preset, outer: { norm } }]),
    ),
    'chambolle-pock': chambollePock(norm),
  };
  const ours = mapValues(configs, (config, name) => {
    // Our Chambolle-Pock begins with a primal step, which here stays at zero and is not counted.
    const idle = name === 'chambolle-pock' ? 1 : 0;
    return iteratesAt(config, problem, [1000 + idle, 10_000 + idle]).map(infeasibility);
  });
  console.log('The degenerate LP, |Ax - c|:');
  console.table(
    mapValues(ours, ([early, late]) => ({ 'k = 1,000': shown(early), 'k = 10,000': shown(late) })),
  );
  const late = (name) => ours[name][1];
  claim(
    'Chambolle-Pock is slower than both loops.',
    late('chambolle-pock') > Math.max(late('asgard'), late('adsgard')),
    `${shown(late('chambolle-pock'))} against ${shown(late('asgard'))} and ${shown(late('adsgard'))}.`,
  );
  claim(
    'a restart every 100 steps is much faster.',
    late('asgard-restart') < 1e-3 * late('asgard'),
    `${shown(late('asgard-restart'))} with it.`,
  );
}

function feasibility() {
  console.log('\nTwo half-spaces in 1,000 dimensions, from zero:');
  const measure = (preset, count) =>
    [0.1, 1e-4].map((tilt) => {
      const { problem, infeasibility } = halfSpaces(1000, tilt);
      return infeasibility(iteratesAt({ preset }, problem, [count])[0]);
    });
  for (const preset of ['asgard', 'adsgard']) {
    const [wide, narrow] = measure(preset, 1000);
    claim(
      `the speed of ${preset} does not depend on the angle.`,
      narrow < 2 * wide,
      `${shown(wide)} at 0.1 and ${shown(narrow)} at 1e-4, after 1,000 steps.`,
    );
    const restarted = measure(`${preset}-restart`, 102);
    claim(
      'with restarts it finishes in 102 steps.',
      Math.max(...restarted) < 1e-12,
      `${restarted.map(shown).join(' and ')} at that step.`,
    );
  }
}

function squareRootLasso(steps = 5000) {
  console.log(
    `\nThe square-root lasso at 350 x 1,000, half the paper's size, objective error after ${steps} steps:`,
  );
  const { X, y, planted } = sparseRegression({
    rows: 350,
    columns: 1000,
    support: 100,
    noise: 0.005,
  });
  const lambda = pivotalLambda(1000);
  const problem = sqrtLasso({ X, y, lambda });
  const { operator, offset } = problem.terms[0];
  const best = createSolver().solve(problem, { tolerance: 1e-11 });
  const outer = { distance: norm2(offset) / lambda, spread: 0.5 };
  const [adaptive, fixed, restarted] = [
    { preset: 'asgard', outer },
    { preset: 'nesterov-smoothing', outer, stepSize: { homotopy: { budget: steps } } },
    { preset: 'asgard-restart', outer, stepSize: { restart: { period: 25 } } },
  ].map((config) => {
    const [x] = iteratesAt(config, problem, [steps]);
    return distance(product(operator, x), offset) + lambda * norm1(x) - best.objective;
  });
  const against = (first, second) => `${shown(first)} against ${shown(second)}.`;
  claim("ASGARD ends below Nesterov's smoothing.", adaptive < fixed, against(adaptive, fixed));
  claim('a restart every 25 is better still.', restarted < adaptive, against(restarted, adaptive));
  const error = distance(best.x, planted) / norm2(planted);
  claim('this lambda recovers the planted vector.', error < 0.1, `relative error ${shown(error)}.`);
}

const KNEE = {
  asgard: [2.426e-3, 2.305e-2],
  'asgard-restart': [6.443e-4, 2.29e-2],
  adsgard: [3.58e-3, 2.336e-2],
  'chambolle-pock': [3.71e-2, 6.689e-2],
};

function reconstruction(side) {
  const { name, values } = picture('phantom.png', side);
  for (const [label, factor] of [
    ['scaled to norm 0.05', 0.05 / norm2(values)],
    ['with pixels in [0, 1]', 1],
  ]) {
    const scaled = values.map((entry) => factor * entry);
    const { problem, norm, infeasibility, error } = splitReconstruction(scaled, side);
    const beta = 1e-3 * norm;
    const ours = mapValues(KNEE, (_, preset) => {
      const smoothing = preset === 'adsgard' ? norm ** 2 / beta : beta;
      const config =
        preset === 'chambolle-pock' ? chambollePock(norm) : { preset, outer: { smoothing } };
      const [x] = iteratesAt(config, problem, [500]);
      return [infeasibility(x), error(x)];
    });
    console.log(`\nTV reconstruction of ${name}, ${side} x ${side}, ${label}, after 500 steps:`);
    console.table(
      mapValues(KNEE, (paper, preset) => ({
        "infeasibility, paper's knee": shown(paper[0]),
        'infeasibility, ours': shown(ours[preset][0]),
        "error, paper's knee": shown(paper[1]),
        'error, ours': shown(ours[preset][1]),
      })),
    );
    ['infeasibility', 'error'].forEach((figure, place) => {
      const ratio = ours.asgard[place] / ours['chambolle-pock'][place];
      claim(`ASGARD has less ${figure} than Chambolle-Pock.`, ratio < 1, `ratio ${shown(ratio)}.`);
    });
  }
}

export function run([side = 64] = []) {
  degenerate();
  feasibility();
  squareRootLasso();
  reconstruction(Number(side));
}
