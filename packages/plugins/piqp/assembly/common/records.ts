/**
 * A quadratic program and its points, as both kernel modules see them.
 *
 * Rows and bounds are treated alike, as `size` constraints lower <= (Ax, x) <= upper with the
 * multipliers (y, z). Rows come first.
 */
import { Doubles, Integers } from './arrays';

/** A matrix in compressed columns, each sorted by row. */
@unmanaged
export class Columns {
  starts: Integers;
  indices: Integers;
  values: Doubles;
}

@unmanaged
export class Program {
  rows: i32;
  columns: i32;
  size: i32;
  hasWeights: bool;
  constraints: Columns;
  /** P, with both triangles. */
  hessian: Columns;
  linear: Doubles;
  /** The l1 weights. They are read only if `hasWeights`. */
  weights: Doubles;
  lower: Doubles;
  upper: Doubles;
  /** What turns an entry of (Ax, x), of (y, z), and the objective, into the user's units. */
  primalUnits: Doubles;
  dualUnits: Doubles;
  objectiveUnit: f64;
}

@unmanaged
export class Point {
  /** (Ax, x). */
  activities: Doubles;
  /** (y, z). */
  multipliers: Doubles;
  /** Px. */
  curvature: Doubles;
  /** Px + q + A'y. */
  gradient: Doubles;
}

/** Brings Ax, Px and the gradient up to date with x and y, in one pass over each matrix. */
export function multiply(program: Program, point: Point): void {
  const starts = program.constraints.starts;
  const indices = program.constraints.indices;
  const values = program.constraints.values;
  const hessianStarts = program.hessian.starts;
  const hessianIndices = program.hessian.indices;
  const hessianValues = program.hessian.values;
  const activities = point.activities;
  const x = activities.from(program.rows);
  const y = point.multipliers;
  const columns = program.columns;
  activities.clear(program.rows);
  let entry = 0;
  let hessianEntry = 0;
  for (let column = 0; column < columns; column++) {
    const value = x[column];
    let curvature: f64 = 0;
    let coupling: f64 = 0;
    for (const end = hessianStarts[column + 1]; hessianEntry < end; hessianEntry++) {
      curvature += hessianValues[hessianEntry] * x[hessianIndices[hessianEntry]];
    }
    for (const end = starts[column + 1]; entry < end; entry++) {
      const row = indices[entry];
      const coefficient = values[entry];
      coupling += coefficient * y[row];
      activities.add(row, coefficient * value);
    }
    point.curvature[column] = curvature;
    point.gradient[column] = curvature + program.linear[column] + coupling;
  }
}
