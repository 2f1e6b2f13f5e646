// The applications of section 5, as arguments for `qp`, and the paper's test of an answer.
import { gram, seededRandom, toOperator } from 'proxloop';

const triplets = (shape) => ({ shape, rows: [], columns: [], values: [] });

function add(matrix, row, column, value) {
  matrix.rows.push(row);
  matrix.columns.push(column);
  matrix.values.push(value);
}

/**
 * Poisson control (5.2) on the unit square, with bilinear elements on `side` x `side` nodes. The
 * variables are the state at each node, and then the control.
 */
export function poissonControl(side, l1Weight, l2Weight = 1e-2) {
  const nodes = side * side;
  const width = 1 / (side - 1);
  const place = (node) => [node % side, Math.floor(node / side)];
  const onBoundary = (node) => place(node).some((index) => index === 0 || index === side - 1);
  const target = (node) =>
    place(node).reduce((product, index) => product * Math.sin(Math.PI * width * index), 1);
  const lineMass = (first, second) => (width * (first === second ? 2 : 1)) / 6;
  const lineStiffness = (first, second) => (first === second ? 1 : -1) / width;
  const P = triplets([2 * nodes, 2 * nodes]);
  const A = triplets([nodes, 2 * nodes]);
  const q = new Float64Array(2 * nodes);
  const l1 = new Float64Array(2 * nodes);
  let constant = 0;

  function couple(row, column) {
    const [rowAcross, rowUp] = place(row);
    const [columnAcross, columnUp] = place(column);
    const mass = lineMass(rowAcross, columnAcross) * lineMass(rowUp, columnUp);
    const stiffness =
      lineStiffness(rowAcross, columnAcross) * lineMass(rowUp, columnUp) +
      lineMass(rowAcross, columnAcross) * lineStiffness(rowUp, columnUp);
    add(P, row, column, mass);
    add(P, nodes + row, nodes + column, l2Weight * mass);
    q[row] -= mass * target(column);
    l1[nodes + row] += l1Weight * mass;
    constant += (target(row) * mass * target(column)) / 2;
    if (!onBoundary(row)) {
      add(A, row, column, stiffness);
      add(A, row, nodes + column, -mass);
    }
  }

  for (let node = 0; node < nodes; node++) {
    if (onBoundary(node)) {
      add(A, node, node, 1);
    }
    if (place(node).every((index) => index < side - 1)) {
      const corners = [node, node + 1, node + side, node + side + 1];
      corners.forEach((row) => corners.forEach((column) => couple(row, column)));
    }
  }
  const zeros = new Float64Array(nodes);
  const xLower = q.map((_, column) => (column < nodes ? -Infinity : -2));
  const xUpper = q.map((_, column) => (column < nodes ? Infinity : 1.5));
  return { P, q, constant, A, lower: zeros, upper: zeros, xLower, xUpper, l1 };
}

/** Samples whose features all share one factor, as measurements of one animal do. */
export function correlatedSamples(count, features, seed = 1) {
  const random = seededRandom(seed);
  const weights = Array.from({ length: features }, (_, index) => (index % 2) * 5 * random.normal());
  const X = Array.from({ length: count }, () => {
    const size = random.uniform();
    return weights.map(() => size + 0.1 * random.normal());
  });
  const predict = (row) => row.reduce((sum, entry, index) => sum + entry * weights[index], 10);
  return { X, y: X.map((row) => predict(row) + 2 * random.normal()) };
}

/** The elastic net (5.1) on rows of features. The first variable is the intercept. */
export function elasticNet({ X, y }, lambda, share) {
  const design = toOperator(
    X.map((row) => [1, ...row]),
    'X',
  );
  const { rows, columns } = design;
  const products = gram(design).values;
  const q = new Float64Array(columns);
  design.applyTranspose(Float64Array.from(y), q);
  const ridge = (row, column) => (row === column && row > 0 ? lambda * (1 - share) : 0);
  const entry = (row, column) => (2 * products[row * columns + column]) / rows + ridge(row, column);
  return {
    P: Array.from(q, (_, row) => Array.from(q, (_, column) => entry(row, column))),
    q: q.map((product) => (-2 * product) / rows),
    constant: y.reduce((sum, target) => sum + target ** 2, 0) / rows,
    l1: q.map((_, column) => (column > 0 ? lambda * share : 0)),
  };
}

/**
 * The largest of the residuals (A.2), as a function of x and y. Events carry no z, so it takes the
 * one that best cancels the gradient at each bound that x has reached.
 */
export function paperResidual({ P, q, A, lower, xLower, xUpper, l1 }, absolute) {
  const hessian = toOperator(P, 'P');
  const constraints = A && toOperator(A, 'A');
  const clip = (value, least, most) => Math.max(least, Math.min(most, value));
  const norm = (vector) => Math.sqrt(vector.reduce((sum, entry) => sum + entry ** 2, 0));
  const largest = (vector) => vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const size = (...vectors) => (absolute ? 1 : vectors.reduce((sum, v) => sum + largest(v), 1));
  const least = xLower ?? q.map(() => -Infinity);
  const most = xUpper ?? q.map(() => Infinity);
  return ({ x, y }) => {
    const curvature = new Float64Array(q.length);
    const coupling = new Float64Array(q.length);
    const activities = new Float64Array(lower?.length ?? 0);
    hessian.apply(x, curvature);
    constraints?.applyTranspose(y, coupling);
    constraints?.apply(x, activities);
    const gradient = q.map((cost, at) => cost + curvature[at] + coupling[at]);
    const z = x.map((value, at) => {
      const force = -gradient[at] - l1[at] * Math.sign(value);
      return value + force - clip(value + force, least[at], most[at]);
    });
    const dual = x.map((value, at) => {
      const smooth = gradient[at] + z[at];
      return smooth + clip(value - smooth, -l1[at], l1[at]);
    });
    const box = x.map((value, at) => value - clip(value + z[at], least[at], most[at]));
    const primal = activities.map((activity, row) => activity - lower[row]);
    return Math.max(norm(dual) / size(q), norm(primal) / size(lower ?? []), norm(box) / size(x, z));
  };
}
