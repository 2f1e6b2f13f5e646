/**
 * A primal active-set method for a convex quadratic on the simplex. It minimises on a face, leaves
 * the face where a weight reaches zero, and widens it by the weight whose slope is lowest. Weights
 * off the face are exact zeros, and a start near the answer costs a few pivots.
 */
import { definePart, type InnerSolver, type Start, type Steps } from '@proxloop/core';
import { allFinite, dot } from '@proxloop/linalg';
import type { SimplexQuadraticView } from '../contracts.js';
import { Face } from './face.js';
import { gradientOf } from './master.js';

/** Rounding can make the method cycle, so it stops after this many pivots for each weight. */
const PIVOTS_A_WEIGHT = 10;

/** Moves at most `longest` along the direction. Returns the place of the weight that stopped it, or -1. */
function advance(
  { members }: Face,
  weights: Float64Array,
  direction: Float64Array,
  longest: number,
) {
  let step = longest;
  let blocking = -1;
  members.forEach((member, place) => {
    if (direction[place] < 0 && weights[member] < -step * direction[place]) {
      step = weights[member] / -direction[place];
      blocking = place;
    }
  });
  members.forEach((member, place) => {
    weights[member] =
      place === blocking ? 0 : Math.max(weights[member] + step * direction[place], 0);
  });
  return blocking;
}

/** The weight whose slope is furthest below the face's own, which rounding leaves uneven; or -1. */
function entering({ members }: Face, gradient: Float64Array): number {
  let lowest = members.reduce((least, member) => Math.min(least, gradient[member]), Infinity);
  let found = -1;
  gradient.forEach((slope, index) => {
    if (slope < lowest) {
      lowest = slope;
      found = index;
    }
  });
  return found;
}

function* iterate(view: SimplexQuadraticView, start: Start, face: Face): Steps {
  const weights = start.x.slice();
  const gradient = new Float64Array(weights.length);
  const direction = new Float64Array(weights.length);
  face.reset(view.hessian, weights);
  let minimal = false;
  for (let pivot = 0; pivot < PIVOTS_A_WEIGHT * weights.length; pivot++) {
    gradientOf(view, weights, gradient);
    const level = dot(weights, gradient);
    gradient.forEach((slope, index) => (gradient[index] = slope - level));
    if (minimal) {
      const newest = entering(face, gradient);
      if (newest < 0) {
        break;
      }
      face.members.push(newest);
    }
    const longest = face.direction(gradient, direction) ? 1 : Infinity;
    if (minimal && !(direction[face.members.length - 1] > 0)) {
      // A slope that is truly lower would draw weight.
      break;
    }
    const blocking = advance(face, weights, direction, longest);
    minimal = blocking < 0;
    if (!minimal) {
      face.remove(blocking);
    }
    yield;
  }
  if (!allFinite(weights)) {
    return 'numericalError';
  }
  yield { x: weights, final: true };
}

export const simplexActiveSet = definePart({
  description: "An active-set method for a bundle's weights: a convex quadratic on the simplex.",
  create: (): InnerSolver<'simplexQuadratic'> => ({
    form: 'simplexQuadratic',
    gives: [],
    traits: ['direct'],
    start() {
      const face = new Face();
      return { iterate: (view, start) => iterate(view, start, face) };
    },
  }),
});
