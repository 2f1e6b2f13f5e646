/** The damping of a long step, on the objective of the path: G / t + f - <tilt, x>. */
import type { LineSearch } from '@proxloop/classics';
import { combine, dot } from '@proxloop/linalg';
import type { GuardedView } from './local-model.js';

/** Searches from x, where the barrier stands, towards `end`. The simple term is taken by its chord. */
export function searchLine(
  { barrier, smooth, simple }: GuardedView,
  search: LineSearch,
  line: { x: Float64Array; end: Float64Array; tilt: Float64Array; t: number; barrierValue: number },
): number | undefined {
  const { x, end, tilt, t } = line;
  const direction = end.map((entry, index) => entry - x[index]);
  const point = x.slice();
  const gradient = new Float64Array(x.length);
  const linear = (simple ? simple.value(end) - simple.value(x) : 0) / t - dot(tilt, direction);
  const base = smooth.value(x);
  const slope = () => {
    smooth.gradient(point, gradient);
    const own = dot(gradient, direction) / t;
    barrier.gradient(gradient);
    return own + linear + dot(gradient, direction);
  };
  const evaluate = (step: number) => {
    combine(1, x, step, direction, point);
    const value = barrier.moveTo(point) + (smooth.value(point) - base) / t + step * linear;
    return { value, slope: value < Infinity ? slope() : NaN };
  };
  return search(evaluate, { value: line.barrierValue, slope: slope() });
}
