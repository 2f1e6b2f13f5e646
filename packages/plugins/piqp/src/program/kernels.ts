/** The typed face of assembly/program. Arrays and records are given by their addresses. */
import type { Arena } from '@proxloop/linalg';
import * as generated from './kernels.generated.js';

/** Room for any one of the kernels' records. */
export const RECORD_BYTES = 80;

/** The places of the numbers that `assess` writes. */
export const ASSESSED = {
  primal: 0,
  dual: 1,
  primalExcess: 2,
  dualExcess: 3,
  gapExcess: 4,
  infeasibility: 5,
  unboundedness: 6,
} as const;

export interface ProgramKernels {
  describeColumns(matrix: number, starts: number, indices: number, values: number): void;
  describeProgram(
    program: number,
    rows: number,
    columns: number,
    constraints: number,
    hessian: number,
    vectors: number,
  ): void;
  setHasWeights(program: number, hasWeights: number): void;
  describePoint(point: number, program: number, vectors: number): void;
  equilibrate(program: number, factors: number, scratch: number): number;
  balance(program: number, factors: number, scratch: number): void;
  gradientRatio(program: number, factors: number): number;
  applyScaling(program: number, factors: number, objectiveFactor: number): void;
  unscale(source: number, units: number, out: number, length: number): void;
  multiply(program: number, point: number): void;
  assess(
    program: number,
    point: number,
    constant: number,
    absolute: number,
    relative: number,
    out: number,
  ): void;
}

export function programKernels(arena: Arena): ProgramKernels {
  return arena.kernels<ProgramKernels>(generated);
}
