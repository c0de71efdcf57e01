import type { Choice } from '../show/program';
import { endCellOf, targetsOf, type State } from './table';

/** More than the stage's pool holds, since it passes over what is too large for it. */
const MOST_CHOICES = 48;
/** What is over two steps away is added only up to this. A small table is then held whole, and never loaded again. */
const MOST_WITH_FAR_ONES = 6;

/** The next row comes first, as on the original. The end of a file is forecast, so it is no choice. */
function firstSteps(state: State): State[] {
  const ending = endCellOf(state);
  const targets = targetsOf({ ...state, cells: state.cells.filter((cell) => cell !== ending) });
  const isNextRow = ({ place }: State): number => Number(place.line === (state.place.line ?? 0) + 1);
  return targets.sort((a, b) => isNextRow(b) - isNextRow(a));
}

/** What inputs may call for from these states, and then what may come later, nearest first. */
export function choicesFrom(states: State[]): Choice[] {
  const found = new Set(states.flatMap(firstSteps));
  const near = new Set(states.flatMap(targetsOf));
  const reached = new Set(near);
  for (const state of reached) {
    if (found.size >= (near.has(state) ? MOST_CHOICES : MOST_WITH_FAR_ONES)) break;
    for (const later of targetsOf(state)) for (const set of [found, reached]) set.add(later);
  }
  return [...found]
    .flatMap(({ content, look }) => (content && 'file' in content ? { content, look } : []))
    .slice(0, MOST_CHOICES);
}
