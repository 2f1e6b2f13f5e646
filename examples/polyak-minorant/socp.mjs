// A second-order cone program as a problem whose optimum is 0: minimise dist(u, K) + dist(s, K) over
// the (u, v, s) with s = c - A'v, Au = b and c'u = b'v. Section 5.1 of Deng, Lan and Lin.
import {
  axpy,
  Cholesky,
  createProblem,
  DenseMatrix,
  distance,
  dot,
  secondOrderCone,
  seededRandom,
} from 'proxloop';

/** The projection onto a product of equal cones. */
function ontoCones(x, cones) {
  const cone = secondOrderCone();
  const nearest = new Float64Array(x.length);
  const size = x.length / cones;
  for (let first = 0; first < x.length; first += size) {
    cone.prox(x.subarray(first, first + size), 1, nearest.subarray(first, first + size));
  }
  return nearest;
}

/** The orthogonal projection onto the null space of these rows, as an operator. */
function nullSpaceProjector(rows) {
  const size = rows[0].length;
  const matrix = new DenseMatrix(
    rows.length,
    size,
    Float64Array.from(rows.flatMap((row) => [...row])),
  );
  const factors = new Cholesky(rows.length);
  factors.factor(Float64Array.from(rows.flatMap((row) => rows.map((other) => dot(row, other)))));
  const [image, weights] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  function apply(x, out) {
    matrix.apply(x, image);
    factors.solve(image, weights);
    matrix.applyTranspose(weights, out);
    out.forEach((entry, index) => (out[index] = x[index] - entry));
  }
  return { rows: size, columns: size, apply, applyTranspose: apply };
}

/** A random instance, made from a solution. The number of cones must divide that of variables. */
export function randomSocp({ variables: n, equalities: p, cones = 10, seed = 1 }) {
  const random = seededRandom(seed);
  const draw = (length) => Float64Array.from({ length }, () => random.normal());
  const [z, v] = [draw(n), draw(p)];
  const A = Array.from({ length: p }, () => draw(n));
  const u = ontoCones(z, cones);
  const s = u.map((entry, index) => entry - z[index]);
  const b = A.map((row) => dot(row, u));
  const c = s.slice();
  A.forEach((row, index) => axpy(v[index], row, c));

  const zeros = (length) => new Array(length).fill(0);
  const equations = [
    ...zeros(n).map((_, j) => [
      ...zeros(n),
      ...A.map((row) => row[j]),
      ...zeros(n).fill(1, j, j + 1),
    ]),
    ...A.map((row) => [...row, ...zeros(p + n)]),
    [...c, ...b.map((entry) => -entry), ...zeros(n)],
  ];
  // Px - offset is the projection of x onto the equations, so every step stays among their solutions.
  const operator = nullSpaceProjector(equations.map((row) => Float64Array.from(row)));
  const solution = Float64Array.of(...u, ...v, ...s);
  const offset = new Float64Array(solution.length);
  operator.apply(solution, offset);
  axpy(-1, solution, offset);

  function distances(x, out = new Float64Array(x.length)) {
    out.fill(0);
    let total = 0;
    for (const first of [0, n + p]) {
      const block = x.subarray(first, first + n);
      const nearest = ontoCones(block, cones);
      const length = distance(block, nearest);
      total += length;
      block.forEach(
        (entry, index) => (out[first + index] = length && (entry - nearest[index]) / length),
      );
    }
    return total;
  }
  const toCones = {
    name: 'distance to the cones',
    value: (x) => distances(x),
    subgradient: distances,
  };
  return createProblem({
    name: 'socp',
    terms: [{ function: toCones, operator, offset }],
    optimum: 0,
  });
}
