/** The latest move z, and the change y that it made in the gradient. */
import { combine, dot } from '@proxloop/linalg';
import type { Expansion } from '../contracts.js';

export class Secant {
  readonly move: Float64Array;
  readonly change: Float64Array;
  private previous?: { x: Float64Array; gradient: Float64Array };

  constructor(dimension: number) {
    this.move = new Float64Array(dimension);
    this.change = new Float64Array(dimension);
  }

  /** Moves on to a point. Returns the curvature y'z / z'z, if there is one and it is positive. */
  advance({ x, gradient }: Expansion): number | undefined {
    const { move, change } = this;
    const previous = (this.previous ??= { x: x.slice(), gradient: gradient.slice() });
    combine(1, x, -1, previous.x, move);
    combine(1, gradient, -1, previous.gradient, change);
    previous.x.set(x);
    previous.gradient.set(gradient);
    const curvature = dot(change, move) / dot(move, move);
    return curvature > 0 && curvature < Infinity ? curvature : undefined;
  }
}
