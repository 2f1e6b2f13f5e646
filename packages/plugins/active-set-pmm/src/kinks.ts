/** The scalar pieces of a box and of weight * |x|. */

export function clip(value: number, lower: number, upper: number): number {
  return Math.max(lower, Math.min(upper, value));
}

export function softThreshold(value: number, threshold: number): number {
  return value - clip(value, -threshold, threshold);
}

/** The subgradient of weight * |x| that is nearest to `target`. */
export function nearestSubgradient(x: number, weight: number, target: number): number {
  return x === 0 ? clip(target, -weight, weight) : weight * Math.sign(x);
}
