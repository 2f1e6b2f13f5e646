// Plain arithmetic on the data of a QCQP. Nothing here calls the code that it judges.
import { qcqpData } from '../../../../test/reproduce/level-set/instances.mjs';
import { dot, times } from '../../../../test/support.js';

export const valueOf = ({ P, q, constant = 0 }, x) =>
  dot(x, times(P, x)) / 2 + dot(q, x) + constant;
export const gradientOf = ({ P, q }, x) => times(P, x).map((entry, k) => entry + q[k]);

/** A QCQP that was made from its solution and multipliers. The last inequality is slack. */
export function plantedQcqp({ size = 6, seed = 1, bounded = true } = {}) {
  const { objective, constraints, ...bounds } = qcqpData({ size, count: 3, constant: 0, seed });
  const solution = objective.q.slice();
  const multipliers = [0.5, 2, 0];
  constraints.forEach((g, k) => (g.constant = -valueOf(g, solution) - Number(k === 2)));
  const slopes = [objective, ...constraints].map((each) => gradientOf(each, solution));
  objective.q = objective.q.map(
    (entry, k) =>
      entry -
      dot(
        [1, ...multipliers],
        slopes.map((slope) => slope[k]),
      ),
  );
  const optimum = valueOf(objective, solution);
  const data = { objective, constraints, ...(bounded && bounds) };
  const worst = (x) =>
    Math.max(valueOf(objective, x) - optimum, ...constraints.map((g) => valueOf(g, x)));
  // The largest row sum bounds the largest eigenvalue.
  const rowSums = [objective, ...constraints].flatMap(({ P }) =>
    P.map((row) => dot(row, row.map(Math.sign))),
  );
  return { data, solution, multipliers, optimum, worst, smoothness: Math.max(...rowSums) };
}
