// The efficient frontier of a long-only portfolio under a factor model of risk. The covariance
// F F' + D is never formed: the exposures f = F'w are variables, which keeps the program sparse.
import { createSolver, qp, seededRandom } from 'proxloop';

const ASSETS = 200;
const FACTORS = 8;
const LARGEST_HOLDING = 0.1;

const random = seededRandom(1);
const list = (length, entry) => Array.from({ length }, (_, index) => entry(index));
const returns = list(ASSETS, () => 0.06 + 0.03 * random.normal());
const ownVariances = list(ASSETS, () => 0.01 + 0.05 * random.uniform());
const loadings = list(FACTORS, (factor) =>
  list(ASSETS, () => (factor === 0 ? 0.12 : 0) + 0.04 * random.normal()),
);

// The variables are the weights w and then the exposures f.
const size = ASSETS + FACTORS;
const variables = list(size, (index) => index);
const variances = [...ownVariances, ...list(FACTORS, () => 1)];
const rightSide = [1, ...list(FACTORS, () => 0)];
const portfolio = qp({
  P: { shape: [size, size], rows: variables, columns: variables, values: variances },
  q: list(size, () => 0),
  A: [
    list(size, (index) => Number(index < ASSETS)),
    ...loadings.map((row, factor) => [...row, ...list(FACTORS, (other) => -(other === factor))]),
  ],
  lower: rightSide,
  upper: rightSide,
  xLower: list(size, (index) => (index < ASSETS ? 0 : null)),
  xUpper: list(size, (index) => (index < ASSETS ? LARGEST_HOLDING : null)),
});

const solver = createSolver();
const sum = (values) => values.reduce((total, value) => total + value, 0);
const percent = (share) => `${(100 * share).toFixed(2)}%`;

// Minimise variance / 2 - appetite * return. Only q changes along the frontier.
const frontier = [0, 0.01, 0.03, 0.1, 0.3, 1].map((appetite) => {
  const q = list(size, (index) => -appetite * (returns[index] ?? 0));
  const { status, x } = solver.solve(portfolio.update({ q }));
  const weights = [...x.subarray(0, ASSETS)];
  return {
    appetite,
    status,
    return: percent(sum(weights.map((weight, asset) => weight * returns[asset]))),
    risk: percent(Math.sqrt(sum(variances.map((variance, index) => variance * x[index] ** 2)))),
    holdings: weights.filter((weight) => weight > 1e-4).length,
  };
});
console.table(frontier);

// An impossible demand is answered with a proof: 200 holdings of at most 0.4% cannot sum to 1.
const xUpper = list(size, (index) => (index < ASSETS ? 0.004 : null));
const { status, ray } = solver.solve(portfolio.update({ xUpper }));
console.log(`With holdings capped at 0.4%: ${status}; the budget row has weight ${ray.y[0]}.`);
