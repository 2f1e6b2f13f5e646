// Optimality conditions and proofs of a quadratic program, worked out from its arguments alone.

export const largest = (values) =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function entriesOf(matrix) {
  if (!Array.isArray(matrix)) {
    return matrix ?? { rows: [], columns: [], values: [] };
  }
  return {
    rows: matrix.flatMap((line, row) => line.map(() => row)),
    columns: matrix.flatMap((line) => line.map((_, column) => column)),
    values: matrix.flat(),
  };
}

/** The product of a matrix, given as rows or triplets, or of its transpose, with a vector. */
export function times(matrix, vector, length, transposed = false) {
  const { rows, columns, values } = entriesOf(matrix);
  const [targets, sources] = transposed ? [columns, rows] : [rows, columns];
  const product = new Array(length).fill(0);
  for (let entry = 0; entry < values.length; entry++) {
    product[targets[entry]] += values[entry] * vector[sources[entry]];
  }
  return product;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const inner = (first, second) => sum(Array.from(first, (value, index) => value * second[index]));
const rowCount = ({ A }) => A?.shape?.[0] ?? A?.length ?? 0;

/** The most that multipliers' products with values between the bounds can be. */
function support(multipliers, lower, upper) {
  const bound = (value, index) =>
    value > 0 ? (upper?.[index] ?? Infinity) : (lower?.[index] ?? -Infinity);
  return sum(Array.from(multipliers, (value, index) => value && value * bound(value, index)));
}

function violation(values, lower, upper) {
  const outside = (value, index) =>
    Math.max(0, (lower?.[index] ?? -Infinity) - value, value - (upper?.[index] ?? Infinity));
  return largest(Array.from(values, outside));
}

export function primalError(data, x) {
  const image = times(data.A, x, rowCount(data));
  const rows = violation(image, data.lower, data.upper);
  const size = Math.max(largest(image), largest(x));
  return { residual: Math.max(rows, violation(x, data.xLower, data.xUpper)), size };
}

/** The largest ratio of a residual to its limit in the PIQP paper's (13a-c). */
export function excess(data, { x, y, z }, absolute = 1e-8, relative = 1e-9) {
  const curvature = times(data.P, x, x.length);
  const coupling = times(data.A, y, x.length, true);
  const force = curvature.map((value, index) => value + data.q[index] + coupling[index] + z[index]);
  // The l1 term may cancel any force up to its weight; the gap then tests that it may.
  const dual = largest(force.map((value, i) => Math.max(0, Math.abs(value) - (data.l1?.[i] ?? 0))));
  const gapTerms = [
    inner(x, curvature),
    inner(x, data.q) + inner(data.l1 ?? [], x.map(Math.abs)),
    support(y, data.lower, data.upper),
    support(z, data.xLower, data.xUpper),
  ];
  const primal = primalError(data, x);
  const ratio = (residual, size) => residual / (absolute + relative * size);
  return Math.max(
    ratio(primal.residual, primal.size),
    ratio(dual, largest([curvature, data.q, coupling, z].map(largest))),
    ratio(Math.abs(sum(gapTerms)), largest(gapTerms.filter(Number.isFinite))),
  );
}

/** Whether A'y + z = 0, to 1e-9 of a support value that is negative. */
export function provesInfeasible(data, { y, z }) {
  const value = support(y, data.lower, data.upper) + support(z, data.xLower, data.xUpper);
  const leak = largest(times(data.A, y, z.length, true).map((entry, index) => entry + z[index]));
  return value < 0 && leak <= -1e-9 * value;
}

/** Whether the point is feasible, and the objective falls for ever from it along the ray. */
export function provesUnbounded(data, { x: point, ray: { x } }) {
  const recede = (bounds) => bounds && Array.from(bounds, (b) => (Number.isFinite(b) ? 0 : b));
  const slope = inner(data.q, x) + inner(data.l1 ?? [], x.map(Math.abs));
  const leak = Math.max(
    largest(times(data.P, x, x.length)),
    violation(times(data.A, x, rowCount(data)), recede(data.lower), recede(data.upper)),
    violation(x, recede(data.xLower), recede(data.xUpper)),
  );
  const { residual, size } = primalError(data, point);
  return slope < 0 && leak <= -1e-9 * slope && residual <= 1e-8 + 1e-9 * size;
}
