// The paper leaves its matrices Q_i unstated, and its two data sets are not ours to ship.
import { dot, neymanPearson, qcqp, seededRandom } from 'proxloop';

/** The data of (67), with Q_i = W'W / n for a normal W, and 0.1 I added to the objective's. */
export function qcqpData({ size, count, constant, seed = 1 }) {
  const random = seededRandom(seed);
  const draw = () => Float64Array.from({ length: size }, () => random.normal());
  function drawFunction(shift, offset) {
    const W = Array.from({ length: size }, draw);
    const P = W.map((row, i) =>
      W.map((other, j) => dot(row, other) / size + (i === j ? shift : 0)),
    );
    return { P, q: [...draw()], constant: offset };
  }
  const objective = drawFunction(0.1, 0);
  const constraints = Array.from({ length: count }, () => drawFunction(0, constant));
  return { objective, constraints, xLower: -10, xUpper: 10 };
}

export const randomQcqp = (shape) => qcqp(qcqpData(shape));

/** Normal clouds of samples around normal centres. */
export function clouds({ samples, features, classes, spread, seed = 1 }) {
  const random = seededRandom(seed);
  const centres = Array.from({ length: classes }, () =>
    Array.from({ length: features }, () => spread * random.normal()),
  );
  const y = Array.from({ length: samples }, (_, index) => index % classes);
  return { X: y.map((label) => centres[label].map((entry) => entry + random.normal())), y };
}

export const classification = (shape, options) =>
  neymanPearson({ ...clouds(shape), radius: 7, ...options });
