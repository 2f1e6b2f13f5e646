/** The kernels of the sparse LDL' factorisation. src/factor/kernels.ts describes the exports. */
import { Doubles, END_OF_MEMORY, Integers, nextAddress } from './arrays';
import { arrangeFactor, arrangePlan, Factor, Method } from './factor';
import {
  backwardSimplicial,
  factorSimplicial,
  forwardSimplicial,
  prepareSimplicial,
} from './simplicial';
import { factorSupernodal, prepareSupernodal } from './supernodal';
import { backwardSupernodal, forwardSupernodal } from './supernodal-solve';

export { analyse } from './analyse';

// Nothing outside calls these. Exporting them stops the compiler from folding them into their
// callers: an engine optimises a function between calls, never while it runs.
export { multiplyBlock, multiplyTile, packStrip } from '../dense/gemm';
export { countRow } from './elimination-tree';
export { eliminateNext } from './minimum-degree';
export { scatterAdd } from './packed-update';
export { factorNarrowBlock } from './panel';
export { pullIntoSeparator } from './separator';
export { factorRows, traceRow } from './simplicial';
export { factorSupernode, spreadRow } from './supernodal';
export { backwardWidePanel, forwardWidePanel } from './supernodal-solve';
export { subtractTwoColumns, subtractUpdate } from './update';
export { absorbNode, chooseMate } from './weighted-graph';

export function planBytes(factor: Factor): usize {
  arrangePlan(factor);
  return nextAddress() - changetype<usize>(factor);
}

export function factorBytes(factor: Factor): f64 {
  arrangeFactor(factor);
  const end = nextAddress();
  return end < END_OF_MEMORY ? <f64>(end - changetype<usize>(factor)) : Infinity;
}

export function prepare(factor: Factor): void {
  arrangeFactor(factor);
  factor.pivotRule.negativeCount = 0;
  factor.pivotRule.replacedCount = 0;
  if (factor.method == Method.Simplicial) {
    prepareSimplicial(factor);
  } else {
    prepareSupernodal(factor);
  }
}

export function factorise(
  factor: Factor,
  hasSigns: bool,
  signs: Integers,
  floor: f64,
  replacement: f64,
): bool {
  factor.pivotRule.hasSigns = hasSigns;
  factor.pivotRule.signs = signs;
  factor.pivotRule.floor = floor;
  factor.pivotRule.replacement = replacement;
  factor.pivotRule.negativeCount = 0;
  factor.pivotRule.replacedCount = 0;
  return factor.method == Method.Simplicial ? factorSimplicial(factor) : factorSupernodal(factor);
}

export function solve(factor: Factor, rightSide: Doubles, out: Doubles): void {
  if (factor.method == Method.Simplicial) {
    forwardSimplicial(factor, rightSide);
    backwardSimplicial(factor, out);
  } else {
    forwardSupernodal(factor, rightSide);
    backwardSupernodal(factor, out);
  }
}

export function methodOf(factor: Factor): i32 {
  return factor.method;
}

export function nonzerosOf(factor: Factor): f64 {
  return factor.nonzeros;
}

export function flopsOf(factor: Factor): f64 {
  return factor.flops;
}

export function negativePivotsOf(factor: Factor): i32 {
  return factor.pivotRule.negativeCount;
}

export function replacedPivotsOf(factor: Factor): i32 {
  return factor.pivotRule.replacedCount;
}

export function permutationOf(factor: Factor): Integers {
  return factor.permutation;
}

export function placesOf(factor: Factor): Integers {
  return factor.places;
}

export function entriesOf(factor: Factor): Doubles {
  return factor.entries;
}

export function stagingOf(factor: Factor): Doubles {
  return factor.staging;
}
