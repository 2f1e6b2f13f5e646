/** The typed face of assembly/interior. Arrays and records are given by their addresses. */
import type { Arena } from '@proxloop/linalg';
import * as generated from './kernels.generated.js';

export interface InteriorKernels {
  arrange(state: number, program: number, point: number, centre: number): number;
  listSides(state: number): number;

  writePattern(program: number, starts: number, indices: number): number;
  writeValues(state: number, values: number, signs: number): void;
  writeDiagonal(state: number, primalPadding: number, dualPadding: number, out: number): void;
  invertPermutation(permutation: number, positions: number, size: number): void;
  guardDiagonal(
    state: number,
    positions: number,
    rounding: number,
    ceiling: number,
    credit: number,
    complementarity: number,
    diagonal: number,
  ): void;
  measureRemainder(state: number): void;
  correctSolution(state: number, multiple: number, correction: number): void;

  poseStart(state: number, rho: number, delta: number, towardsZero: number): void;
  takeStart(state: number, delta: number): void;
  negateSlacks(state: number): void;
  splitMultipliers(state: number): void;
  activityNorm(state: number): number;
  shiftStart(state: number, far: number): void;
  startFromPoint(state: number, level: number): void;

  linearise(state: number, rho: number, delta: number): void;
  aimAtZero(state: number): void;
  aimAtLevel(state: number, level: number): void;
  aimAtBand(state: number, primal: number, dual: number, low: number, high: number): void;
  swapDirections(state: number): void;
  formRightSide(state: number): void;
  recover(state: number): void;
  advance(state: number, primal: number, dual: number): void;

  complementarity(state: number): number;
  complementarityAfter(state: number, primal: number, dual: number): number;
  primalResidual(state: number): number;
  subproblemResidual(state: number): number;

  rightSideOf(state: number): number;
  remainderOf(state: number): number;
  solutionOf(state: number): number;
  primalBlockOf(state: number): number;
  dualBlockOf(state: number): number;
  primalNormOf(state: number): number;
  dualNormOf(state: number): number;
  primalErrorOf(state: number): number;
  dualErrorOf(state: number): number;
}

export function interiorKernels(arena: Arena): InteriorKernels {
  return arena.kernels<InteriorKernels>(generated);
}
