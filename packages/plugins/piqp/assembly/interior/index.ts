/** The kernels of the interior-point method. src/interior/kernels.ts describes the exports. */
import { Doubles } from '../common/arrays';
import { Interior } from './state';

export { guardDiagonal, invertPermutation } from './guard';
export { formRightSide, linearise, recover } from './newton';
export {
  activityNorm,
  negateSlacks,
  poseStart,
  shiftStart,
  splitMultipliers,
  startFromPoint,
  takeStart,
} from './start';
export { arrange, listSides } from './state';
export {
  advance,
  aimAtBand,
  aimAtLevel,
  aimAtZero,
  complementarity,
  complementarityAfter,
  primalResidual,
  subproblemResidual,
  swapDirections,
} from './steps';
export {
  correctSolution,
  measureRemainder,
  writeDiagonal,
  writePattern,
  writeValues,
} from './system';

export function rightSideOf(state: Interior): Doubles {
  return state.rightSide;
}

export function remainderOf(state: Interior): Doubles {
  return state.remainder;
}

export function solutionOf(state: Interior): Doubles {
  return state.direction.solution;
}

export function primalBlockOf(state: Interior): f64 {
  return state.direction.primalBlock;
}

export function dualBlockOf(state: Interior): f64 {
  return state.direction.dualBlock;
}

export function primalNormOf(state: Interior): f64 {
  return state.primalNorm;
}

export function dualNormOf(state: Interior): f64 {
  return state.dualNorm;
}

export function primalErrorOf(state: Interior): f64 {
  return state.primalError;
}

export function dualErrorOf(state: Interior): f64 {
  return state.dualError;
}
