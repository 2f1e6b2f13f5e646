/** How near a point is to solving the program. */
import { clamp, larger } from '../common/arrays';
import { Point, Program } from '../common/records';

/** src/program/kernels.ts reads these numbers by their order. */
@unmanaged
export class Assessment {
  /** The natural residuals of the scaled program. */
  primal: f64;
  dual: f64;
  /** The ratio of each residual, in the user's units, to what the tolerance allows. */
  primalExcess: f64;
  dualExcess: f64;
  gapExcess: f64;
  /** The multipliers rule out any feasible point within this many times the size of x. */
  infeasibility: f64;
  /** The objective's linear part is this many times lower than a solution's could be. */
  unboundedness: f64;
}

/**
 * Fills `out`. The excesses foretell those of the form's judge, which has the last word: they leave
 * out what it knows of each residual's own terms.
 */
export function assess(
  program: Program,
  point: Point,
  constant: f64,
  absolute: f64,
  relative: f64,
  out: Assessment,
): void {
  const rows = program.rows;
  const size = program.size;
  const lower = program.lower;
  const upper = program.upper;
  const primalUnits = program.primalUnits;
  const dualUnits = program.dualUnits;
  const activities = point.activities;
  const multipliers = point.multipliers;
  let primal: f64 = 0;
  let violation: f64 = 0;
  let activitySize: f64 = 0;
  let gap: f64 = 0;
  for (let index = 0; index < size; index++) {
    const activity = activities[index];
    const multiplier = multipliers[index];
    const toLower = lower[index] - activity;
    const toUpper = upper[index] - activity;
    primal = larger(primal, abs(clamp(multiplier, toLower, toUpper)));
    violation = larger(violation, larger(toLower, -toUpper) * primalUnits[index]);
    activitySize = larger(activitySize, abs(activity) * primalUnits[index]);
    const slack = select<f64>(toUpper, toLower, multiplier > 0);
    gap += select<f64>(multiplier * slack, 0, abs(slack) < Infinity);
  }
  let dual: f64 = 0;
  let leak: f64 = 0;
  let work: f64 = 0;
  let unabsorbed: f64 = 0;
  let gradientSize: f64 = 0;
  let quadratic: f64 = 0;
  let linear: f64 = 0;
  let weightedDual: f64 = 0;
  for (let column = 0; column < program.columns; column++) {
    const index = rows + column;
    const value = activities[index];
    const curvature = point.curvature[column];
    const cost = program.linear[column];
    let gradient = point.gradient[column];
    let residual = gradient + multipliers[index];
    const force = residual - curvature - cost;
    leak += abs(force) * (1 + abs(value));
    work += force * value;
    let terms = larger(abs(curvature), abs(cost));
    if (program.hasWeights) {
      const weight = program.weights[column];
      const slope = clamp(-residual, -weight, weight);
      gap += weight * abs(value) - slope * value;
      linear += weight * abs(value);
      terms = larger(terms, weight);
      gradient += slope;
      weightedDual += (residual + slope) * value;
      residual += clamp(value - residual, -weight, weight);
    } else {
      weightedDual += residual * value;
    }
    // A gradient that presses on a finite bound can be that bound's multiplier.
    const pressed = select<f64>(lower[index], upper[index], gradient > 0);
    const left = select<f64>(0, abs(gradient), abs(pressed) < Infinity);
    unabsorbed = larger(unabsorbed, left * dualUnits[index]);
    dual = larger(dual, abs(residual));
    gradientSize = larger(gradientSize, terms * dualUnits[index]);
    quadratic += curvature * value;
    linear += cost * value;
  }
  const unit = program.objectiveUnit;
  const objective = (quadratic / 2 + linear) * unit;
  const objectiveTerms = larger(abs(quadratic), abs(linear)) * unit;
  const allowedGap = absolute + relative * min(objectiveTerms, abs(objective + constant));
  out.primal = primal;
  out.dual = dual;
  out.primalExcess = violation > 0 ? violation / (absolute + relative * activitySize) : 0;
  out.dualExcess = unabsorbed > 0 ? unabsorbed / (absolute + relative * gradientSize) : 0;
  const worstGap = max(abs(gap), abs(gap + weightedDual)) * unit;
  out.gapExcess = worstGap == 0 ? 0 : worstGap / allowedGap;
  const support = gap + work;
  out.infeasibility = -support / leak;
  out.unboundedness = -linear / (abs(quadratic) + abs(support));
}
