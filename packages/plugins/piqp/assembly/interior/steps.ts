/** What a direction aims at, and moving along it. */
import { addMultiple, clamp, laneSum, larger, smaller } from '../common/arrays';
import { multiply } from '../common/records';
import { gatherMultipliers, Interior } from './state';

/** The predictor's aim: s z = 0. */
export function aimAtZero(state: Interior): void {
  const targets = state.direction.targets;
  const slacks = state.slacks;
  const duals = state.duals;
  const sides = state.sides;
  let side = 0;
  if (ASC_FEATURE_SIMD) {
    for (; side + 1 < sides; side += 2) {
      targets.setPair(side, f64x2.neg(f64x2.mul(slacks.pair(side), duals.pair(side))));
    }
  }
  for (; side < sides; side++) {
    targets[side] = -slacks[side] * duals[side];
  }
}

/** The corrector's aim: s z = level, allowing for the predictor's second-order term. */
export function aimAtLevel(state: Interior, level: f64): void {
  const direction = state.direction;
  const targets = direction.targets;
  const slackChanges = direction.slacks;
  const dualChanges = direction.duals;
  const sides = state.sides;
  let side = 0;
  if (ASC_FEATURE_SIMD) {
    const levels = f64x2.splat(level);
    for (; side + 1 < sides; side += 2) {
      const curvature = f64x2.mul(slackChanges.pair(side), dualChanges.pair(side));
      const change = f64x2.sub(levels, curvature);
      targets.setPair(side, f64x2.add(targets.pair(side), change));
    }
  }
  for (; side < sides; side++) {
    targets.add(side, level - slackChanges[side] * dualChanges[side]);
  }
}

/** Exchanges the direction with the spare one. */
export function swapDirections(state: Interior): void {
  const direction = state.direction;
  state.direction = state.spare;
  state.spare = direction;
}

/**
 * Sets the direction aside, and aims a new one that also brings into [low, high] the products s z
 * that the given steps would leave outside it.
 */
export function aimAtBand(state: Interior, primal: f64, dual: f64, low: f64, high: f64): void {
  swapDirections(state);
  const earlier = state.spare;
  const targets = state.direction.targets;
  for (let side = 0, end = state.sides; side < end; side++) {
    const slack = state.slacks[side] + primal * earlier.slacks[side];
    const product = slack * (state.duals[side] + dual * earlier.duals[side]);
    targets[side] = earlier.targets[side] + larger(clamp(product, low, high) - product, -high);
  }
}

/** The sum of s z after steps of the given lengths. */
export function complementarityAfter(state: Interior, primal: f64, dual: f64): f64 {
  const slacks = state.slacks;
  const duals = state.duals;
  const slackChanges = state.direction.slacks;
  const dualChanges = state.direction.duals;
  const sides = state.sides;
  let sum: f64 = 0;
  let side = 0;
  if (ASC_FEATURE_SIMD) {
    const primals = f64x2.splat(primal);
    const dualSteps = f64x2.splat(dual);
    let sums = f64x2.splat(0);
    for (; side + 1 < sides; side += 2) {
      const slack = f64x2.add(slacks.pair(side), f64x2.mul(primals, slackChanges.pair(side)));
      const multiplier = f64x2.add(duals.pair(side), f64x2.mul(dualSteps, dualChanges.pair(side)));
      sums = f64x2.add(sums, f64x2.mul(slack, multiplier));
    }
    sum = laneSum(sums);
  }
  for (; side < sides; side++) {
    sum += (slacks[side] + primal * slackChanges[side]) * (duals[side] + dual * dualChanges[side]);
  }
  return sum;
}

export function complementarity(state: Interior): f64 {
  let sum: f64 = 0;
  for (let side = 0, end = state.sides; side < end; side++) {
    sum += state.slacks[side] * state.duals[side];
  }
  return sum;
}

/** Takes the step, and brings the point's products up to date. */
export function advance(state: Interior, primal: f64, dual: f64): void {
  const program = state.program;
  const rows = program.rows;
  const point = state.point;
  const direction = state.direction;
  addMultiple(point.activities.from(rows), primal, direction.solution.from(rows), program.columns);
  addMultiple(point.multipliers, dual, direction.solution, rows);
  addMultiple(point.multipliers.from(rows), dual, direction.boundMultipliers, program.columns);
  addMultiple(state.slacks, primal, direction.slacks, state.sides);
  addMultiple(state.duals, dual, direction.duals, state.sides);
  gatherMultipliers(state);
  multiply(program, point);
}

/** The primal residual of the program itself, with the slacks: the paper's p. */
export function primalResidual(state: Interior): f64 {
  const activities = state.point.activities;
  let norm: f64 = 0;
  for (let count = 0, end = state.equalityCount; count < end; count++) {
    const index = state.equalities[count];
    norm = larger(norm, abs(activities[index] - state.program.lower[index]));
  }
  for (let side = 0, end = state.pairs; side < end; side++) {
    const distance = activities[state.owners[side]] - state.bounds[side];
    norm = larger(norm, abs(distance + state.signs[side] * state.slacks[side]));
  }
  return norm;
}

/** The Euclidean norm of the residuals that `linearise` found, and of min(s, z) for each side. */
export function subproblemResidual(state: Interior): f64 {
  let sum: f64 = 0;
  for (let index = 0; index < state.program.size; index++) {
    sum += state.primalResiduals[index] * state.primalResiduals[index];
  }
  for (let column = 0; column < state.program.columns; column++) {
    sum += state.dualResiduals[column] * state.dualResiduals[column];
  }
  for (let side = 0; side < state.sides; side++) {
    const distance = smaller(state.slacks[side], state.duals[side]);
    sum += distance * distance;
  }
  for (let side = state.pairs; side < state.sides; side += 2) {
    const split = state.slacks[side] - state.slacks[side + 1];
    const mismatch = state.point.activities[state.owners[side]] - split;
    sum += mismatch * mismatch;
  }
  return sqrt(sum);
}
