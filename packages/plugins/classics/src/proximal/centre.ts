/** The centre of the proximal term, and how candidates compare with it. */
import { UnsuitableProblemError, type Step } from '@proxloop/core';
import { combine, distance, dot, scale } from '@proxloop/linalg';
import type { Norm } from '../roles.js';
import type { ObjectiveView } from './contracts.js';

declare module '@proxloop/core' {
  interface Step {
    /** The objective without its proximal term, from an inner solver that knows it. */
    readonly objectiveValue?: number;
  }
}

const VALUE_ROUNDING = 4 * Number.EPSILON;

export class Centre {
  readonly x: Float64Array;
  /** f at the centre, once it is known. */
  private known?: number;
  private readonly offset: Float64Array;
  private readonly pull: Float64Array;

  constructor(
    private readonly view: ObjectiveView,
    private readonly norm: Norm,
    start: Float64Array,
  ) {
    this.x = start.slice();
    this.offset = new Float64Array(start.length);
    this.pull = new Float64Array(start.length);
  }

  moveTo(candidate: Step): void {
    this.x.set(candidate.x);
    this.known = candidate.objectiveValue;
  }

  /** Leaves W(x - w) in `pull`. */
  proximalTerm(candidate: Step, penalty: number): number {
    combine(1, this.x, -1, candidate.x, this.offset);
    this.norm.apply(this.offset, this.pull);
    return dot(this.offset, this.pull) / (2 * penalty);
  }

  subproblemDecrease(candidate: Step, penalty: number): number {
    const before = this.value();
    if (before === Infinity) {
      return Infinity;
    }
    const after = candidate.objectiveValue ?? this.valueAt(candidate.x);
    const rounding = VALUE_ROUNDING * (Math.abs(before) + Math.abs(after));
    return before - after - rounding - this.proximalTerm(candidate, penalty);
  }

  conjugateError(candidate: Step, penalty: number): number {
    const { conjugate } = this.view;
    if (typeof conjugate === 'string') {
      throw new UnsuitableProblemError(`the objective's conjugate is needed, but ${conjugate}`);
    }
    const value = this.value();
    this.proximalTerm(candidate, penalty);
    scale(1 / penalty, this.pull);
    return value + conjugate(this.pull) - dot(this.pull, this.x);
  }

  secantCurvature(candidate: Step): number {
    const { composite } = this.view;
    if (typeof composite === 'string') {
      throw new UnsuitableProblemError(`the objective's curvature is needed, but ${composite}`);
    }
    const moved = distance(candidate.x, this.x);
    composite.smooth.gradient(this.x, this.offset);
    composite.smooth.gradient(candidate.x, this.pull);
    return moved === 0 ? 0 : distance(this.offset, this.pull) / moved;
  }

  private value(): number {
    return (this.known ??= this.valueAt(this.x));
  }

  private valueAt(x: Float64Array): number {
    const { composite, oracle } = this.view;
    if (typeof composite !== 'string') {
      return composite.smooth.value(x) + (composite.simple?.value(x) ?? 0);
    }
    return typeof oracle === 'string'
      ? NaN
      : oracle.evaluate(x, this.pull, new Float64Array(oracle.multipliers));
  }
}
