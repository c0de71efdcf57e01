import { withoutLanguage } from '../card/names';
import type { Card } from '../load/card';
import { isClip } from '../media-kinds';
import { playsOf } from '../playlist/cursor';
import type { PlayAction } from '../playlist/playlist';
import { problemAt, quote, warning, WHOLE_CARD, type Place, type Problem } from '../problem';
import type { Content } from '../show/program';
import { FIRST_LAYER } from '../stage/layers';

export type ScreenCard = Card & { screen: number; folder: string };

/** About a frame. */
const SAME_LENGTH_MS = 25;
const MOST_TOLD = 20;

/** A problem of one screen's card, as a place on the whole card. */
export const inFolder = (problem: Problem, { folder }: Pick<ScreenCard, 'folder'>): Problem => ({
  ...problem,
  file: problem.file === WHOLE_CARD.file ? folder : `${folder}/${problem.file}`.replace(/[^/]+\/\.\.\//, ''),
});

/** Undefined for a show that has no steps to count. */
function stepsOf({ show }: Card): { content: Content | null; place: Place }[] | undefined {
  if (show?.kind === 'table') return show.states.filter(({ layer }) => layer === FIRST_LAYER);
  if (show?.kind !== 'playlist') return undefined;
  const plays = [show, ...show.zones]
    .map(({ top }) => playsOf({ ...show, top }))
    .find(({ length }) => length);
  return plays?.map(({ line }) => ({ content: (line.action as PlayAction).content, place: line.place }));
}

async function clipOf(
  { media }: Card,
  content: Content | null | undefined,
): Promise<{ file: string; ms: number } | undefined> {
  if (!content || !('file' in content)) return undefined;
  const found = (await media.inspect(content.file)).media;
  return found && isClip(found) ? { file: withoutLanguage(content.file), ms: found.durationMs } : undefined;
}

async function compare(first: ScreenCard, other: ScreenCard): Promise<Problem[]> {
  const [theirs, own] = [stepsOf(first), stepsOf(other)];
  if (!theirs || !own) return [];
  const problems: Problem[] = [];
  if (theirs.length !== own.length) {
    const outcome = own.length < theirs.length ? 'it begins again early' : 'its last ones never play';
    const message = `it has ${own.length} items and ${first.folder} has ${theirs.length}, so ${outcome}. Give every screen as many.`;
    problems.push(problemAt(WHOLE_CARD, warning('screen-counts', message)));
  }
  for (const [nth, { content, place }] of own.entries()) {
    const [clip, leaders] = [await clipOf(other, content), await clipOf(first, theirs[nth]?.content)];
    if (
      !clip ||
      !leaders ||
      !(Math.abs(clip.ms - leaders.ms) >= SAME_LENGTH_MS) ||
      problems.length >= MOST_TOLD
    )
      continue;
    const seconds = (ms: number): string => `${Number((ms / 1000).toFixed(2))} s`;
    const outcome = clip.ms < leaders.ms ? 'holds its last frame' : 'is cut off';
    const message = `${quote(clip.file)} lasts ${seconds(clip.ms)}, and ${quote(leaders.file)} in ${first.folder} ${seconds(leaders.ms)}, so it ${outcome}. Export them at one length.`;
    problems.push(problemAt(place, warning('screen-lengths', message)));
  }
  return problems.map((problem) => inFolder(problem, other));
}

/** Says where a screen will not match the first, which they all move with. */
export async function compareScreens([first, ...others]: [ScreenCard, ...ScreenCard[]]): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const other of others) problems.push(...(await compare(first, other)));
  return problems;
}
