import { distance } from 'fastest-levenshtein';
import { quote } from '../problem';
import { foldName } from './names';

const LONGEST_NAME = 255;

/** A suggestion searches a whole folder or table, so only this many are made: the work stays linear. */
export const MOST_SUGGESTIONS = 50;

/** The candidate that `typed` is most likely a slip for. */
export function closest(typed: string, candidates: Iterable<string>): string | undefined {
  if (typed.length > LONGEST_NAME) return undefined;
  const folded = foldName(typed);
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.floor(folded.length / 3)) + 1;
  for (const candidate of candidates) {
    const apart = slipsBetween(folded, foldName(candidate));
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** Two letters that have changed places are one slip. */
function slipsBetween(typed: string, meant: string): number {
  const edits = distance(typed, meant);
  const lettersOf = (word: string): string => Array.from(word).sort().join('');
  return edits === 2 && lettersOf(typed) === lettersOf(meant) ? 1 : edits;
}

export function didYouMean(suggestion: string | undefined, otherwise: string): string {
  return suggestion === undefined ? otherwise : `Did you mean ${quote(suggestion)}?`;
}
