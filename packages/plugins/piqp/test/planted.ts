// Random programs whose solution, or lack of one, is known by construction.
import { seededRandom } from '@proxloop/linalg';
import { times } from './conditions.js';

const list = (length, entry) => Array.from({ length }, (_, index) => entry(index));

/** Bounds around a value, and a multiplier that fits them. Every kind of constraint turns up. */
function surround(value, random) {
  const room = () => 0.1 + random.uniform();
  return [
    [value, value, random.normal()],
    [value, Infinity, -room()],
    [-Infinity, value, room()],
    [value, value + room(), -room()],
    [value - room(), value, room()],
    [value - room(), value + room(), 0],
    [value - room(), Infinity, 0],
    [-Infinity, Infinity, 0],
    [value, Infinity, 0],
  ][Math.floor(9 * random.uniform())];
}

export function planted(seed, { columns = 12, rows = 8, rank = columns, l1 = false } = {}) {
  const random = seededRandom(seed);
  const sparse = () => (random.uniform() < 0.5 ? random.normal() : 0);
  const root = list(columns, () => list(rank, sparse));
  const P = root.map((line) => times(root, line, columns));
  const A = list(rows, () => list(columns, sparse));
  const x = list(columns, sparse);
  const rowParts = times(A, x, rows).map((value) => surround(value, random));
  const boundParts = x.map((value) => surround(value, random));
  const weights = list(columns, () => (l1 ? Math.abs(sparse()) : 0));
  const slopes = x.map((value, i) => weights[i] * (Math.sign(value) || random.uniform() - 0.5));
  const curvature = times(P, x, columns);
  const y = rowParts.map((part) => part[2]);
  const coupling = times(A, y, columns, true);
  const q = list(columns, (i) => -curvature[i] - coupling[i] - boundParts[i][2] - slopes[i]);
  const data = {
    P,
    q,
    A,
    lower: rowParts.map((part) => part[0]),
    upper: rowParts.map((part) => part[1]),
    xLower: boundParts.map((part) => part[0]),
    xUpper: boundParts.map((part) => part[1]),
    l1: weights,
  };
  const objective = x.reduce(
    (total, value, i) => total + value * (curvature[i] / 2 + q[i]) + weights[i] * Math.abs(value),
    0,
  );
  return { data, x, objective };
}

/** A planted program with one more row, which asks for more than a sum of the others can give. */
export function plantedInfeasible(seed, margin) {
  const { data } = planted(seed, { rank: seed % 6 });
  const weights = data.upper.map((bound) => Number(bound < Infinity));
  const most = data.upper.reduce((total, bound) => total + (bound < Infinity ? bound : 0), 0);
  return {
    ...data,
    A: [...data.A, times(data.A, weights, data.q.length, true)],
    lower: [...data.lower, most + margin],
    upper: [...data.upper, Infinity],
  };
}

/** A planted program with a free copy of its first variable. Trading one for the other pays. */
export function plantedUnbounded(seed) {
  const { data } = planted(seed, { rank: seed % 6 });
  const extend = (line) => [...line, line[0]];
  return {
    ...data,
    P: extend(data.P.map(extend)),
    A: data.A.map(extend),
    q: [...data.q, data.q[0] - 0.5],
    l1: extend(data.l1),
    xLower: [-Infinity, ...data.xLower.slice(1), -Infinity],
    xUpper: [...data.xUpper, Infinity],
  };
}
