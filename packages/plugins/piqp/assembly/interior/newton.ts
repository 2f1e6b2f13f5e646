/**
 * Newton's method on the subproblem's optimality conditions, reduced to the system
 *
 *     [ -(delta + compliance)   A                   ] [dy]
 *     [ A'                      P + rho + stiffness ] [dx]
 *
 * A constraint with value v and multiplier u asks that w = v - delta (u - centre) keep its bounds.
 */
import { Doubles, larger, largerLane } from '../common/arrays';
import { Interior } from './state';

function invertSides(state: Interior): void {
  const sides = state.sides;
  const slacks = state.slacks;
  const duals = state.duals;
  const inverseSlacks = state.inverseSlacks;
  const inverseDuals = state.inverseDuals;
  let side = 0;
  if (ASC_FEATURE_SIMD) {
    const ones = f64x2.splat(1);
    for (; side + 1 < sides; side += 2) {
      inverseSlacks.setPair(side, f64x2.div(ones, slacks.pair(side)));
      inverseDuals.setPair(side, f64x2.div(ones, duals.pair(side)));
    }
  }
  for (; side < sides; side++) {
    inverseSlacks[side] = 1 / slacks[side];
    inverseDuals[side] = 1 / duals[side];
  }
}

/** By how much the two slacks of a pair exceed the width of its interval. */
function overlap(state: Interior, side: i32): f64 {
  const width = state.bounds[side + 1] - state.bounds[side];
  return state.slacks[side] + state.slacks[side + 1] - width;
}

function lineariseConstraints(state: Interior, delta: f64): void {
  const activities = state.point.activities;
  const multipliers = state.point.multipliers;
  const centre = state.centre.multipliers;
  const owners = state.owners;
  const bounds = state.bounds;
  const slacks = state.slacks;
  const residuals = state.primalResiduals;
  const compliances = state.compliances;
  let norm: f64 = 0;
  for (let count = 0, end = state.equalityCount; count < end; count++) {
    const index = state.equalities[count];
    const pull = delta * (multipliers[index] - centre[index]);
    const residual = activities[index] - state.program.lower[index] - pull;
    residuals[index] = residual;
    norm = larger(norm, abs(residual));
  }
  for (let side = 0, end = state.singles; side < end; side++) {
    const index = owners[side];
    const pull = delta * (multipliers[index] - centre[index]);
    const residual = activities[index] - bounds[side] + state.signs[side] * slacks[side] - pull;
    residuals[index] = residual;
    compliances[index] = slacks[side] * state.inverseDuals[side];
    norm = larger(norm, abs(residual));
  }
  for (let side = state.singles, end = state.pairs; side < end; side += 2) {
    // The two sides' residuals are averaged by their weights, so the tighter one loses no digits.
    const index = owners[side];
    const pull = delta * (multipliers[index] - centre[index]);
    const lowerResidual = activities[index] - bounds[side] - slacks[side] - pull;
    const upperResidual = activities[index] - bounds[side + 1] + slacks[side + 1] - pull;
    const lowerWeight = state.duals[side] * state.inverseSlacks[side];
    const upperWeight = state.duals[side + 1] * state.inverseSlacks[side + 1];
    const compliance = 1 / (lowerWeight + upperWeight);
    const residual = (lowerWeight * lowerResidual + upperWeight * upperResidual) * compliance;
    residuals[index] = residual;
    compliances[index] = compliance;
    norm = larger(norm, abs(residual));
  }
  state.primalNorm = norm;
}

/** How much a kink's subgradient changes for each unit that its variable moves. */
function kinkStiffness(state: Interior, side: i32): f64 {
  const positive = state.slacks[side] * state.inverseDuals[side];
  return 1 / (positive + state.slacks[side + 1] * state.inverseDuals[side + 1]);
}

/** The t of: change in the kink's subgradient = stiffness (dx + t). */
function kinkShift(state: Interior, side: i32, targets: Doubles): f64 {
  const value = state.point.activities[state.owners[side]];
  const positive = state.slacks[side] + targets[side] * state.inverseDuals[side];
  const negative = state.slacks[side + 1] + targets[side + 1] * state.inverseDuals[side + 1];
  return value - positive + negative;
}

/** Fills the stiffnesses and the regularisation from the compliances. */
export function regularise(state: Interior, rho: f64, delta: f64): void {
  const rows = state.program.rows;
  const columns = state.program.columns;
  const compliances = state.compliances;
  const regularisation = state.regularisation;
  const stiffnesses = state.stiffnesses;
  for (let row = 0; row < rows; row++) {
    regularisation[row] = -delta - compliances[row];
  }
  let column = 0;
  if (ASC_FEATURE_SIMD) {
    for (; column + 1 < columns; column += 2) {
      const softness = f64x2.add(f64x2.splat(delta), compliances.pair(rows + column));
      const stiffness = f64x2.div(f64x2.splat(1), softness);
      stiffnesses.setPair(column, stiffness);
      regularisation.setPair(rows + column, f64x2.add(f64x2.splat(rho), stiffness));
    }
  }
  for (; column < columns; column++) {
    stiffnesses[column] = 1 / (delta + compliances[rows + column]);
    regularisation[rows + column] = rho + stiffnesses[column];
  }
}

/** Works out the subproblem's residuals and the Newton system's diagonal at the current point. */
export function linearise(state: Interior, rho: f64, delta: f64): void {
  const rows = state.program.rows;
  const x = state.point.activities.from(rows);
  const z = state.point.multipliers.from(rows);
  const centre = state.centre.activities.from(rows);
  const gradient = state.point.gradient;
  const residuals = state.dualResiduals;
  invertSides(state);
  lineariseConstraints(state, delta);
  regularise(state, rho, delta);
  const columns = state.program.columns;
  for (let column = 0; column < columns; column++) {
    residuals[column] = gradient[column] + z[column] + rho * (x[column] - centre[column]);
  }
  for (let side = state.pairs; side < state.sides; side += 2) {
    const index = state.owners[side];
    residuals.add(index - rows, (state.duals[side + 1] - state.duals[side]) / 2);
    state.regularisation.add(index, kinkStiffness(state, side));
  }
  let norm: f64 = 0;
  for (let column = 0; column < columns; column++) {
    norm = larger(norm, abs(residuals[column]));
  }
  state.dualNorm = norm;
}

/** The share of a pair's shift that comes from its targets. */
function pairShift(state: Interior, side: i32, targets: Doubles): f64 {
  const lower = targets[side] * state.inverseSlacks[side];
  const upper = targets[side + 1] * state.inverseSlacks[side + 1];
  return (upper - lower) * state.compliances[state.owners[side]];
}

/** Forms the right side from the shifts and the dual residuals. */
export function reduce(state: Interior): void {
  const rows = state.program.rows;
  const columns = state.program.columns;
  const shifts = state.shifts;
  const rightSide = state.rightSide;
  const stiffnesses = state.stiffnesses;
  const residuals = state.dualResiduals;
  for (let row = 0; row < rows; row++) {
    rightSide[row] = -shifts[row];
  }
  let column = 0;
  if (ASC_FEATURE_SIMD) {
    for (; column + 1 < columns; column += 2) {
      const force = f64x2.mul(stiffnesses.pair(column), shifts.pair(rows + column));
      rightSide.setPair(rows + column, f64x2.neg(f64x2.add(residuals.pair(column), force)));
    }
  }
  for (; column < columns; column++) {
    rightSide[rows + column] = -residuals[column] - stiffnesses[column] * shifts[rows + column];
  }
}

/** Forms the right side for the direction's targets. */
export function formRightSide(state: Interior): void {
  const targets = state.direction.targets;
  const owners = state.owners;
  const shifts = state.shifts;
  const signs = state.signs;
  const inverseDuals = state.inverseDuals;
  shifts.copy(state.primalResiduals, state.program.size);
  for (let side = 0, end = state.singles; side < end; side++) {
    shifts.add(owners[side], signs[side] * targets[side] * inverseDuals[side]);
  }
  for (let side = state.singles, end = state.pairs; side < end; side += 2) {
    shifts.add(owners[side], pairShift(state, side, targets));
  }
  reduce(state);
  for (let side = state.pairs; side < state.sides; side += 2) {
    const force = kinkStiffness(state, side) * kinkShift(state, side, targets);
    state.rightSide.add(owners[side], -force);
  }
}

/** The change in the bounds' multipliers that goes with the solution. */
export function recoverBoundMultipliers(state: Interior): void {
  const rows = state.program.rows;
  const columns = state.program.columns;
  const dx = state.direction.solution.from(rows);
  const shifts = state.shifts.from(rows);
  const stiffnesses = state.stiffnesses;
  const out = state.direction.boundMultipliers;
  let column = 0;
  if (ASC_FEATURE_SIMD) {
    for (; column + 1 < columns; column += 2) {
      const stretch = f64x2.add(dx.pair(column), shifts.pair(column));
      out.setPair(column, f64x2.mul(stiffnesses.pair(column), stretch));
    }
  }
  for (; column < columns; column++) {
    out[column] = stiffnesses[column] * (dx[column] + shifts[column]);
  }
}

/** The largest of -change / value. */
function blocking(changes: Doubles, inverses: Doubles, length: i32): f64 {
  let block: f64 = 0;
  let index = 0;
  if (ASC_FEATURE_SIMD) {
    let blocks = f64x2.splat(0);
    for (; index + 1 < length; index += 2) {
      blocks = f64x2.pmax(blocks, f64x2.neg(f64x2.mul(changes.pair(index), inverses.pair(index))));
    }
    block = largerLane(blocks);
  }
  for (; index < length; index++) {
    block = larger(block, -changes[index] * inverses[index]);
  }
  return block;
}

/** Completes the direction from the solution of the reduced system, and finds what blocks it. */
export function recover(state: Interior): void {
  const rows = state.program.rows;
  const direction = state.direction;
  const solution = direction.solution;
  const boundMultipliers = direction.boundMultipliers.from(-rows);
  const targets = direction.targets;
  const slackChanges = direction.slacks;
  const dualChanges = direction.duals;
  const owners = state.owners;
  const slacks = state.slacks;
  const duals = state.duals;
  const inverseSlacks = state.inverseSlacks;
  const inverseDuals = state.inverseDuals;
  recoverBoundMultipliers(state);
  for (let side = 0, end = state.singles; side < end; side++) {
    const index = owners[side];
    const change = state.signs[side] * (index < rows ? solution : boundMultipliers)[index];
    dualChanges[side] = change;
    slackChanges[side] = (targets[side] - slacks[side] * change) * inverseDuals[side];
  }
  for (let side = state.singles, end = state.pairs; side < end; side += 2) {
    const index = owners[side];
    const compliance = state.compliances[index];
    const change = (index < rows ? solution : boundMultipliers)[index];
    const motion = change * compliance - pairShift(state, side, targets);
    const shared = overlap(state, side) * compliance;
    const lower = motion - shared * duals[side + 1] * inverseSlacks[side + 1];
    const upper = -motion - shared * duals[side] * inverseSlacks[side];
    slackChanges[side] = lower;
    slackChanges[side + 1] = upper;
    dualChanges[side] = (targets[side] - duals[side] * lower) * inverseSlacks[side];
    dualChanges[side + 1] = (targets[side + 1] - duals[side + 1] * upper) * inverseSlacks[side + 1];
  }
  for (let side = state.pairs; side < state.sides; side += 2) {
    const stretch = solution[owners[side]] + kinkShift(state, side, targets);
    const change = kinkStiffness(state, side) * stretch;
    dualChanges[side] = -change;
    dualChanges[side + 1] = change;
    slackChanges[side] = (targets[side] + slacks[side] * change) * inverseDuals[side];
    slackChanges[side + 1] =
      (targets[side + 1] - slacks[side + 1] * change) * inverseDuals[side + 1];
  }
  direction.primalBlock = blocking(slackChanges, inverseSlacks, state.sides);
  direction.dualBlock = blocking(dualChanges, inverseDuals, state.sides);
}
