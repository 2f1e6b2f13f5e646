// Section 6 of Tran-Dinh, with a smaller l1-l1 lasso. An argument sets the picture's side, 128 by default.
import { deblurring, regressionTrial } from './adaptive-smoothing/experiments.mjs';
import { claim, picture, pivotalLambda, shown } from './asgard/tools.mjs';

const SIZES = { rows: 70, columns: 200, support: 20 };
const against = (first, second) => `${shown(first)} against ${shown(second)}.`;

function absoluteDeviations() {
  for (const correlation of [0, 0.5]) {
    console.log(`\nThe l1-l1 lasso, correlation ${correlation}, relative error after 5,000 steps:`);
    const trial = regressionTrial({ ...SIZES, correlation, loss: 'l1', lambda: 2.78, steps: 5000 });
    const error = trial.adaptive();
    claim(
      'the error is far below its bound.',
      5 * error < trial.bound,
      against(error, trial.bound),
    );
    for (const factor of [1, 10, 0.1]) {
      const [adaptive, fixed] = [trial.adaptive(factor), trial.fixed(factor)];
      const paper = `at ${factor} times the best smoothing, adaptive clearly beats fixed.`;
      claim(paper, 1.5 * adaptive < fixed, against(adaptive, fixed));
    }
  }
}

function squareRoot() {
  for (const share of [1, 0.25]) {
    console.log(`\nThe square-root lasso, ${share} of the usual lambda, after 3,000 steps:`);
    const lambda = share * pivotalLambda(1000);
    const trial = regressionTrial({
      rows: 350,
      columns: 1000,
      support: 100,
      loss: 'l2',
      lambda,
      steps: 3000,
    });
    const [adaptive, fixed] = [trial.adaptive(), trial.fixed()];
    const baseline = trial.botHendrich({ coupledRate: 51, simpleRate: 49 });
    claim('adaptive beats fixed.', adaptive < fixed, against(adaptive, fixed));
    claim('it beats Bot and Hendrich.', adaptive < baseline, against(adaptive, baseline));
  }
}

/** The paper's settings, and its PSNR on the cameraman after 300, 500 and 1,000 steps. */
const DEBLURRERS = [
  ['adaptive-smoothing', { smoothing: 62 }, [26.21, 27.04, 27.48]],
  ['nesterov-smoothing', { smoothing: 2.5 }, [25.06, 25.09, 25.09]],
  ['bot-hendrich', { coupledRate: 0.005 }, [25.58, 26.5, 27.11]],
];

function deblur(side) {
  const { name, values } = picture('camera.png', side);
  const { observed, psnrAt } = deblurring(values, side);
  const ours = DEBLURRERS.map(([preset, outer]) => psnrAt({ preset, outer }, [300, 500, 1000]));
  const listed = (figures) => figures.map((figure) => figure.toFixed(2)).join(' / ');
  console.log(`\nDeblurring ${name}, ${side} x ${side}, from a PSNR of ${observed.toFixed(2)}.`);
  console.log(
    "PSNR after 300 / 500 / 1,000 steps. The paper's picture and kernel differ from ours:",
  );
  console.table(
    DEBLURRERS.map(([method, , paper], row) => ({
      method,
      paper: listed(paper),
      ours: listed(ours[row]),
    })),
  );
  const last = ours.map((figures) => figures.at(-1));
  claim('adaptive smoothing ends best.', last[0] === Math.max(...last), listed(last));
}

export function run([side = 128] = []) {
  absoluteDeviations();
  squareRoot();
  deblur(Number(side));
}
