/** The kernels of the outer scheme. src/program/kernels.ts describes the exports. */
import { Doubles, Integers } from '../common/arrays';
import { Columns, Point, Program } from '../common/records';

export { multiply } from '../common/records';
export { assess } from './assess';
export { gradientRatio } from './magnitudes';
export { applyScaling, balance, equilibrate, unscale } from './scaling';

export function describeColumns(
  matrix: Columns,
  starts: Integers,
  indices: Integers,
  values: Doubles,
): void {
  matrix.starts = starts;
  matrix.indices = indices;
  matrix.values = values;
}

/** `vectors` holds q, the weights, both bounds and both units, one after another. */
export function describeProgram(
  program: Program,
  rows: i32,
  columns: i32,
  constraints: Columns,
  hessian: Columns,
  vectors: Doubles,
): void {
  const size = rows + columns;
  program.rows = rows;
  program.columns = columns;
  program.size = size;
  program.constraints = constraints;
  program.hessian = hessian;
  program.linear = vectors;
  program.weights = vectors.from(columns);
  program.lower = program.weights.from(columns);
  program.upper = program.lower.from(size);
  program.primalUnits = program.upper.from(size);
  program.dualUnits = program.primalUnits.from(size);
}

export function setHasWeights(program: Program, hasWeights: bool): void {
  program.hasWeights = hasWeights;
}

/** `vectors` holds the point's four, one after another. */
export function describePoint(point: Point, program: Program, vectors: Doubles): void {
  point.activities = vectors;
  point.multipliers = vectors.from(program.size);
  point.curvature = point.multipliers.from(program.size);
  point.gradient = point.curvature.from(program.columns);
}
