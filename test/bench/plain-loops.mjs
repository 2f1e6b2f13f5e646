// FISTA and DEFBAL for the lasso as one would write them with no framework: the library's matrix
// kernels, and the vector work fused into as few passes as it allows. Each is told how many steps
// to take, so it pays for no stopping test.
import { Cholesky, gram, operatorNorm } from 'proxloop';

const shrink = (entry, threshold) =>
  Math.abs(entry) <= threshold ? 0 : entry - Math.sign(entry) * threshold;

export function plainFista({ X, y, lambda }, steps) {
  const size = X.columns;
  const length = 1 / operatorNorm(X) ** 2;
  const x = new Float64Array(size);
  const extrapolated = new Float64Array(size);
  const gradient = new Float64Array(size);
  const residual = new Float64Array(X.rows);
  let term = 1;
  for (let step = 0; step < steps; step++) {
    X.apply(extrapolated, residual);
    for (let row = 0; row < residual.length; row++) {
      residual[row] -= y[row];
    }
    X.applyTranspose(residual, gradient);
    const nextTerm = (1 + Math.sqrt(1 + 4 * term * term)) / 2;
    const weight = (term - 1) / nextTerm;
    term = nextTerm;
    for (let index = 0; index < size; index++) {
      const next = shrink(extrapolated[index] - length * gradient[index], length * lambda);
      extrapolated[index] = next + weight * (next - x[index]);
      x[index] = next;
    }
  }
  return x;
}

// The defaults of the preset `defbal`, whose penalty and primal weight are both 1.
const EPSILON = 0.1;
const MOMENTUM_DELAY = 3;
const RESET_AFTER = 3;
const PATIENCE = 6;

/** `steps` counts inner steps. U, S and A are those of the criterion `discriminant`. */
export function plainDefbal({ X, y, lambda }, steps) {
  const size = X.columns;
  const vectors = Array.from({ length: 8 }, () => new Float64Array(size));
  const [x, z, extrapolated, multiplier, auxiliary, subgradient, correlation, rightSide] = vectors;
  const cholesky = new Cholesky(size);
  cholesky.factor(gram(X).values, 1);
  X.applyTranspose(y, correlation);
  let sweeps = 0;
  for (let step = 0; step < steps; step++) {
    for (let index = 0; index < size; index++) {
      rightSide[index] = extrapolated[index] - multiplier[index] + correlation[index];
    }
    cholesky.solve(rightSide, x);
    sweeps++;
    if (sweeps === RESET_AFTER + 1) {
      auxiliary.set(x);
    }
    const weight = (sweeps - 1) / (sweeps + MOMENTUM_DELAY);
    let U = 0;
    let S = 0;
    let alignment = 0;
    for (let index = 0; index < size; index++) {
      const next = shrink(x[index] + multiplier[index], lambda);
      const slope = extrapolated[index] - next;
      U += (x[index] - next) * (x[index] - next);
      S += slope * slope;
      alignment += slope * (x[index] - auxiliary[index]);
      subgradient[index] = slope;
      extrapolated[index] = next + weight * (next - z[index]);
      z[index] = next;
    }
    const A = Math.abs(alignment);
    const discriminant = (U - A) * (U - A) - EPSILON * U * (U + S);
    if (A >= U || discriminant < 0) {
      continue;
    }
    const relaxation = (U - A + Math.sqrt(discriminant)) / (U + S);
    if (relaxation < 1 && sweeps <= PATIENCE) {
      continue;
    }
    for (let index = 0; index < size; index++) {
      multiplier[index] += relaxation * (x[index] - z[index]);
      auxiliary[index] -= relaxation * subgradient[index];
    }
    extrapolated.set(z);
    sweeps = 0;
  }
  return z;
}
