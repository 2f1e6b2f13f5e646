/** First iterates. */
import { clamp, larger, smaller } from '../common/arrays';
import { multiply } from '../common/records';
import { recoverBoundMultipliers, reduce, regularise } from './newton';
import { complementarity } from './steps';
import { gatherMultipliers, Interior } from './state';

/**
 * Poses the least-squares problem whose solution is a cold start. It pulls each inequality towards
 * its bounds, or with `towardsZero` towards its admissible value nearest to zero.
 */
export function poseStart(state: Interior, rho: f64, delta: f64, towardsZero: bool): void {
  const program = state.program;
  const shifts = state.shifts;
  const bounds = state.bounds;
  shifts.clear(program.size);
  for (let count = 0; count < state.equalityCount; count++) {
    const index = state.equalities[count];
    shifts[index] = -program.lower[index];
  }
  for (let side = 0; side < state.singles; side++) {
    const index = state.owners[side];
    state.compliances[index] = 1;
    shifts[index] = -bounds[side];
  }
  for (let side = state.singles; side < state.pairs; side += 2) {
    const index = state.owners[side];
    state.compliances[index] = 0.5;
    shifts[index] = -(bounds[side] + bounds[side + 1]) / 2;
  }
  for (let side = 0; towardsZero && side < state.pairs; side++) {
    const index = state.owners[side];
    state.compliances[index] = 1;
    shifts[index] = -clamp(0, program.lower[index], program.upper[index]);
  }
  regularise(state, rho, delta);
  for (let side = state.pairs; side < state.sides; side += 2) {
    state.regularisation.add(state.owners[side], 1);
  }
  state.dualResiduals.copy(program.linear, program.columns);
  reduce(state);
}

/** Moves to the solution of that problem, and gives each side its slack there, of either sign. */
export function takeStart(state: Interior, delta: f64): void {
  const program = state.program;
  const rows = program.rows;
  const point = state.point;
  recoverBoundMultipliers(state);
  point.activities.from(rows).copy(state.direction.solution.from(rows), program.columns);
  point.multipliers.copy(state.direction.solution, rows);
  point.multipliers.from(rows).copy(state.direction.boundMultipliers, program.columns);
  multiply(program, point);
  for (let side = 0; side < state.pairs; side++) {
    const index = state.owners[side];
    const value = point.activities[index] - delta * point.multipliers[index];
    state.slacks[side] = state.signs[side] * (state.bounds[side] - value);
  }
}

/** Splits each kink's variable and multiplier so that both products s z are at least `level`. */
function startKinks(state: Interior, level: f64, warm: bool): void {
  const point = state.point;
  for (let side = state.pairs; side < state.sides; side += 2) {
    const index = state.owners[side];
    const weight = state.bounds[side];
    const value = point.activities[index];
    const wanted = -point.gradient[index - state.program.rows] - point.multipliers[index];
    const margin = smaller(weight, level / larger(abs(value), sqrt(level)));
    const slope = warm ? clamp(wanted, margin - weight, weight - margin) : 0;
    state.duals[side] = larger(weight - slope, margin);
    state.duals[side + 1] = larger(weight + slope, margin);
    state.slacks[side] = larger(value, 0) + level / state.duals[side];
    state.slacks[side + 1] = larger(-value, 0) + level / state.duals[side + 1];
  }
}

/** Makes the multipliers and the products agree with the sides, and starts the kinks. */
function completeStart(state: Interior): void {
  const sides = state.sides;
  state.sides = state.pairs;
  const level = state.pairs > 0 ? complementarity(state) / state.pairs : 1;
  state.sides = sides;
  gatherMultipliers(state);
  multiply(state.program, state.point);
  startKinks(state, level, false);
}

/** A shift of zero, which the paper's formulas can give, would leave the point on the boundary. */
const LEAST_SHIFT: f64 = 1e-4;

/**
 * Mehrotra's shifts: one for all slacks and one for all multipliers, first to make them positive and
 * then to balance their products. A slack above `far` has no say in them, and its multiplier is set
 * to give it the average product.
 */
export function shiftStart(state: Interior, far: f64): void {
  const slacks = state.slacks;
  const duals = state.duals;
  const sides = state.pairs;
  let slackShift: f64 = 0;
  let dualShift: f64 = 0;
  for (let side = 0; side < sides; side++) {
    if (slacks[side] <= far) {
      slackShift = larger(slackShift, -1.5 * slacks[side]);
      dualShift = larger(dualShift, -1.5 * duals[side]);
    }
  }
  let products: f64 = 0;
  let slackSum: f64 = 0;
  let dualSum: f64 = 0;
  let near = 0;
  for (let side = 0; side < sides; side++) {
    if (slacks[side] <= far) {
      products += (slacks[side] + slackShift) * (duals[side] + dualShift);
      slackSum += slacks[side] + slackShift;
      dualSum += duals[side] + dualShift;
      near++;
    }
  }
  slackShift += products > 0 ? larger((0.5 * products) / dualSum, LEAST_SHIFT) : 1;
  dualShift += products > 0 ? larger((0.5 * products) / slackSum, LEAST_SHIFT) : 1;
  const level = near > 0 ? larger(products / near, slackShift * dualShift) : 1;
  for (let side = 0; side < sides; side++) {
    const isNear = slacks[side] <= far;
    slacks[side] += slackShift;
    duals[side] = isNear ? duals[side] + dualShift : level / slacks[side];
  }
  completeStart(state);
}

/** The paper's multipliers before the shifts: z = -s. */
export function negateSlacks(state: Interior): void {
  for (let side = 0; side < state.pairs; side++) {
    state.duals[side] = -state.slacks[side];
  }
}

/** Multipliers before the shifts that keep the least-squares point's dual residual at zero. */
export function splitMultipliers(state: Interior): void {
  for (let side = 0; side < state.pairs; side++) {
    const dual = state.signs[side] * state.point.multipliers[state.owners[side]];
    state.duals[side] = side < state.singles ? dual : larger(dual, 0);
  }
}

/** The largest magnitude in (Ax, x). */
export function activityNorm(state: Interior): f64 {
  let norm: f64 = 0;
  for (let index = 0; index < state.program.size; index++) {
    norm = larger(norm, abs(state.point.activities[index]));
  }
  return norm;
}

/** Reads the sides off the point, and moves each just far enough inside to make s z >= level. */
export function startFromPoint(state: Interior, level: f64): void {
  const point = state.point;
  const root = sqrt(level);
  for (let index = 0; index < state.program.size; index++) {
    if (state.program.lower[index] == -Infinity && state.program.upper[index] == Infinity) {
      point.multipliers[index] = 0;
    }
  }
  for (let side = 0; side < state.pairs; side++) {
    const index = state.owners[side];
    const slack = state.signs[side] * (state.bounds[side] - point.activities[index]);
    const dual = state.signs[side] * point.multipliers[index];
    const leading = larger(larger(slack, dual), root);
    state.slacks[side] = slack >= dual ? leading : larger(abs(slack), level / leading);
    state.duals[side] = slack >= dual ? larger(dual, level / leading) : leading;
  }
  gatherMultipliers(state);
  multiply(state.program, point);
  startKinks(state, level, true);
}
