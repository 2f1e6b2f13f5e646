// Section 6 of Tran-Dinh, "Adaptive Smoothing Algorithms for Nonsmooth Composite Convex Minimization".
import {
  createProblem,
  createSolver,
  distance,
  haarTransform,
  gaussianBlur,
  l1Norm,
  l2Norm,
  ladLasso,
  norm2,
  operatorNorm,
  seededRandom,
  sqrtLasso,
} from 'proxloop';
import { iteratesAt, product, sparseRegression } from '../asgard/tools.mjs';

/** Relative errors of the methods on a regression, whose answer a direct method finds first. */
export function regressionTrial({ loss, lambda, steps, ...sizes }) {
  const { X, y } = sparseRegression({ noise: 0.05, ...sizes });
  const problem = (loss === 'l1' ? ladLasso : sqrtLasso)({ X, y, lambda });
  const [fit, penalty] = problem.terms;
  const best = createSolver().solve(problem, { tolerance: 1e-9 });
  const spread = loss === 'l1' ? y.length / 2 : 0.5;
  const radius = norm2(best.x);
  const errorOf = (config) => {
    const [x] = iteratesAt(config, problem, [steps]);
    const misfit = product(fit.operator, x).map((entry, index) => entry - y[index]);
    return (fit.function.value(misfit) + penalty.function.value(x)) / best.objective - 1;
  };
  // The smoothing is proportional to the guess at the distance.
  const outer = (factor) => ({ distance: factor * radius, spread });
  const budget = { homotopy: { budget: steps } };
  return {
    bound: (radius * operatorNorm(fit.operator) * Math.sqrt(6 * spread)) / steps / best.objective,
    adaptive: (factor = 1) => errorOf({ preset: 'adaptive-smoothing', outer: outer(factor) }),
    fixed: (factor = 1) =>
      errorOf({ preset: 'nesterov-smoothing', outer: outer(factor), stepSize: budget }),
    botHendrich: (rates) => errorOf({ preset: 'bot-hendrich', outer: rates }),
  };
}

/** weight |Wx|_1 for an orthogonal W, whose prox shrinks the coefficients. */
function waveletPenalty(transform, weight) {
  const norm = l1Norm(weight);
  const coefficients = new Float64Array(transform.rows);
  const shrunk = new Float64Array(transform.rows);
  return {
    name: 'wavelet penalty',
    value: (x) => norm.value(product(transform, x)),
    prox(x, step, out) {
      transform.apply(x, coefficients);
      norm.prox(coefficients, step, shrunk);
      transform.applyTranspose(shrunk, out);
    },
  };
}

/** |blur(X) - b| + 1e-4 |WX|_1, with four Haar levels and noise of deviation 1e-3. */
export function deblurring(original, side, { loss = 'l1', blur = 2.4 } = {}) {
  const shape = { height: side, width: side };
  const random = seededRandom(1);
  const operator = gaussianBlur(shape, blur);
  const observed = product(operator, original).map((entry) => entry + 1e-3 * random.normal());
  const terms = [
    { function: loss === 'l1' ? l1Norm() : l2Norm(), operator, offset: observed },
    waveletPenalty(haarTransform(shape, 4), 1e-4),
  ];
  const problem = createProblem({ terms, start: observed });
  const psnr = (x) => -20 * Math.log10(distance(x, original) / side);
  return {
    observed: psnr(observed),
    psnrAt: (config, counts) => iteratesAt(config, problem, counts).map(psnr),
  };
}
