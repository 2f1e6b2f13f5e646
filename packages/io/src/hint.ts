import { closest, distance } from 'fastest-levenshtein';

const LISTED = 20;

/** A sentence for a name that is not among the known ones: the nearest, or else the choice. */
export function hint(name: string, known: readonly string[]): string {
  const lowered = known.map((candidate) => candidate.toLowerCase());
  const nearest = closest(name.toLowerCase(), lowered) ?? '';
  if (distance(name.toLowerCase(), nearest) <= Math.floor(name.length / 3)) {
    return `Did you mean ${JSON.stringify(known[lowered.indexOf(nearest)])}?`;
  }
  const more = known.length > LISTED ? ` and ${known.length - LISTED} more` : '';
  return `Choose from: ${known.slice(0, LISTED).join(', ')}${more}.`;
}
