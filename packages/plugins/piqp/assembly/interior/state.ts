/**
 * The state of the interior-point method.
 *
 * Each finite bound of an inequality is a *side*, with a slack s > 0 and a multiplier z > 0. With
 * sign 1 for an upper bound and -1 for a lower one, a constraint's multiplier is the sum of sign * z
 * over its sides. An l1 term is a *kink*: x = s1 - s2, with the subgradient (z2 - z1) / 2 and
 * z1 + z2 = 2 weight. Sides are listed as singles, then (lower, upper) pairs, then kinks.
 */
import {
  allocateFrom,
  Doubles,
  Integers,
  takeBytes,
  takeDoubles,
  takeIntegers,
} from '../common/arrays';
import { Point, Program } from '../common/records';

/** Stands for the infinite compliance of a constraint that has no finite bound. */
export const FREE: f64 = 1e100;

/** A Newton direction. */
@unmanaged
export class Direction {
  /** (dy, dx), as the linear solver leaves it. */
  solution: Doubles;
  /** The change in the bounds' multipliers. */
  boundMultipliers: Doubles;
  slacks: Doubles;
  duals: Doubles;
  /** The change in s z that it was asked for, to first order. */
  targets: Doubles;
  /** The inverses of the steps that would take a slack or a multiplier to zero. */
  primalBlock: f64;
  dualBlock: f64;
}

@unmanaged
export class Interior {
  program: Program;
  point: Point;
  centre: Point;
  /** Where each kind of side ends. */
  singles: i32;
  pairs: i32;
  sides: i32;
  equalityCount: i32;
  equalities: Integers;

  /** For each side: its constraint, its sign and bound, s, z, and their inverses. */
  owners: Integers;
  signs: Doubles;
  bounds: Doubles;
  slacks: Doubles;
  duals: Doubles;
  inverseSlacks: Doubles;
  inverseDuals: Doubles;

  /** For each constraint, 1 / sum(z / s): how far its value gives way as its multiplier grows. */
  compliances: Doubles;
  /** For each bound, 1 / (delta + compliance), which is what it adds to the diagonal. */
  stiffnesses: Doubles;
  /** The subproblem's residuals: for each constraint, and for each column. */
  primalResiduals: Doubles;
  dualResiduals: Doubles;
  /** The largest of each. */
  primalNorm: f64;
  dualNorm: f64;
  /** For each constraint, the t of: change in multiplier = stiffness (change in value + t). */
  shifts: Doubles;

  /** The Newton system's diagonal without P's, P's diagonal, and the right side. */
  regularisation: Doubles;
  hessianDiagonal: Doubles;
  rightSide: Doubles;
  /** What a solution leaves of the right side, and the largest entry in each of its two blocks. */
  remainder: Doubles;
  primalError: f64;
  dualError: f64;

  direction: Direction;
  /** The direction before the last correction, in case that is withdrawn. */
  spare: Direction;
}

function takeDirection(program: Program, sides: i32): Direction {
  const direction = changetype<Direction>(takeBytes(offsetof<Direction>()));
  direction.solution = takeDoubles(program.size);
  direction.boundMultipliers = takeDoubles(program.columns);
  direction.slacks = takeDoubles(sides);
  direction.duals = takeDoubles(sides);
  direction.targets = takeDoubles(sides);
  return direction;
}

function countSides(state: Interior): void {
  const program = state.program;
  let singles = 0;
  let paired = 0;
  let equalities = 0;
  let kinked = 0;
  for (let index = 0; index < program.size; index++) {
    const finite = <i32>(program.lower[index] > -Infinity) + <i32>(program.upper[index] < Infinity);
    if (program.lower[index] == program.upper[index]) {
      equalities++;
    } else {
      singles += finite & 1;
      paired += finite & 2;
    }
  }
  for (let column = 0; program.hasWeights && column < program.columns; column++) {
    kinked += program.weights[column] > 0 ? 2 : 0;
  }
  state.singles = singles;
  state.pairs = singles + paired;
  state.sides = singles + paired + kinked;
  state.equalityCount = equalities;
}

/** Lays the state out behind its record, and returns where it ends. It writes only the records. */
export function arrange(state: Interior, program: Program, point: Point, centre: Point): usize {
  state.program = program;
  state.point = point;
  state.centre = centre;
  countSides(state);
  const sides = state.sides;
  allocateFrom(changetype<usize>(state));
  takeBytes(offsetof<Interior>());
  state.equalities = takeIntegers(state.equalityCount);
  state.owners = takeIntegers(sides);
  state.signs = takeDoubles(sides);
  state.bounds = takeDoubles(sides);
  state.slacks = takeDoubles(sides);
  state.duals = takeDoubles(sides);
  state.inverseSlacks = takeDoubles(sides);
  state.inverseDuals = takeDoubles(sides);
  state.compliances = takeDoubles(program.size);
  state.stiffnesses = takeDoubles(program.columns);
  state.primalResiduals = takeDoubles(program.size);
  state.dualResiduals = takeDoubles(program.columns);
  state.shifts = takeDoubles(program.size);
  state.regularisation = takeDoubles(program.size);
  state.hessianDiagonal = takeDoubles(program.columns);
  state.rightSide = takeDoubles(program.size);
  state.remainder = takeDoubles(program.size);
  state.direction = takeDirection(program, sides);
  state.spare = takeDirection(program, sides);
  return takeBytes(0);
}

function setSide(state: Interior, side: i32, owner: i32, sign: f64, bound: f64): void {
  state.owners[side] = owner;
  state.signs[side] = sign;
  state.bounds[side] = bound;
}

/** Fills the lists that `arrange` has made room for. Returns the number of sides. */
export function listSides(state: Interior): i32 {
  const program = state.program;
  let single = 0;
  let paired = state.singles;
  let equality = 0;
  for (let index = 0; index < program.size; index++) {
    const lower = program.lower[index];
    const upper = program.upper[index];
    state.compliances[index] = lower == upper ? 0 : FREE;
    state.primalResiduals[index] = 0;
    if (lower == upper) {
      state.equalities[equality++] = index;
    } else if (lower > -Infinity && upper < Infinity) {
      setSide(state, paired++, index, -1, lower);
      setSide(state, paired++, index, 1, upper);
    } else if (lower > -Infinity) {
      setSide(state, single++, index, -1, lower);
    } else if (upper < Infinity) {
      setSide(state, single++, index, 1, upper);
    }
  }
  for (let column = 0; paired < state.sides; column++) {
    const weight = program.weights[column];
    if (weight > 0) {
      setSide(state, paired++, program.rows + column, -1, weight);
      setSide(state, paired++, program.rows + column, 1, weight);
    }
  }
  return state.sides;
}

/** Sets the multiplier of each inequality from its sides, so that rounding cannot part them. */
export function gatherMultipliers(state: Interior): void {
  const multipliers = state.point.multipliers;
  const owners = state.owners;
  const duals = state.duals;
  const signs = state.signs;
  for (let side = 0, end = state.singles; side < end; side++) {
    multipliers[owners[side]] = signs[side] * duals[side];
  }
  for (let side = state.singles, end = state.pairs; side < end; side += 2) {
    multipliers[owners[side]] = duals[side + 1] - duals[side];
  }
}
