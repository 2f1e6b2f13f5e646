/** From a pattern to the plan of its factorisation. */
import { Integers, NONE, takeBytes, takeIntegers } from './arrays';
import { postorder } from './elimination-tree';
import { arrangePlan, Factor, Method, MOST_VALUES } from './factor';
import { chooseOrder } from './ordering';
import { countDegrees, Pattern, permutePattern } from './pattern';
import { planSimplicial } from './simplicial';
import { planDense, planSupernodes } from './supernodes';

/** Supernodes repay their overhead from this many flops for each entry of L. */
const SUPERNODAL_FLOPS_PER_NONZERO: f64 = 22;
/** A matrix with this share of its entries is not worth ordering. */
const DENSE_SHARE: f64 = 0.8;
/** Below this size a full matrix is too small for panels to pay. */
const SMALLEST_DENSE_SIZE: i32 = 12;

function isNearlyFull(factor: Factor): bool {
  const size = <f64>factor.size;
  const full = 0.5 * size * (size - 1);
  return factor.size >= SMALLEST_DENSE_SIZE && <f64>factor.entryCount >= DENSE_SHARE * full;
}

function analyseDense(pattern: Pattern, factor: Factor, counts: Integers): void {
  const size = <f64>factor.size;
  factor.method = Method.Dense;
  factor.nonzeros = abs((size * (size - 1)) / 2);
  factor.flops = abs((size * (size - 1) * (2 * size - 1)) / 6);
  planDense(factor, counts);
  permutePattern(pattern, factor);
}

function planSparse(pattern: Pattern, factor: Factor, counts: Integers, method: Method): void {
  if (method == Method.Automatic) {
    const isHeavy = factor.flops > SUPERNODAL_FLOPS_PER_NONZERO * factor.nonzeros;
    method = isHeavy ? Method.Supernodal : Method.Simplicial;
  }
  factor.method = method;
  if (factor.nonzeros >= MOST_VALUES) {
    // Too large for any arena, as `factorBytes` will report.
    factor.supernodeCount = 0;
    factor.rowCount = 0;
    factor.valueCount = MOST_VALUES;
  } else if (method == Method.Simplicial) {
    planSimplicial(factor, counts);
  } else {
    postorder(factor, counts);
    permutePattern(pattern, factor);
    planSupernodes(factor, counts);
  }
}

/**
 * Writes the plan at `factor`, using the memory beyond it as scratch. Returns zero when done,
 * -1 - column for a column that breaks the pattern's rules, or a positive `spareBytes` with which to
 * run it again: that is scratch beyond what the greedy ordering needs.
 */
export function analyse(
  factor: Factor,
  size: i32,
  starts: Integers,
  rows: Integers,
  method: Method,
  spareBytes: usize,
): i32 {
  factor.size = size;
  factor.entryCount = max(0, starts[size] - size);
  factor.supernodeCount = size;
  factor.widestPanel = 0;
  factor.tallestPanel = 0;
  arrangePlan(factor);
  const pattern = changetype<Pattern>(takeBytes(offsetof<Pattern>()));
  pattern.size = size;
  pattern.starts = starts;
  pattern.rows = rows;
  pattern.degrees = takeIntegers(size);
  const faultyColumn = countDegrees(pattern);
  if (faultyColumn != NONE) {
    return -1 - faultyColumn;
  }
  const counts = takeIntegers(size);
  if (method == Method.Dense || (method == Method.Automatic && isNearlyFull(factor))) {
    analyseDense(pattern, factor, counts);
    return 0;
  }
  const wantedBytes = chooseOrder(pattern, factor, counts, spareBytes);
  if (wantedBytes == 0) {
    planSparse(pattern, factor, counts, method);
  }
  return <i32>wantedBytes;
}
