/** Chooses the order of elimination, spending more on it the more a factorisation would cost. */
import { allocateFrom, Integers, nextAddress, takeIntegers } from './arrays';
import { dissect, dissectionBytes } from './dissection';
import { countColumns } from './elimination-tree';
import { Factor } from './factor';
import { orderGreedily, Score } from './minimum-degree';
import { Pattern, permutePattern } from './pattern';

// The flops for each entry of the pattern, under minimum degree, from which another ordering is
// tried. They assume that a dozen or so factorisations will share its cost.
const MINIMUM_FILL_THRESHOLD: f64 = 600;
const DISSECTION_THRESHOLD: f64 = 8000;

function applyOrder(pattern: Pattern, factor: Factor, counts: Integers): void {
  permutePattern(pattern, factor);
  countColumns(factor, counts);
}

/** Orders by minimum fill, and goes back to the present order unless that saves flops. */
function tryMinimumFill(
  pattern: Pattern,
  factor: Factor,
  counts: Integers,
  stages: Integers | null,
): void {
  const scratch = nextAddress();
  const formerFlops = factor.flops;
  const former = takeIntegers(factor.size);
  former.copy(factor.permutation, factor.size);
  orderGreedily(pattern, Score.MeanFill, stages, factor.permutation);
  applyOrder(pattern, factor, counts);
  if (factor.flops > formerFlops) {
    factor.permutation.copy(former, factor.size);
    applyOrder(pattern, factor, counts);
  }
  allocateFrom(scratch);
}

/**
 * Fills in the permutation, the permuted pattern, the tree and the counts. Returns zero, or else
 * the number of spare bytes with which it must be run again.
 */
export function chooseOrder(
  pattern: Pattern,
  factor: Factor,
  counts: Integers,
  spareBytes: usize,
): usize {
  orderGreedily(pattern, Score.Degree, null, factor.permutation);
  applyOrder(pattern, factor, counts);
  const entries = <f64>(factor.entryCount + factor.size);
  const shouldDissect = factor.flops > DISSECTION_THRESHOLD * entries;
  if (shouldDissect && spareBytes == 0) {
    return dissectionBytes(pattern);
  }
  if (factor.flops > MINIMUM_FILL_THRESHOLD * entries) {
    tryMinimumFill(pattern, factor, counts, null);
  }
  if (shouldDissect) {
    const scratch = nextAddress();
    const stages = takeIntegers(factor.size);
    dissect(pattern, stages, spareBytes);
    tryMinimumFill(pattern, factor, counts, stages);
    allocateFrom(scratch);
  }
  return 0;
}
