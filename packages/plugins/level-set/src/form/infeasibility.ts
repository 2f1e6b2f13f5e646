/** The proof that no point is feasible: a weighted sum of the g_i that is positive on the whole box. */
import type { Tolerance } from '@proxloop/core';
import { dot, norm1 } from '@proxloop/linalg';
import type { FunctionConstrainedView, LagrangianCut } from '../contracts.js';
import { clamp, pressed, tangentsAt } from '../cuts/cuts.js';

/**
 * Where a bound is missing the sum must be flat, which rounding never lets it be exactly. A slope
 * passes if it is this share of the constraints' own, and stays harmless for the inverse distance.
 */
const FLAT = 1e-9;
const ROUNDING = 1e-12;

/** The steepest slope of any g_i along each variable, at x and at one point around it. */
function steepness(view: FunctionConstrainedView, x: Float64Array): Float64Array {
  const values = new Float64Array(view.inequalities + 1);
  const nearby = x.map((entry, index) => entry + Math.cos(index) * (1 + Math.abs(entry)));
  const tangents = [x, clamp(nearby, view.box)].flatMap((at) =>
    tangentsAt(view, at, values).slice(1),
  );
  return x.map((_, index) =>
    tangents.reduce((most, { slope }) => Math.max(most, Math.abs(slope[index])), 0),
  );
}

export function provesInfeasible(
  view: FunctionConstrainedView,
  cut: LagrangianCut,
  x: Float64Array,
  tolerance: Tolerance,
): boolean {
  if (cut.ofConstraints === undefined) {
    return false;
  }
  const { slope, constant } = cut.ofConstraints;
  const weight = norm1(cut.weights.subarray(1));
  const rooms = slope.map((entry, index) => Math.abs(pressed(entry, view.box, index) - x[index]));
  const linear = dot(slope, x);
  let least = constant + linear;
  rooms.forEach((room, index) => {
    least -= Math.abs(slope[index]) * (room < Infinity ? room : (1 + Math.abs(x[index])) / FLAT);
  });
  if (!(least > weight * tolerance.absolute + ROUNDING * (Math.abs(constant) + Math.abs(linear)))) {
    return false;
  }
  const sizes = steepness(view, x);
  return rooms.every(
    (room, index) => room < Infinity || Math.abs(slope[index]) <= FLAT * weight * sizes[index],
  );
}
