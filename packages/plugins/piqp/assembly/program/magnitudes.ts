/** The typical sizes of a program's numbers. */
import { Doubles, larger, smaller } from '../common/arrays';
import { Program } from '../common/records';

/** A bound beyond this, or under its inverse, stands for infinity or zero, and tells nothing. */
const TELLING_RANGE: f64 = 1e9;
/** Bounds that admit zero may be loose. They count for at most this many times the others. */
const LOOSENESS: f64 = 1e3;

/** The bits of a positive float grow with its logarithm, closely enough for a geometric mean. */
function roughLogarithm(value: f64): f64 {
  return <f64>reinterpret<i32>(<f32>value);
}

function geometricMean(logarithms: f64, count: i32): f64 {
  return <f64>reinterpret<f32>(<i32>(logarithms / count));
}

/** How large the bounds suggest that the scaled variables are. */
function typicalBound(program: Program, factors: Doubles): f64 {
  let logarithms: f64 = 0;
  let count = 0;
  let forcingLogarithms: f64 = 0;
  let forcingCount = 0;
  for (let index = 0; index < program.size; index++) {
    const scale = index < program.rows ? factors[index] : 1 / factors[index];
    for (let side = 0; side < 2; side++) {
      const bound = scale * (side == 0 ? program.lower[index] : -program.upper[index]);
      if (abs(bound) < TELLING_RANGE && abs(bound) > 1 / TELLING_RANGE) {
        const logarithm = roughLogarithm(abs(bound));
        logarithms += logarithm;
        count++;
        forcingLogarithms += bound > 0 ? logarithm : 0;
        forcingCount += <i32>(bound > 0);
      }
    }
  }
  const typical = count > 0 ? geometricMean(logarithms, count) : 1;
  if (forcingCount == 0) {
    return typical;
  }
  return smaller(typical, LOOSENESS * geometricMean(forcingLogarithms, forcingCount));
}

/** The typical slope of the objective over the typical variable, after scaling by `factors`. */
export function gradientRatio(program: Program, factors: Doubles): f64 {
  const hessian = program.hessian;
  let logarithms: f64 = 0;
  let count = 0;
  let curvature: f64 = 0;
  for (let column = 0; column < program.columns; column++) {
    const factor = factors[program.rows + column];
    const weight = program.hasWeights ? program.weights[column] : 0;
    const slope = factor * (abs(program.linear[column]) + weight);
    if (slope > 0) {
      logarithms += roughLogarithm(slope);
      count++;
    }
    for (let entry = hessian.starts[column]; entry < hessian.starts[column + 1]; entry++) {
      if (hessian.indices[entry] == column) {
        curvature += hessian.values[entry] * factor * factor;
      }
    }
  }
  const slope = count > 0 ? geometricMean(logarithms, count) : 0;
  return larger(slope / typicalBound(program, factors), curvature / program.columns);
}
