/** From a pattern to the plan of its factorisation. */
import { Integers, NONE, takeBytes, takeIntegers } from './arrays';
import { countColumns } from './elimination-tree';
import { arrangePlan, Factor, Method } from './factor';
import { orderGreedily, Score } from './minimum-degree';
import { countDegrees, Pattern, permutePattern } from './pattern';
import { planSimplicial } from './simplicial';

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
  factor.entryCount = starts[size] - size;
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
  orderGreedily(pattern, Score.Degree, factor.permutation);
  permutePattern(pattern, factor);
  const counts = takeIntegers(size);
  countColumns(factor, counts);
  factor.method = Method.Simplicial;
  planSimplicial(factor, counts);
  return NONE;
}
