/** From a pattern to the plan of its factorisation. */
import { Integers, NONE, takeBytes, takeIntegers } from './arrays';
import { countColumns, postorder } from './elimination-tree';
import { arrangePlan, Factor, Method, MOST_VALUES } from './factor';
import { orderGreedily, Score } from './minimum-degree';
import { countDegrees, Pattern, permutePattern } from './pattern';
import { planSimplicial } from './simplicial';
import { planDense, planSupernodes } from './supernodes';

/** Supernodes repay their overhead from this many flops for each entry of L. */
const SUPERNODAL_FLOPS_PER_NONZERO: f64 = 30;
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

function analyseSparse(pattern: Pattern, factor: Factor, counts: Integers, method: Method): void {
  orderGreedily(pattern, Score.Degree, factor.permutation);
  permutePattern(pattern, factor);
  countColumns(factor, counts);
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
 * Writes the plan at `factor`, using the memory beyond it as scratch. Returns the first column
 * that breaks the pattern's rules, or NONE.
 */
export function analyse(
  factor: Factor,
  size: i32,
  starts: Integers,
  rows: Integers,
  method: Method,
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
    return faultyColumn;
  }
  const counts = takeIntegers(size);
  if (method == Method.Dense || (method == Method.Automatic && isNearlyFull(factor))) {
    analyseDense(pattern, factor, counts);
  } else {
    analyseSparse(pattern, factor, counts, method);
  }
  return NONE;
}
