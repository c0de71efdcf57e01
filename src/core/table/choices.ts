import { isClip, isPage } from '../media-kinds';
import { Cursor } from '../playlist/cursor';
import type { Choice } from '../show/program';
import { endCellOf, showOf, targetsOf, type State } from './table';

/** More than the stage's pool holds, since it passes over what is too large for it. */
const MOST_CHOICES = 48;
/** What is over two steps away is added only up to this. A small table is then held whole, and never loaded again. */
const MOST_WITH_FAR_ONES = 6;

/** The next row comes first, as on the original. The end of a clip is forecast, so it is no choice. */
function firstSteps(state: State): State[] {
  const ending = isClip(state) && endCellOf(state);
  const targets = targetsOf({ ...state, cells: state.cells.filter((cell) => cell !== ending) });
  const isNextRow = ({ place }: State): number => Number(place.line === (state.place.line ?? 0) + 1);
  return targets.sort((a, b) => isNextRow(b) - isNextRow(a));
}

const MOST_LINES = 100;

/** A playlist's first file has the settings of its line. */
export function choiceOf(state: State): Choice[] {
  const { content, look, playlist } = state;
  if (!playlist) return content && 'file' in content ? [{ content, look }] : [];
  const cursor = new Cursor(showOf(state, playlist));
  for (let lines = 0, step; lines < MOST_LINES && (step = cursor.step()); lines++)
    if (step.cue) return [{ content: step.cue.content, look: step.cue.look }];
  return [];
}

/** What inputs may call for from these states, with those that are `likely` first, and then what may come later. */
export function choicesFrom(states: State[], likely: State[] = []): Choice[] {
  const found = new Set([...likely, ...states.flatMap(firstSteps)]);
  const near = new Set(states.flatMap(targetsOf));
  const reached = new Set(near);
  for (const state of reached) {
    if (found.size >= (near.has(state) ? MOST_CHOICES : MOST_WITH_FAR_ONES)) break;
    for (const later of targetsOf(state)) for (const set of [found, reached]) set.add(later);
  }
  // A second copy of a page that is up would miss what the first goes on to store.
  return [...found]
    .filter((state) => !(isPage(state) && states.includes(state)))
    .flatMap(choiceOf)
    .slice(0, MOST_CHOICES);
}
