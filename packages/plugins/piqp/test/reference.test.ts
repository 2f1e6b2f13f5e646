// The preset against the paper's equations, written out with dense matrices and nothing eliminated.
import { qp } from 'proxloop';
import { describe, expect, it } from 'vitest';
import { largest, times } from './conditions.js';
import { near, solverOf } from './support.js';

// prettier-ignore
const P = [[4, 1, 0], [1, 3, 1], [0, 1, 1]];
const c = [1, -2, -1];
const A = [[1, 1, 1]];
const b = [1];
// One row, and the bounds x0 >= 0 and x2 <= 0.3.
// prettier-ignore
const G = [[1, 2, -1], [-1, 0, 0], [0, 0, 1]];
const h = [0.5, 0, 0.3];
const constraints = [...A, ...G];

const add = (first, second, weight = 1) => first.map((value, i) => value + weight * second[i]);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const product = (first, second) => first.map((value, index) => value * second[index]);
const unit = (length, place, value) => Array.from({ length }, (_, i) => (i === place ? value : 0));

function gauss(matrix, rightSide) {
  const rows = matrix.map((row, index) => [...row, rightSide[index]]);
  for (let column = 0; column < rows.length; column++) {
    const rest = rows.slice(column).sort((u, v) => Math.abs(v[column]) - Math.abs(u[column]));
    rows.splice(column, rest.length, ...rest);
    const pivot = rows[column].map((value) => value / rows[column][column]);
    rows.forEach((row, i) => (rows[i] = i === column ? pivot : add(row, pivot, -row[column])));
  }
  return rows.map((row) => row.at(-1));
}

/** Equation (7), in (x, the multipliers u = (y, z), s). */
function newton({ s, u, rho, delta }, rightSide) {
  const top = P.map((row, i) => [
    ...add(row, unit(3, i, rho)),
    ...constraints.map((line) => line[i]),
    ...unit(3, -1, 0),
  ]);
  const middle = constraints.map((row, i) => [...row, ...unit(4, i, -delta), ...unit(3, i - 1, 1)]);
  const bottom = s.map((slack, i) => [...unit(7, 4 + i, slack), ...unit(3, i, u[1 + i])]);
  const solution = gauss([...top, ...middle, ...bottom], rightSide);
  return { x: solution.slice(0, 3), u: solution.slice(3, 7), s: solution.slice(7) };
}

/** Section IV-A. */
function firstState() {
  const weights = { rho: 1e-6, delta: 1e-4 };
  const ones = { s: [1, 1, 1], u: [0, 1, 1, 1] };
  const { x, u, s } = newton({ ...ones, ...weights }, [...c.map((v) => -v), ...b, ...h, 0, 0, 0]);
  const lift = (values) => values.map((v) => v + Math.max(0, -1.5 * Math.min(...values)));
  const [slacks, duals] = [lift(s), lift(u.slice(1))];
  const half = total(product(slacks, duals)) / 2;
  const multipliers = [u[0], ...duals.map((value) => value + half / total(slacks))];
  const point = { x, u: multipliers, s: slacks.map((value) => value + half / total(duals)) };
  return { ...point, ...weights, centre: point, primal: Infinity, dual: Infinity };
}

const dualResidual = ({ x, u }) => add(add(times(P, x, 3), c), times(constraints, u, 3, true));
const primalResidual = ({ x, s }) =>
  add(add(times(constraints, x, 4), [0, ...s]), [...b, ...h], -1);

/** Algorithms 1 and 2. */
function nextState(state) {
  const { x, u, s, centre, rho, delta } = state;
  const z = u.slice(1);
  const residuals = [
    ...add(dualResidual(state), add(x, centre.x, -1), rho),
    ...add(primalResidual(state), add(centre.u, u, -1), delta),
  ].map((value) => -value);
  const length = (values, changes) =>
    Math.min(1, ...values.map((v, i) => (changes[i] < 0 ? (-0.995 * v) / changes[i] : 1)));
  const along = (target) => {
    const direction = newton(state, [...residuals, ...target]);
    const primal = length(s, direction.s);
    const end = {
      x: add(x, direction.x, primal),
      s: add(s, direction.s, primal),
      u: add(u, direction.u, length(z, direction.u.slice(1))),
    };
    return { direction, end, left: total(product(end.s, end.u.slice(1))) / total(product(s, z)) };
  };
  const products = product(s, z);
  const predictor = along(products.map((value) => -value));
  const level = (Math.min(1, predictor.left) ** 3 * total(products)) / 3;
  const second = product(predictor.direction.s, predictor.direction.u.slice(1));
  const { end, left } = along(products.map((value, i) => level - value - second[i]));
  const [primal, dual] = [largest(primalResidual(end)), largest(dualResidual(end))];
  const [movesU, movesX] = [primal <= 0.95 * state.primal, dual <= 0.95 * state.dual];
  const shrink = (moves) => 1 - (moves ? 1 : 1 / 3) * Math.max(0, 1 - left);
  return {
    ...end,
    primal,
    dual,
    centre: { x: movesX ? end.x : centre.x, u: movesU ? end.u : centre.u },
    rho: Math.max(1e-10, rho * shrink(movesX)),
    delta: Math.max(1e-10, delta * shrink(movesU)),
  };
}

describe('piqp', () => {
  it("follows the paper's iterates", () => {
    const problem = qp({
      P,
      q: c,
      A: [A[0], G[0]],
      lower: [1, null],
      upper: [1, h[0]],
      xLower: [0, null, null],
      xUpper: [null, null, h[2]],
    });
    const stepSize = { proximity: { slowShare: 1 / 3 } };
    const run = solverOf({ preset: 'piqp', metric: 'no-scaling', stepSize }).iterate(problem);
    let state = firstState();
    for (let count = 0; count < 4; count++) {
      const { x, y, stepSizes } = run.next().value;
      expect(stepSizes.rho / state.rho).toBeCloseTo(1, 5);
      expect(stepSizes.delta / state.delta).toBeCloseTo(1, 5);
      state = nextState(state);
      expect([...x]).toEqual(near(state.x, 8));
      expect([...y]).toEqual(near(state.u.slice(0, 2), 7));
    }
  });
});
