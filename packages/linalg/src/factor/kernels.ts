/** The typed face of assembly/factor. Every `factor` is the address of a plan. */
import type { Arena } from '../arena.js';
import * as generated from './kernels.generated.js';

/** The kernels know a method by its place in this list. */
export const METHODS = ['simplicial', 'supernodal', 'dense', 'auto'] as const;

export interface FactorKernels {
  /**
   * Writes a plan, with scratch beyond it. Returns 0 when done, -1 - column for a faulty column, or
   * the `spareBytes` of further scratch with which to call it again.
   */
  analyse(
    factor: number,
    size: number,
    starts: number,
    rows: number,
    method: number,
    spareBytes: number,
  ): number;
  /** The length of the part to copy to the arena where the factorisation will live. */
  planBytes(factor: number): number;
  /** The room that the factorisation needs there, the plan included; infinite beyond 2 GiB. */
  factorBytes(factor: number): number;
  /** Builds the pattern of L behind a plan that has just been copied. */
  prepare(factor: number): void;
  /** Returns 1 on success and 0 when a pivot is refused. */
  factorise(
    factor: number,
    hasSigns: number,
    signs: number,
    floor: number,
    replacement: number,
  ): number;
  solve(factor: number, rightSide: number, out: number): void;
  methodOf(factor: number): 0 | 1 | 2;
  nonzerosOf(factor: number): number;
  flopsOf(factor: number): number;
  negativePivotsOf(factor: number): number;
  replacedPivotsOf(factor: number): number;
  permutationOf(factor: number): number;
  placesOf(factor: number): number;
  entriesOf(factor: number): number;
  stagingOf(factor: number): number;
}

export function factorKernels(arena: Arena): FactorKernels {
  return arena.kernels<FactorKernels>(generated);
}
