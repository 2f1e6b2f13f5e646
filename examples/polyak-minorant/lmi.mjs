// Linear matrix inequalities as a problem whose optimum is 0: find X >= I with every
// A_i'X + X A_i <= 0, by minimising the sum of the largest eigenvalues that are positive.
// Section 5.2 of Deng, Lan and Lin.
import { axpy, Cholesky, createProblem, dot, seededRandom, SymmetricEigen } from 'proxloop';

/** A random instance, for which a multiple of F'F is a solution. Matrices are flat, row by row. */
export function randomLmi({ order, count, seed = 1 }) {
  const random = seededRandom(seed);
  const zeros = new Float64Array(order ** 2);
  const matrix = (entry) => zeros.map((_, k) => entry(Math.floor(k / order), k % order));
  const row = (M, i) => M.subarray(i * order, (i + 1) * order);
  const transpose = (M) => matrix((i, j) => M[j * order + i]);
  const rowsOf = (M) => Array.from({ length: order }, (_, i) => row(M, i));
  function timesTranspose(M, N) {
    const [left, right] = [rowsOf(M), rowsOf(N)];
    return matrix((i, j) => dot(left[i], right[j]));
  }
  const times = (M, N) => timesTranspose(M, transpose(N));

  const identity = matrix((i, j) => Number(i === j));
  const F = matrix(() => random.normal());
  const factors = new Cholesky(order);
  const inverseGram = matrix(() => 0);
  factors.factor(times(transpose(F), F));
  factors.inverse(inverseGram);
  const inverse = timesTranspose(inverseGram, F);
  const systems = Array.from({ length: count }, () => {
    const [B, C] = [matrix(() => random.normal()), matrix(() => random.normal())];
    const square = timesTranspose(B, B);
    const stable = matrix((i, j) => C[i * order + j] - C[j * order + i] - square[i * order + j]);
    return times(times(inverse, stable), F);
  });

  const eigen = new SymmetricEigen(order);
  const onlyTop = new Float64Array(order).fill(1, order - 1);
  const symmetricPart = (M) => matrix((i, j) => (M[i * order + j] + M[j * order + i]) / 2);
  /** The largest eigenvalue of the symmetric part of M if it is positive, with its subgradient. */
  function excess(M) {
    const value = Math.max(eigen.decompose(symmetricPart(M)).values[order - 1], 0);
    const slope = new Float64Array(M.length);
    if (value > 0) {
      eigen.compose(onlyTop, slope);
    }
    return { value, slope };
  }

  function violation(x, out = matrix(() => 0)) {
    const X = symmetricPart(x);
    const floor = excess(identity.map((entry, k) => entry - X[k]));
    out.fill(0);
    axpy(-1, floor.slope, out);
    let total = floor.value;
    for (const A of systems) {
      const { value, slope } = excess(times(X, A));
      total += 2 * value;
      axpy(2, symmetricPart(times(A, slope)), out);
    }
    return total;
  }
  const terms = [{ name: 'violation', value: (x) => violation(x), subgradient: violation }];
  return { systems, problem: createProblem({ name: 'lmi', terms, start: identity, optimum: 0 }) };
}
