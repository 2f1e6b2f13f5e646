/**
 * Robust PCA in two blocks. One is L; the other is the remainder M - L, at its cost in outliers and
 * noise, and a nonnegative copy of L if one is asked for. Both then have exact steps, which the three
 * terms of the model do not.
 */
import type { Evaluations, SimpleFunction, TwoBlockView } from '@proxloop/core';
import { box, separableSum } from '@proxloop/functions';
import { combine, identity, scaled, stack } from '@proxloop/linalg';
import type { RobustPcaData } from './data.js';

function counted(simple: SimpleFunction, evaluations: Evaluations): SimpleFunction {
  return {
    ...simple,
    prox(x, step, out) {
      evaluations.prox++;
      simple.prox(x, step, out);
    },
  };
}

/** The constraint is (W, -K) + (L, L) = (M, 0), so that its multipliers are the model's. */
export function robustPcaBlocks(data: RobustPcaData, evaluations: Evaluations): TwoBlockView {
  const { M, nonnegative, nuclear, cost } = data;
  const size = M.length;
  const rows = nonnegative ? 2 * size : size;
  const negatedCopy = { function: box({ upper: 0 }), dimension: size };
  const remainder = nonnegative ? separableSum([{ function: cost }, negatedCopy]) : cost;
  const copies = nonnegative ? stack([identity(size), identity(size)]) : identity(size);
  const offset = new Float64Array(rows);
  offset.set(M);
  const joined = new Float64Array(2 * size);
  const view: TwoBlockView = {
    first: {
      dimension: rows,
      simple: counted(remainder, evaluations),
      operator: identity(rows),
      multipleOfIdentity: 1,
    },
    second: {
      dimension: size,
      simple: counted(nuclear, evaluations),
      operator: { ...scaled(copies, 1), normBound: Math.sqrt(rows / size) },
    },
    moduli: { simple: 0, smooth: 0 },
    offset,
    couple: () => view,
    startingPoint({ x, y }) {
      const second = x.slice(0, size);
      const first = new Float64Array(rows);
      copies.apply(second, first);
      combine(1, offset, -1, first, first);
      return { first, second, multiplier: y?.slice() ?? new Float64Array(rows) };
    },
    pointOf({ first, second, multiplier }) {
      joined.set(second);
      cost.outliers(first.subarray(0, size), joined.subarray(size));
      return { x: joined, y: multiplier };
    },
  };
  return view;
}
