/** Checks of the arguments that functions share. */
import type { Coordinatewise } from '@proxloop/core';
import { describeValue, InputError, toVector, type VectorLike } from '@proxloop/linalg';

/** A finite number, 0 or more. */
export function toWeight(value: unknown, field: string): number {
  if (typeof value !== 'number' || !(value >= 0 && value < Infinity)) {
    throw new InputError(field, `expected a finite number, 0 or more, got ${describeValue(value)}`);
  }
  return value;
}

/** One weight for every coordinate, or a copy of one each. */
export function toWeights(value: number | VectorLike, field: string): Coordinatewise {
  if (typeof value !== 'object') {
    return toWeight(value, field);
  }
  const weights = toVector(value, field);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) {
    toWeight(weights[negative], `${field}[${negative}]`);
  }
  return weights;
}

export function lengthOf(values: Coordinatewise): number | undefined {
  return typeof values === 'number' ? undefined : values.length;
}
