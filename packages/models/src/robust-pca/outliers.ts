/**
 * The cost of explaining a matrix W by outliers and noise:
 *
 *     cost(W) = min lambda |S|_1  subject to  |W - S| <= noise
 *
 * Its conjugate is noise |Y| on the box |Y|_inf <= lambda. So its prox and its best S each clip W at
 * one level, which solves an equation in one unknown.
 */
import type { SimpleFunction } from '@proxloop/core';
import { norm1, norm2, normInf } from '@proxloop/linalg';

export const clip = (entry: number, level: number) => Math.min(Math.max(entry, -level), level);

export interface OutlierCost extends SimpleFunction {
  /** Writes the best S. */
  outliers(w: Float64Array, out: Float64Array): void;
}

/**
 * The level t at which (1 - floor/t) |clip(w, t)| = noise, from below; infinite if |w| <= noise.
 * Bisection sums up each entry once it leaves the bracket, so all its passes cost about a few whole.
 */
function clippingLevel(w: Float64Array, floor: number, noise: number, open: Float64Array): number {
  if (noise === 0) {
    return floor;
  }
  const norm = norm2(w);
  if (!(norm > noise)) {
    return Infinity;
  }
  let low = floor;
  let high = normInf(w);
  const unclipped = floor / (1 - noise / norm);
  if (unclipped >= high) {
    return unclipped;
  }
  for (let index = 0; index < w.length; index++) {
    open[index] = Math.abs(w[index]);
  }
  let openCount = w.length;
  let squaresBelow = 0;
  let countAbove = 0;
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    let squaresOpen = 0;
    let kept = 0;
    for (let index = 0; index < openCount; index++) {
      const size = open[index];
      if (size <= low) {
        squaresBelow += size * size;
      } else if (size >= high) {
        countAbove++;
      } else {
        open[kept++] = size;
        squaresOpen += Math.min(size, middle) ** 2;
      }
    }
    openCount = kept;
    const clipped = Math.sqrt(squaresBelow + squaresOpen + countAbove * middle * middle);
    if ((1 - floor / middle) * clipped <= noise) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

export function outlierCost(dimension: number, lambda: number, noise: number): OutlierCost {
  const open = new Float64Array(noise > 0 ? dimension : 0);
  const best = new Float64Array(dimension);

  function outliers(w: Float64Array, out: Float64Array): void {
    const level = clippingLevel(w, 0, noise, open);
    for (let index = 0; index < dimension; index++) {
      out[index] = w[index] - clip(w[index], level);
    }
  }

  return {
    name: 'outliers',
    dimension,
    outliers,
    value(w) {
      outliers(w, best);
      return lambda * norm1(best);
    },
    prox(w, step, out) {
      const floor = step * lambda;
      const share = floor === 0 ? 0 : floor / clippingLevel(w, floor, noise, open);
      for (let index = 0; index < dimension; index++) {
        out[index] = w[index] - clip(share * w[index], floor);
      }
    },
  };
}
