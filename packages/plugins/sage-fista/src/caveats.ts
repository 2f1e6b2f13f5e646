/** Where a choice of partners leaves Theorem 3.1 and its corollaries. */
import type { Partners } from '@proxloop/core';
import type { Moduli } from './momentum.js';

function scheduleCaveat(moduli: Partial<Moduli>, { criterion, stepSize }: Partners) {
  const { name, traits } = criterion!;
  const rule = stepSize.backtracking.traits;
  if (traits.includes('theta-scaled')) {
    return undefined;
  }
  if (traits.includes('geometric')) {
    return rule.includes('fixed-step')
      ? undefined
      : `the schedule '${name}' is proved only for the step rule 'fixed-step'.`;
  }
  if (!traits.includes('convex') && !traits.includes('super-geometric')) {
    return `the rate is proved for gaps that fall faster than it does, which '${name}' does not ensure.`;
  }
  if (moduli.smoothModulus !== 0) {
    return `the schedule '${name}' is proved only with the option smoothModulus at 0.`;
  }
  if (traits.includes('convex') && moduli.simpleModulus !== 0) {
    return `the schedule '${name}' is proved only with the option simpleModulus at 0.`;
  }
  return rule.includes('growing-step') && !rule.includes('stated-growth')
    ? `the schedule '${name}' must know how fast steps grow, which only 'adaptive' states.`
    : undefined;
}

export function caveatsOf(moduli: Partial<Moduli>, partners: Partners): string[] {
  const { stepSize, metric } = partners;
  const caveats = [
    scheduleCaveat(moduli, partners),
    !stepSize.backtracking.traits.includes('safe-step') &&
      'a step that is not checked converges only if it is short enough.',
    !metric!.traits.includes('summable-variation') &&
      `the rate is proved for metrics whose growth is summable, which '${metric!.name}' does not ensure.`,
    Boolean(moduli.smoothModulus || moduli.simpleModulus) &&
      'the moduli that were given are not checked; the rate holds if they are at most the true ones.',
  ];
  return caveats.filter((caveat) => typeof caveat === 'string');
}
