/** A conic program as a sum of terms: q'x, and the indicator of b - K at Ax. */
import { separableFunction, type Problem, type SimpleFunction } from '@proxloop/core';
import { combine, distance, dot, norm2 } from '@proxloop/linalg';
import { project } from './cones.js';
import type { ConicData } from './judge.js';

/** A point is in a cone if it misses by no more than this share of the numbers that made it. */
const ROUNDING = 1e-11;

/** It holds b itself, since a slack near zero is known only to the rounding of b. */
function coneConstraint({ b, cones }: ConicData): SimpleFunction {
  const slack = new Float64Array(b.length);
  const nearest = new Float64Array(b.length);
  /** The latest projection, whose value would otherwise cost the decompositions again. */
  const latest = b.slice();

  function projectSlack(image: Float64Array): void {
    combine(1, b, -1, image, slack);
    project(cones, slack, nearest);
  }

  return {
    name: 'cone constraint',
    dimension: b.length,
    value(image) {
      if (distance(image, latest) === 0) {
        return 0;
      }
      projectSlack(image);
      return distance(slack, nearest) <= ROUNDING * (norm2(b) + norm2(image)) ? 0 : Infinity;
    },
    prox(image, _, out) {
      projectSlack(image);
      combine(1, b, -1, nearest, out);
      latest.set(out);
    },
    conjugate(y) {
      // y lies in the dual cone just if -y projects on 0.
      combine(-1, y, 0, y, slack);
      project(cones, slack, nearest);
      return norm2(nearest) <= ROUNDING * norm2(y) ? dot(b, y) : Infinity;
    },
  };
}

export function conicTerms(data: ConicData): Problem {
  return {
    name: 'conic',
    dimension: data.q.length,
    terms: [
      { function: separableFunction('linear cost', { linear: data.q }) },
      { function: coneConstraint(data), operator: data.A },
    ],
  };
}
