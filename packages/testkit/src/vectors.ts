/** Vector arithmetic that returns new vectors: the checks value plainness over speed. */

/** x + step * direction. */
export function along(x: Float64Array, step: number, direction: Float64Array): Float64Array {
  return x.map((entry, index) => entry + step * direction[index]);
}

export const minus = (x: Float64Array, y: Float64Array) => along(x, -1, y);

export const times = (factor: number, x: Float64Array) => x.map((entry) => factor * entry);

/** What an oracle writes. The buffer starts as NaN, which shows up any entry that it leaves out. */
export function written(length: number, write: (out: Float64Array) => unknown): Float64Array {
  const out = new Float64Array(length).fill(NaN);
  write(out);
  return out;
}

/** Whether left <= right, but for rounding in terms of the given size. False for NaN. */
export function atMost(left: number, right: number, size = 0): boolean {
  const slack = 1e-8 * (1 + size + Math.abs(left) + Math.abs(right));
  return left <= right || (Number.isFinite(slack) && left <= right + slack);
}

export const agree = (first: number, second: number, size = 0) =>
  atMost(first, second, size) && atMost(second, first, size);
