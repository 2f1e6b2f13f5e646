// Clarabel at its defaults: the WebAssembly build inside cvxjs, without that package's modelling layer.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compressColumns, entriesOf } from './columns.mjs';

const SETTINGS = JSON.stringify({
  verbose: false,
  max_iter: 200,
  tol_gap_abs: 1e-8,
  tol_gap_rel: 1e-8,
});
const STATUSES = { optimal: 'solved', max_iterations: 'iteration-limit' };

/** The rows and bounds as Ax + s = b, where s is zero at first and nonnegative after. */
function conicForm({ A, lower, upper, xLower, xUpper }) {
  const least = [...lower, ...xLower];
  const most = [...upper, ...xUpper];
  const right = [];
  const copies = least.map(() => []);
  const addRows = (sign, limits, wanted) =>
    limits.forEach((limit, row) => {
      if (Number.isFinite(limit) && wanted(row)) {
        copies[row].push({ place: right.length, sign });
        right.push(sign * limit);
      }
    });
  const isRange = (row) => least[row] !== most[row];
  addRows(1, most, (row) => !isRange(row));
  const equalities = right.length;
  addRows(1, most, isRange);
  addRows(-1, least, isRange);
  const identity = Array.from(xLower, (_, column) => [lower.length + column, column, 1]);
  const entries = [...entriesOf(A), ...identity].flatMap(([row, column, value]) =>
    copies[row].map(({ place, sign }) => [place, column, sign * value]),
  );
  const cones = { zero: equalities, nonneg: right.length - equalities, soc: [], exp: 0, power: [] };
  return { entries, right: Float64Array.from(right), cones: JSON.stringify(cones) };
}

export function load() {
  const require = createRequire(import.meta.url);
  const clarabel = require(
    join(dirname(require.resolve('cvxjs')), '../wasm/pkg/nodejs/clarabel_wasm.js'),
  );
  return (data) => {
    const { P, q, constant } = data;
    const { entries, right, cones } = conicForm(data);
    const arraysOf = (matrix) => {
      const { starts, indices, values } = compressColumns(matrix, q.length);
      return [new Uint32Array(starts), new Uint32Array(indices), values];
    };
    const upperTriangle = entriesOf(P).filter(([row, column]) => row <= column);
    const input = [...arraysOf(upperTriangle), q, ...arraysOf(entries), right];
    return () => {
      const answer = clarabel.solve(...input, q.length, right.length, cones, SETTINGS);
      return {
        status: STATUSES[answer.status] ?? answer.status,
        objective: answer.obj_val + constant,
        x: answer.x,
        iterations: answer.iterations,
      };
    };
  };
}
