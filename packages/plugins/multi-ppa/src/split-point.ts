/** What the metrics on f(x) + g(Mx) share. */
import { entryOf, type SplitView, type Term } from '@proxloop/core';
import { BlockStep, type BlockPoint } from './block-step.js';
import type { SaddleContext, SaddlePoint } from './contracts.js';

export type SplitPoint = SaddlePoint & BlockPoint;

function allocate(columns: number, rows: number): SplitPoint {
  const all = new Float64Array(columns + 2 * rows);
  const x = all.subarray(0, columns);
  const multiplier = all.subarray(columns, columns + rows);
  return { all, primal: x, x, multiplier, image: all.subarray(columns + rows) };
}

/** The primal step, and two points that both hold the start. */
export function startSplit(split: SplitView, context: SaddleContext, squaredNorm?: number) {
  const { simple, operator, terms } = split;
  const smooth = terms.smooth.length > 0 ? split.smooth : undefined;
  const step = new BlockStep({ simple, smooth, operator }, context, squaredNorm);
  const point = allocate(operator.columns, operator.rows);
  const resolved = allocate(operator.columns, operator.rows);
  point.x.set(context.start.x);
  point.multiplier.set(split.startingMultiplier(context.start));
  step.multiply(point);
  resolved.all.set(point.all);
  return { step, point, resolved };
}

export function isEquality({ function: outer, operator }: Term, dimension: number): boolean {
  const { lower = -Infinity, upper = Infinity } = outer.quadratic ?? {};
  for (let row = 0; row < (operator?.rows ?? dimension); row++) {
    if (entryOf(lower, row) !== entryOf(upper, row)) {
      return false;
    }
  }
  return true;
}

/** b, if g(Mx) is the constraint Mx = b. */
export function rightSideOf({ terms, coupled, operator }: SplitView): Float64Array | undefined {
  if (operator.rows === 0 || !terms.coupled.every((term) => isEquality(term, operator.columns))) {
    return undefined;
  }
  const rightSide = new Float64Array(operator.rows);
  coupled.prox(new Float64Array(operator.rows), 1, rightSide);
  return rightSide;
}
