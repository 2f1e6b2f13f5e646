/**
 * The optimality conditions of a quadratic program, worked out afresh on its own data.
 *
 * The tests are (13a-c) of Schwan, Jiang, Kuhn and Jones, "PIQP: A proximal interior-point quadratic
 * programming solver", made stricter. There, the largest term anywhere sets the size for every
 * residual, so one huge bound or multiplier excuses them all. Here each row and column is also held
 * to the size of its own terms, and no size counts a bound or a multiplier.
 */
import type { Point, Tolerance } from '../../contracts/steps.js';
import type { Verdict } from '../form.js';
import { dropUnsupported, pressedBound, type QuadraticView } from './view.js';

/** The share of the magnitudes in a sum that rounding may leave in its value. */
const ROUNDING = 4e-15;
/** Keeps the excess finite under a tolerance of zero, so that it still ranks points. */
const LEAST_ALLOWANCE = 1e-200;

/** What a residual may be, given its own terms' magnitudes and the size of all of its kind. */
function allowance(terms: number, size: number, { absolute, relative }: Tolerance): number {
  const rounding = Math.min(relative, ROUNDING) * terms;
  return absolute + Math.max(relative * Math.min(terms, size), rounding, LEAST_ALLOWANCE);
}

/** Measures points of one program. */
export class Optimality {
  /**
   * Whether the last point would be feasible even if rounding had hidden a violation. Far along a
   * ray the entries are so large that it can hide any.
   */
  firmlyFeasible = false;
  /** Ax, and then the sum of the magnitudes behind each of its entries. */
  private readonly rowSums: Float64Array;
  /** Px + q + A'y, and then the same magnitudes. */
  private readonly columnSums: Float64Array;
  private objective = 0;
  private objectiveTerms = 0;
  private gradientSize = 0;
  private primal = 0;
  private primalExcess = 0;
  private dual = 0;
  private dualExcess = 0;
  /** The duality gap is the sum of these two: x'(dual residual), and multipliers times slacks. */
  private weightedDual = 0;
  private complementarity = 0;

  constructor(private readonly view: QuadraticView) {
    this.rowSums = new Float64Array(2 * view.A.rows);
    this.columnSums = new Float64Array(2 * view.A.columns);
  }

  /** The verdict on x and y, without a status. The best z for them is derived, never trusted. */
  measure(point: Point, tolerance: Tolerance): Verdict {
    const { rows, columns } = this.view.A;
    const x = point.x.slice();
    const y = point.y?.length === rows ? point.y.slice() : new Float64Array(rows);
    const z = new Float64Array(columns);
    dropUnsupported(this.view, y);
    this.multiply(x, y);
    const allowedGap = allowance(this.objectiveTerms, Math.abs(this.objective), tolerance);
    this.measureRows(y, tolerance);
    this.measureBounds(x, tolerance);
    this.measureColumns(x, z, allowedGap, tolerance);
    const gap = Math.abs(this.weightedDual + this.complementarity);
    // The two parts of the gap must not pass by cancelling each other.
    const gapExcess = Math.max(gap, Math.abs(this.complementarity)) / allowedGap;
    const excess = Math.max(this.primalExcess, this.dualExcess, gapExcess);
    return {
      x,
      y,
      z,
      objective: this.objective,
      residuals: { primal: this.primal, dual: this.dual, gap },
      excess: Number.isFinite(this.objective) && excess >= 0 ? excess : Infinity,
      feasible: this.primalExcess <= 1,
    };
  }

  private multiply(x: Float64Array, y: Float64Array): void {
    const { P, q, A, l1, constant } = this.view;
    const { rowSums, columnSums } = this;
    const { rows, columns, columnStarts, rowIndices, values } = A;
    const { columnStarts: hessianStarts, rowIndices: hessianRows, values: hessianValues } = P;
    let quadratic = 0;
    let linear = 0;
    let gradientSize = 0;
    rowSums.fill(0);
    for (let column = 0; column < columns; column++) {
      const weight = l1 === undefined ? 0 : l1[column];
      const value = x[column];
      let curvature = 0;
      let coupling = 0;
      let terms = Math.abs(q[column]) + weight;
      for (let entry = hessianStarts[column]; entry < hessianStarts[column + 1]; entry++) {
        const term = hessianValues[entry] * x[hessianRows[entry]];
        curvature += term;
        terms += Math.abs(term);
      }
      for (let entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
        const row = rowIndices[entry];
        const dualTerm = values[entry] * y[row];
        const primalTerm = values[entry] * value;
        coupling += dualTerm;
        terms += Math.abs(dualTerm);
        rowSums[row] += primalTerm;
        rowSums[rows + row] += Math.abs(primalTerm);
      }
      columnSums[column] = curvature + q[column] + coupling;
      columnSums[columns + column] = terms;
      quadratic += curvature * value;
      linear += q[column] * value + weight * Math.abs(value);
      gradientSize = Math.max(gradientSize, Math.abs(curvature), Math.abs(q[column]), weight);
    }
    this.objective = quadratic / 2 + linear + constant;
    this.objectiveTerms = Math.max(Math.abs(quadratic), Math.abs(linear));
    this.gradientSize = gradientSize;
  }

  private measureRows(y: Float64Array, tolerance: Tolerance): void {
    const { lower, upper } = this.view;
    const { rowSums } = this;
    const rows = y.length;
    let size = 0;
    for (let row = 0; row < rows; row++) {
      size = Math.max(size, Math.abs(rowSums[row]));
    }
    this.primal = 0;
    this.primalExcess = 0;
    this.complementarity = 0;
    this.firmlyFeasible = true;
    for (let row = 0; row < rows; row++) {
      const activity = rowSums[row];
      const terms = rowSums[rows + row];
      const outside = Math.max(lower[row] - activity, activity - upper[row]);
      if (!(outside <= 0)) {
        this.recordViolation(outside, allowance(terms, size, tolerance));
      }
      const ownAllowance = allowance(Math.abs(activity), Infinity, tolerance);
      this.firmlyFeasible &&= outside + 1e-16 * terms <= 10 * ownAllowance;
      if (y[row] !== 0) {
        this.complementarity += y[row] * (pressedBound(y[row], lower[row], upper[row]) - activity);
      }
    }
  }

  private measureBounds(x: Float64Array, tolerance: Tolerance): void {
    const { xLower, xUpper } = this.view;
    for (let column = 0; column < x.length; column++) {
      const outside = Math.max(xLower[column] - x[column], x[column] - xUpper[column]);
      if (!(outside <= 0)) {
        this.recordViolation(outside, allowance(Math.abs(x[column]), Infinity, tolerance));
      }
    }
    this.firmlyFeasible &&= this.primalExcess <= 1;
  }

  private recordViolation(violation: number, allowed: number): void {
    this.primal = Math.max(this.primal, violation);
    this.primalExcess = Math.max(this.primalExcess, violation / allowed);
  }

  /**
   * What is left of a column's gradient can stay a dual residual, or become the multiplier of a
   * bound and so enter the gap. Each column takes the choice that costs it less.
   */
  private measureColumns(
    x: Float64Array,
    z: Float64Array,
    allowedGap: number,
    tolerance: Tolerance,
  ): void {
    const { xLower, xUpper, l1 } = this.view;
    const { columnSums, gradientSize } = this;
    this.dual = 0;
    this.dualExcess = 0;
    this.weightedDual = 0;
    for (let column = 0; column < x.length; column++) {
      const value = x[column];
      const gradient = columnSums[column];
      const weight = l1 === undefined ? 0 : l1[column];
      // The l1 term's subgradient: the nearest to cancelling the gradient, unless a bound does.
      let slope = Math.max(-weight, Math.min(weight, -gradient));
      let residual = gradient + slope;
      const allowed = allowance(columnSums[x.length + column], gradientSize, tolerance);
      const bound =
        residual === 0
          ? Math.max(xLower[column], Math.min(xUpper[column], 0))
          : pressedBound(-residual, xLower[column], xUpper[column]);
      const slack = Math.abs(bound - value);
      const excess = Math.abs(residual) / allowed;
      const cheaper = excess > 1 && Math.abs(residual) * slack <= excess * allowedGap;
      if (Number.isFinite(bound) && (slack <= Math.abs(value) || cheaper)) {
        slope = bound === 0 ? slope : weight * Math.sign(bound);
        z[column] = 0 - gradient - slope;
        residual = 0;
        this.complementarity += z[column] * (bound - value);
      } else {
        this.dual = Math.max(this.dual, Math.abs(residual));
        this.dualExcess = Math.max(this.dualExcess, excess);
      }
      this.complementarity += weight * Math.abs(value) - slope * value;
      this.weightedDual += residual * value;
    }
  }
}
