/** Pairs a problem with the method that the user named, or with the best that offers itself. */
import type { Supplies } from '../compose/assemble.js';
import { composePreset, presetsFor, type Composition } from '../compose/plan.js';
import { UnsuitableProblemError } from '../errors.js';
import type { Problem } from '../problem/problem.js';
import { checkProblem, pair, type Pairing } from './pairing.js';

export function pairOrChoose(
  supplies: Supplies,
  named: Composition | undefined,
  problem: Problem,
): Pairing {
  checkProblem(problem);
  if (named !== undefined) {
    const pairing = pair(named, problem);
    if (typeof pairing === 'string') {
      throw new UnsuitableProblemError(pairing);
    }
    return pairing;
  }
  let firstRefusal: string | undefined;
  for (const preset of presetsFor(supplies.registry, problem)) {
    const pairing = pair(composePreset(supplies, preset, 'default'), problem);
    if (typeof pairing !== 'string') {
      return pairing;
    }
    firstRefusal ??= pairing;
  }
  throw new UnsuitableProblemError(
    firstRefusal ?? "no plugin offers a method for this problem: name one with 'preset' or 'outer'",
  );
}
