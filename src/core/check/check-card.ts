import pLimit from 'p-limit';
import { BARE_FOLDER, extensionOf } from '../card/names';
import type { Subtitle } from '../card/subtitle-text';
import { subtitlesBeside } from '../card/subtitles';
import { dayOfMinute } from '../hours/calendar';
import { hasPassed } from '../hours/period';
import { showsIn, type Card, type Show } from '../load/card';
import type { Media } from '../media';
import { hasMovingPicture } from '../media-kinds';
import {
  describeProblem,
  error,
  note,
  problemAt,
  quote,
  WHOLE_CARD,
  wholeFile,
  type Place,
  type Problem,
} from '../problem';
import { findPassed } from '../schedule/lint';
import { FONT_TYPES } from '../stage/messages';
import { readStrings } from '../stream/strings-file';
import { findCuesPastEnd } from '../table/lint';
import { NO_REACH, unmetNeeds } from './needs';
import { findUnused } from './unused-files';

export interface CheckedFile {
  media: Media | null;
  subtitles: Subtitle[];
  subtitleFile?: string | undefined;
  problems: Problem[];
}

export interface CheckReport {
  plays: string | null;
  problems: Problem[];
}

const FILES_AT_ONCE = 4;
const MOST_FOLDERS_NAMED = 5;

/** A media file's problems are placed at the line that first names it, so each is told once. */
export function placeOf(card: Card, file: string): Place {
  return card.show?.uses.get(file) ?? wholeFile(file);
}

export async function checkFile(card: Card, file: string): Promise<CheckedFile> {
  const place = placeOf(card, file);
  const { media, findings } = await card.media.inspect(file);
  const beside = media && hasMovingPicture(media) ? await subtitlesBeside(file, card.files) : undefined;
  const problems = [...findings.map((finding) => problemAt(place, finding)), ...(beside?.problems ?? [])];
  return { media, subtitles: beside?.subtitles ?? [], subtitleFile: beside?.file, problems };
}

/** Whether any picture or sound will come of it. Looks no further than the first good file. */
export async function hasMedia({ show, media }: Pick<Card, 'show' | 'media'>): Promise<boolean> {
  if (!show) return false;
  // What a script will show cannot be known.
  if (showsIn(show).some(({ kind }) => kind === 'script')) return true;
  for (const file of show.uses.keys())
    if (!show.overlays.has(file) && (await media.inspect(file)).media) return true;
  return show.showsText;
}

/** A show that names no media, and only switches lights or sends, plays. One whose media are all missing does not. */
export async function isPlayable({ show, media }: Pick<Card, 'show' | 'media'>): Promise<boolean> {
  return (
    (show ? showsIn(show) : []).some((one) => one.hasOtherEffects && !one.namesMedia) ||
    hasMedia({ show, media })
  );
}

export function nothingPlayable(card: Card): Problem {
  if (card.plays === null || card.plays === BARE_FOLDER) {
    const { folders } = card;
    const named =
      folders.slice(0, MOST_FOLDERS_NAMED).map(quote).join(', ') +
      (folders.length > MOST_FOLDERS_NAMED ? ' and others' : '');
    const more =
      folders.length > 1
        ? ` What is in ${named} may be private, so it is not played. Move it up, or name its folder in autoplay.bsp.`
        : '';
    const message = `there is nothing to play. Put videos, pictures or sound files in the top folder of the card.${more}`;
    return problemAt(WHOLE_CARD, error('nothing-playable', message));
  }
  const kind = card.show?.kind ?? 'playlist';
  const where = kind === 'table' ? 'after STATE' : 'on a line of its own';
  const message = `this ${kind} has nothing to play. Name a video, picture or sound file ${where}.`;
  const severity = card.show?.hasOtherEffects && !card.show.namesMedia ? 'warning' : 'error';
  return problemAt(wholeFile(card.plays), { severity, code: 'nothing-playable', message });
}

function findExpired(show: Show, now: number): Problem[] {
  const lines = [...new Set(showsIn(show))].flatMap((one) =>
    one.kind === 'playlist' ? [...one.called.values()].flat() : [],
  );
  const expired = lines.filter(
    ({ action }) =>
      action.do === 'play' && action.during?.some((period) => hasPassed(period, dayOfMinute(now))),
  );
  const finding = note(
    'never-occurs',
    'its last date has passed, so this line will not play again. Check the year, or remove it.',
  );
  return [...new Set(expired.map(({ place }) => place))].map((place) => problemAt(place, finding));
}

/** A film is checked once for each language. */
const withoutRepeats = (problems: Problem[]): Problem[] => [
  ...new Map(problems.map((problem) => [describeProblem(problem), problem])).values(),
];

async function checkWords({ show, files }: Card): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const file of show?.extras ?? []) {
    const strings = FONT_TYPES.includes(extensionOf(file)) ? [] : await readStrings(file, files);
    if (!Array.isArray(strings)) problems.push(problemAt(wholeFile(file), strings));
  }
  return problems;
}

function checkCues({ show }: Card, media: Map<string, Media | null | undefined>): Problem[] {
  const lengthOf = (file: string): number => {
    const found = media.get(file);
    return (found && 'durationMs' in found && found.durationMs) || Infinity;
  };
  return [...new Set(show ? showsIn(show) : [])].flatMap((one) =>
    one.kind === 'table' ? findCuesPastEnd(one, lengthOf) : [],
  );
}

/** Keeps files in the order of their first problem, and each file's problems in line order. */
function inReadingOrder(problems: Problem[]): Problem[] {
  const rank = new Map<string, number>();
  for (const { file } of problems) if (!rank.has(file)) rank.set(file, rank.size);
  const rankOf = ({ file }: Problem): number => rank.get(file) ?? 0;
  return problems.sort(
    (a, b) =>
      rankOf(a) - rankOf(b) ||
      (a.line ?? Infinity) - (b.line ?? Infinity) ||
      (a.column ?? 0) - (b.column ?? 0),
  );
}

/** `now` is the local minute, against which a schedule's dates are judged. */
export async function checkCard(card: Card, now?: number, reach = NO_REACH): Promise<CheckReport> {
  const files = [...(card.show?.uses.keys() ?? [])];
  const limit = pLimit(FILES_AT_ONCE);
  const checked = await Promise.all(files.map((file) => limit(() => checkFile(card, file))));
  const problems = [
    ...card.problems,
    ...unmetNeeds(card.show, reach),
    ...(card.show ? showsIn(card.show) : []).flatMap((show) => (show.kind === 'script' ? show.remarks : [])),
    ...withoutRepeats(checked.flatMap((file) => file.problems)),
    ...(await checkWords(card)),
    ...checkCues(card, new Map(files.map((file, at) => [file, checked[at]?.media]))),
  ];
  if (card.show?.kind === 'schedule' && now !== undefined) problems.push(...findPassed(card.show, now));
  // An error that is already listed explains the empty screen better than this would.
  if (!problems.some(({ severity }) => severity === 'error') && !(await hasMedia(card))) {
    problems.push(nothingPlayable(card));
  }
  if (card.show && now !== undefined) problems.push(...findExpired(card.show, now));
  const unused = await findUnused(
    card,
    checked.flatMap(({ subtitleFile }) => subtitleFile ?? []),
    problems,
  );
  return { plays: card.plays, problems: [...inReadingOrder(problems), ...unused] };
}
