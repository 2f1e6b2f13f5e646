/** What methods hand back as they run. */
import type { Measured } from './measures.js';

/**
 * A primal point with its multipliers.
 *
 * `y` stacks the multipliers of the nonsmooth terms that have an operator, in the order of the
 * terms: for a QP, its rows. `z` is the multiplier of those without one: for a QP, its bounds.
 * The multipliers of a problem's inequalities come last in `y`.
 */
export interface Point {
  readonly x: Float64Array;
  readonly y?: Float64Array;
  readonly z?: Float64Array;
}

/** Where a method begins. The method must not write to these arrays. */
export interface Start extends Point {
  /** Whether the point carries information, rather than being the default of zeros. */
  readonly warm: boolean;
}

/** A direction that proves infeasibility (`y` and `z`) or unboundedness (`x`). */
export type Ray = Partial<Point>;

/**
 * One iterate. The method owns the object and its arrays and may reuse both once it is resumed, so
 * whoever keeps any of it takes a copy.
 */
export interface Step extends Point {
  /** The certificates that the method lists in `gives`. */
  readonly measures?: Measured;
  /** Any cheap number that shrinks with the error. It tells the driver when a check is worth it. */
  readonly estimate?: number;
  /** In place of `estimate`, for a method that tracks the tolerance itself: check this one? */
  readonly promising?: boolean;
  /** Rounding allows no better iterate. Any criterion accepts it, and the method is not resumed. */
  readonly final?: boolean;
  /** A suspected ray. The form checks it before anyone is told. */
  readonly ray?: Ray;
  /** The step sizes behind this iterate, by name, for listeners. */
  readonly stepSizes?: Readonly<Record<string, number>>;
}

/** Why a method cannot go on. */
export type GiveUp = 'notConvex' | 'noProgress' | 'numericalError' | 'limit';

/**
 * The iterates of a method. It only steps, and never decides that it has succeeded.
 *
 * A bare `yield` between iterates gives the driver a chance to check limits and let other work run.
 * Inner loops do that after each of their steps, and `yield*` passes it up from any depth.
 */
export type Steps = Generator<Step | undefined, GiveUp | void, undefined>;

/** A residual passes when it is at most `absolute + relative * (the size of its terms)`. */
export interface Tolerance {
  readonly absolute: number;
  readonly relative: number;
}

/** Oracle calls by kind. */
export interface Evaluations {
  value: number;
  gradient: number;
  prox: number;
  /** Products with a Hessian. */
  hessian: number;
  /** Products with a constraint or coupling operator, or its transpose. */
  product: number;
  factorization: number;
  /** Solves with a stored factorisation. */
  linearSolve: number;
}

export function noEvaluations(): Evaluations {
  return {
    value: 0,
    gradient: 0,
    prox: 0,
    hessian: 0,
    product: 0,
    factorization: 0,
    linearSolve: 0,
  };
}
