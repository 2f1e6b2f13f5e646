/**
 * A point of one subproblem, with its residuals (2.6).
 *
 * Bounds and rows are both constraints, numbered in that order. A constraint's multiplier is its
 * violation over delta, and delta may be 1e-10. So violations are worked out once and then moved
 * along with x: the rounding in Ax acts as a fixed, tiny change of the limits, and never reaches the
 * multipliers as noise.
 */
import type { Evaluations, Point, QuadraticView } from '@proxloop/core';
import { axpy, norm2, type SparseMatrix } from '@proxloop/linalg';
import type { ProximalQuadraticView } from '@proxloop/piqp';
import { clip, nearestSubgradient } from '../kinks.js';

function join(first: Float64Array, second: Float64Array): Float64Array {
  const joined = new Float64Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

export class Iterate implements Point {
  readonly P: SparseMatrix;
  readonly A: SparseMatrix;
  readonly columns: number;
  readonly weights: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Each activity, shifted by delta times the centre's multiplier, less its upper limit. */
  readonly pastUpper: Float64Array;
  /** The same less its lower limit, so negative where that is violated. */
  readonly pastLower: Float64Array;
  /** The paper's r: the gradient in x of all but the l1 term. */
  readonly gradient: Float64Array;
  /** The shortest element of r + the l1 term's subdifferential. */
  readonly subgradient: Float64Array;
  /** The norm that rounding alone could give `subgradient`. */
  noise = 0;
  rho = 0;
  delta = 0;
  private centre!: Required<Point>;
  private readonly q: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly activities: Float64Array;

  constructor(
    readonly program: QuadraticView,
    private readonly evaluations: Evaluations,
  ) {
    const { rows, columns } = program.A;
    this.P = program.P;
    this.A = program.A;
    this.q = program.q;
    this.columns = columns;
    this.weights = program.l1 ?? new Float64Array(columns);
    this.lower = join(program.xLower, program.lower);
    this.upper = join(program.xUpper, program.upper);
    this.x = new Float64Array(columns);
    this.y = new Float64Array(rows);
    this.z = new Float64Array(columns);
    this.gradient = new Float64Array(columns);
    this.subgradient = new Float64Array(columns);
    this.pastUpper = new Float64Array(columns + rows);
    this.pastLower = new Float64Array(columns + rows);
    this.activities = new Float64Array(columns + rows);
  }

  /** Places the point in a new subproblem. Call `evaluate` next. */
  begin({ centre, rho, delta }: ProximalQuadraticView, start: Point): void {
    const { activities } = this;
    this.centre = centre;
    this.rho = rho;
    this.delta = delta;
    this.x.set(start.x);
    this.y.set(start.y ?? centre.y);
    this.activitiesOf(this.x, activities);
    for (let index = 0; index < activities.length; index++) {
      const shift = delta * this.centralMultiplier(index);
      this.pastUpper[index] = activities[index] - this.upper[index] + shift;
      this.pastLower[index] = activities[index] - this.lower[index] + shift;
    }
  }

  /** Writes (x, Ax). For a direction, these are the rates at which the activities change. */
  activitiesOf(x: Float64Array, out: Float64Array): void {
    out.set(x);
    this.evaluations.product++;
    this.A.apply(x, out.subarray(this.columns));
  }

  violation(index: number): number {
    return Math.max(this.pastUpper[index], 0) + Math.min(this.pastLower[index], 0);
  }

  /** The Bouligand choice (3.5): a constraint that is just met counts. */
  isActive(index: number): boolean {
    return this.pastUpper[index] >= 0 || this.pastLower[index] <= 0;
  }

  /** Moves x along the direction that has these rates. A variable that lands on its kink is 0. */
  move(step: number, rates: Float64Array): void {
    const { x, weights } = this;
    for (let column = 0; column < x.length; column++) {
      const onKink = weights[column] > 0 && -x[column] / rates[column] === step;
      x[column] = onKink ? 0 : x[column] + step * rates[column];
    }
    axpy(step, rates, this.pastUpper);
    axpy(step, rates, this.pastLower);
  }

  /** Gives y the value that x implies, which makes r the gradient of a function of x alone. */
  eliminateMultipliers(): void {
    for (let row = 0; row < this.y.length; row++) {
      this.y[row] = this.violation(this.columns + row) / this.delta;
    }
  }

  /** Brings z, the gradient and the subgradient up to date with x and y. */
  evaluate(): void {
    const { x, y, z, q, weights, columns, centre } = this;
    const { columnStarts, rowIndices, values } = this.A;
    const { columnStarts: hessianStarts, rowIndices: hessianRows, values: hessianValues } = this.P;
    for (let row = 0; row < y.length; row++) {
      const limit = y[row] > 0 ? this.upper[columns + row] : this.lower[columns + row];
      y[row] = Number.isFinite(limit) ? y[row] : 0;
    }
    let squaredTerms = 0;
    for (let column = 0; column < columns; column++) {
      z[column] = this.violation(column) / this.delta;
      let sum = q[column] + z[column] + this.rho * (x[column] - centre.x[column]);
      let terms = Math.abs(q[column]) + Math.abs(z[column]) + this.rho * Math.abs(x[column]);
      for (let entry = hessianStarts[column]; entry < hessianStarts[column + 1]; entry++) {
        const term = hessianValues[entry] * x[hessianRows[entry]];
        sum += term;
        terms += Math.abs(term);
      }
      for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
        const term = values[entry] * y[rowIndices[entry]];
        sum += term;
        terms += Math.abs(term);
      }
      this.gradient[column] = sum;
      this.subgradient[column] = sum + nearestSubgradient(x[column], weights[column], -sum);
      squaredTerms += terms * terms;
    }
    this.noise = Number.EPSILON * Math.sqrt(squaredTerms);
    this.evaluations.gradient++;
  }

  /** The left side of (2.7). Its constraint part comes from a fresh Ax, not from the moved one. */
  residual(): number {
    const { activities, columns, lower, upper } = this;
    this.activitiesOf(this.x, activities);
    let squared = 0;
    for (let index = 0; index < activities.length; index++) {
      const multiplier = index < columns ? this.z[index] : this.y[index - columns];
      const value = activities[index] - this.delta * (multiplier - this.centralMultiplier(index));
      const least = multiplier > 0 ? upper[index] : lower[index];
      const most = multiplier < 0 ? lower[index] : upper[index];
      squared += (value - clip(value, least, most)) ** 2;
    }
    return Math.hypot(norm2(this.subgradient), Math.sqrt(squared));
  }

  /** The norm of the natural map (3.1), over zeta. */
  naturalResidual(zeta: number): number {
    const { x, y, gradient, weights, columns } = this;
    let squared = 0;
    for (let column = 0; column < columns; column++) {
      const slope = clip(x[column] / zeta - gradient[column], -weights[column], weights[column]);
      squared += (gradient[column] + slope) ** 2;
    }
    for (let row = 0; row < y.length; row++) {
      squared += (this.violation(columns + row) - this.delta * y[row]) ** 2;
    }
    return Math.sqrt(squared);
  }

  private centralMultiplier(index: number): number {
    return index < this.columns ? this.centre.z[index] : this.centre.y[index - this.columns];
  }
}
