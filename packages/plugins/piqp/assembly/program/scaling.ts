/**
 * Diagonal scaling. `factors` holds one number for each row and then each column of A, and scales
 * both sides of the matrix [0 A; A' P]. The passes read the unscaled entries and leave them alone.
 */
import { clamp, Doubles, larger, smaller } from '../common/arrays';
import { Columns, Program } from '../common/records';

/** One pass changes no factor by more than the square root of this. */
const LARGEST_NORM: f64 = 1e8;

/**
 * One pass of Ruiz's method: divides each factor by the root of the largest scaled entry in its
 * line. Returns how far those entries were from 1, as a ratio.
 */
export function equilibrate(program: Program, factors: Doubles, norms: Doubles): f64 {
  const rows = program.rows;
  const starts = program.constraints.starts;
  const indices = program.constraints.indices;
  const values = program.constraints.values;
  const hessian = program.hessian;
  const columnFactors = factors.from(rows);
  norms.clear(rows);
  for (let column = 0; column < program.columns; column++) {
    const factor = columnFactors[column];
    let norm: f64 = 0;
    for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      const row = indices[entry];
      const magnitude = abs(values[entry]);
      norm = larger(norm, magnitude * factors[row]);
      norms[row] = larger(norms[row], magnitude * factor);
    }
    const end = hessian.starts[column + 1];
    for (let entry = hessian.starts[column]; entry < end; entry++) {
      norm = larger(norm, abs(hessian.values[entry]) * columnFactors[hessian.indices[entry]]);
    }
    norms[rows + column] = norm;
  }
  let highest: f64 = 1;
  let lowest: f64 = 1;
  for (let index = 0; index < program.size; index++) {
    if (norms[index] > 0) {
      const norm = clamp(norms[index] * factors[index], 1 / LARGEST_NORM, LARGEST_NORM);
      highest = larger(highest, norm);
      lowest = smaller(lowest, norm);
      factors[index] /= sqrt(norm);
    }
  }
  return larger(highest, 1 / lowest);
}

/** Entries further than this below the largest of their line do not pull on its factor. */
const WIDEST_SPREAD: f64 = 1e-4;

function centringFactor(least: f64, largest: f64): f64 {
  return 1 / (sqrt(larger(least, WIDEST_SPREAD * largest)) * sqrt(largest));
}

/**
 * One pass of geometric scaling on A: makes the least and largest entries reciprocal in each row,
 * and then in each column. It undoes a poor choice of units, which Ruiz's method only softens.
 */
export function balance(program: Program, factors: Doubles, largest: Doubles): void {
  const rows = program.rows;
  const starts = program.constraints.starts;
  const indices = program.constraints.indices;
  const values = program.constraints.values;
  const columnFactors = factors.from(rows);
  const least = factors;
  for (let row = 0; row < rows; row++) {
    least[row] = Infinity;
    largest[row] = 0;
  }
  for (let column = 0; column < program.columns; column++) {
    const factor = columnFactors[column];
    for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      const row = indices[entry];
      const magnitude = abs(values[entry]) * factor;
      if (magnitude > 0) {
        least[row] = smaller(least[row], magnitude);
        largest[row] = larger(largest[row], magnitude);
      }
    }
  }
  for (let row = 0; row < rows; row++) {
    factors[row] = largest[row] > 0 ? centringFactor(least[row], largest[row]) : 1;
  }
  for (let column = 0; column < program.columns; column++) {
    let low: f64 = Infinity;
    let high: f64 = 0;
    for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      const magnitude = abs(values[entry]) * factors[indices[entry]];
      if (magnitude > 0) {
        low = smaller(low, magnitude);
        high = larger(high, magnitude);
      }
    }
    columnFactors[column] = high > 0 ? centringFactor(low, high) : 1;
  }
}

function scaleMatrix(matrix: Columns, left: Doubles, right: Doubles, count: i32, by: f64): void {
  const starts = matrix.starts;
  const indices = matrix.indices;
  const values = matrix.values;
  for (let column = 0; column < count; column++) {
    const factor = right[column];
    for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
      // The factors are multiplied first, which keeps P exactly symmetric.
      values[entry] *= factor * left[indices[entry]] * by;
    }
  }
}

/** Scales the program in place, its objective by `objectiveFactor`, and records its new units. */
export function applyScaling(program: Program, factors: Doubles, objectiveFactor: f64): void {
  const rows = program.rows;
  const columns = program.columns;
  const columnFactors = factors.from(rows);
  const objectiveUnit = 1 / objectiveFactor;
  scaleMatrix(program.constraints, factors, columnFactors, columns, 1);
  scaleMatrix(program.hessian, columnFactors, columnFactors, columns, objectiveFactor);
  for (let index = 0; index < program.size; index++) {
    const factor = factors[index];
    const inverse = 1 / factor;
    const scale = index < rows ? factor : inverse;
    program.lower[index] *= scale;
    program.upper[index] *= scale;
    program.primalUnits[index] = index < rows ? inverse : factor;
    program.dualUnits[index] = scale * objectiveUnit;
  }
  for (let column = 0; column < columns; column++) {
    const factor = columnFactors[column] * objectiveFactor;
    program.linear[column] *= factor;
    if (program.hasWeights) {
      program.weights[column] *= factor;
    }
  }
  program.objectiveUnit = objectiveUnit;
}

/** out = source times units, entry by entry. */
export function unscale(source: Doubles, units: Doubles, out: Doubles, length: i32): void {
  let index = 0;
  if (ASC_FEATURE_SIMD) {
    for (; index + 1 < length; index += 2) {
      out.setPair(index, f64x2.mul(source.pair(index), units.pair(index)));
    }
  }
  for (; index < length; index++) {
    out[index] = source[index] * units[index];
  }
}
