// What the experiments of both smoothing papers share.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSolver, readPng, seededRandom } from 'proxloop';

const NEVER_MET = { absolute: Number.MIN_VALUE, relative: 0 };

/** Calls `visit(x, k)` on a method's own iterates. A run that ends solved stays at its last point. */
export function follow(config, problem, iterations, visit) {
  const solver = createSolver(config);
  const { config: used } = solver.solve(problem, { maxIterations: 1 });
  const ownEvent = used.stepSize?.homotopy !== undefined;
  let count = 0;
  let last;
  solver.on(ownEvent ? 'smoothingStep' : 'outer', ({ x }) => visit((last = x), ++count));
  solver.solve(problem, {
    tolerance: NEVER_MET,
    maxIterations: iterations,
    maxInnerIterations: 1e8,
  });
  while (count < iterations) {
    visit(last, ++count);
  }
}

/** The iterates with these numbers. */
export function iteratesAt(config, problem, counts) {
  const kept = [];
  follow(config, problem, counts.at(-1), (x, count) => counts.includes(count) && kept.push(x));
  return kept;
}

export function product(operator, x) {
  const out = new Float64Array(operator.rows);
  operator.apply(x, out);
  return out;
}

export const shown = (value) => value.toExponential(3);

export function claim(paper, holds, ours) {
  console.log(`The paper: ${paper}\n  Ours, ${holds ? 'reproduced' : 'NOT reproduced'}: ${ours}`);
}

/** Gaussian X, and y = X planted + noise. Each column holds `correlation` times the one before. */
export function sparseRegression({ rows, columns, support, noise, correlation = 0, seed = 1 }) {
  const random = seededRandom(seed);
  const X = Array.from({ length: rows }, () => {
    let entry = 0;
    return Array.from({ length: columns }, () => (entry = correlation * entry + random.normal()));
  });
  const planted = new Float64Array(columns);
  for (let count = 0; count < support; count++) {
    planted[Math.floor((count * columns) / support)] = random.normal();
  }
  const y = X.map((row) =>
    row.reduce((sum, entry, index) => sum + entry * planted[index], noise * random.normal()),
  );
  return { X, y, planted };
}

/** 1.1 times the normal quantile of 1 - 0.025 / columns, by bisection on the tail's integral. */
export function pivotalLambda(columns) {
  const tail = (from) => {
    let sum = 0;
    for (let step = 0.5; step < 8000; step++) {
      sum += Math.exp(-0.5 * (from + step / 1000) ** 2);
    }
    return sum / (1000 * Math.sqrt(2 * Math.PI));
  };
  let quantile = 4;
  for (let width = 2; width > 1e-6; width /= 2) {
    quantile += tail(quantile) > 0.025 / columns ? width : -width;
  }
  return 1.1 * quantile;
}

/** Nested ellipses, with values in [0, 1]. */
export function ellipses(side) {
  const shapes = [
    [0, 0, 0.7, 0.9, 1],
    [0, 0, 0.62, 0.82, -0.7],
    [0.22, 0, 0.12, 0.32, -0.3],
    [-0.22, 0, 0.17, 0.4, -0.3],
    [0, -0.5, 0.2, 0.18, 0.3],
  ];
  return new Float64Array(side * side).map((_, pixel) => {
    const [u, v] = [pixel % side, Math.floor(pixel / side)].map((at) => (2 * at + 1) / side - 1);
    const covers = ([x, y, width, height]) => Math.hypot((u - x) / width, (v - y) / height) < 1;
    return shapes.filter(covers).reduce((sum, shape) => sum + shape[4], 0);
  });
}

/** A square grey picture from PROXLOOP_DATA, thinned to this side, or else the ellipses. */
export function picture(file, side) {
  const path = join(process.env.PROXLOOP_DATA ?? '', 'images', file);
  if (process.env.PROXLOOP_DATA === undefined || !existsSync(path)) {
    return { name: 'ellipses', values: ellipses(side) };
  }
  const { width, channels, values } = readPng(readFileSync(path)).picture;
  const source = (at) => Math.floor((at * width) / side);
  const thinned = new Float64Array(side * side).map(
    (_, pixel) =>
      values[channels * (source(Math.floor(pixel / side)) * width + source(pixel % side))],
  );
  return { name: file, values: thinned };
}
