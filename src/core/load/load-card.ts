import { leavesCard, unreadable, type Entry, type Volume } from '../card/card-files';
import {
  BARE_FOLDER,
  compareNames,
  extensionOf,
  foldName,
  isIndexPage,
  isLitter,
  isScriptName,
  isTableName,
  kindByName,
} from '../card/names';
import { explainOtherKind } from '../card/other-kinds';
import type { CardMedia } from '../media';
import { bareLines, topFiles } from '../playlist/bare-folder';
import { loadPlaylist, showOfPlaylist } from '../playlist/load';
import { linesOfM3u } from '../playlist/m3u';
import { pagesOf, playing, showOfOneFile } from '../playlist/playlist';
import {
  causeOf,
  error,
  note,
  problemAt,
  quote,
  warning,
  WHOLE_CARD,
  wholeFile,
  type Place,
  type Problem,
} from '../problem';
import { loadSchedule } from '../schedule/load';
import { DEFAULT_LOADING, loadAutorun, loadScript, readSource, type ScriptLoading } from '../script/load';
import { loadTable } from '../table/load';
import { emptyCard, type Card, type LoneShow, type Show } from './card';
import { findNearMisses } from './near-misses';

/** Gives the show that a control file describes, or null to let the next rank play. */
type Loader = (file: string, card: Card, scripts: ScriptLoading) => Promise<Show | null>;

const loopAlone: Loader = async (file, card) => {
  const { media, findings } = await card.media.inspect(file);
  if (media) return showOfOneFile(file, wholeFile(file));
  card.problems.push(...findings.map((finding) => problemAt(wholeFile(file), finding)));
  return null;
};

const OWN_SHOWS: readonly (readonly [name: string, load: Loader])[] = [
  ['autoplay.csv', loadTable],
  ['autoplay.xlsx', loadTable],
  ['autoplay.bsp', (file, card) => loadPlaylist(file, card)],
];

/** What a line of opening hours that names no file plays. */
async function ownShowOf(card: Card): Promise<string> {
  for (const [name] of [...OWN_SHOWS, ...LONE_VIDEOS]) {
    const lookup = await card.files.find(name);
    if (lookup.found === 'file') return lookup.file;
  }
  return BARE_FOLDER;
}

async function loadScheduled(
  file: string,
  place: Place,
  others: string[],
  card: Card,
  scripts: ScriptLoading,
): Promise<LoneShow | null> {
  const { files, problems } = card;
  if (file === BARE_FOLDER) {
    const media = (await topFiles(card)).media.filter((one) => !others.includes(one));
    return showOfPlaylist(await bareLines(media, card), problems);
  }
  if (kindByName(file)) {
    const pages = await pagesOf(file, card.media);
    return pages.length > 1
      ? showOfPlaylist(
          pages.map((page) => playing(page, place)),
          problems,
        )
      : showOfOneFile(file, place);
  }
  if (isTableName(file)) return loadTable(file, card);
  if (extensionOf(file) === 'bsp') return loadPlaylist(file, card, others);
  const source = isScriptName(file) ? await readSource(files, file) : undefined;
  if (source && 'text' in source) return loadScript(source, card, scripts);
  const message =
    explainOtherKind(file) ??
    `${quote(file)} cannot be scheduled. Name a table, a playlist, a script, a page, a video, a picture or a sound file.`;
  problems.push(problemAt(place, source ?? error('not-media', message)));
  return null;
}

const loadCardSchedule: Loader = (schedule, card, scripts) =>
  loadSchedule(schedule, card, async (name, place, others) => {
    const file = name || (await ownShowOf(card));
    const show = await loadScheduled(file, place, others, card, scripts);
    return show && { file, show };
  });

/** The first of these that is on the card, and can be played, wins. */
const RANKS: readonly (readonly [name: string, load: Loader])[] = [
  ['autorun.bas', loadAutorun],
  ['autorun.brs', loadAutorun],
  ['autoschedule.txt', loadCardSchedule],
  ...OWN_SHOWS,
];
/** These rank below the boot script. */
const LONE_VIDEOS = ['mpg', 'vob', 'wmv', 'mov', 'mp4'].map(
  (extension) => [`autoplay.${extension}`, loopAlone] as const,
);

export const CONTROL_NAMES = [...RANKS, ...LONE_VIDEOS].map(([name]) => name);

const isInUse = ({ show }: Card, file: string): boolean =>
  show !== null && (show.uses.has(file) || show.controls.has(file));

async function chooseBootScript(card: Card, scripts: ScriptLoading): Promise<void> {
  const { bootScript } = scripts;
  if (card.show || !bootScript) return;
  card.show = await loadScript(bootScript, card, scripts, false);
  if (card.show) card.plays = bootScript.file;
}

async function chooseControlFile(card: Card, ranks: typeof RANKS, scripts: ScriptLoading): Promise<void> {
  for (const [name, load] of ranks) {
    const lookup = await card.files.find(name);
    if (lookup.found === 'outside') card.problems.push(problemAt(wholeFile(name), leavesCard(name)));
    if (lookup.found !== 'file') continue;
    const { file } = lookup;
    if (card.plays !== null) {
      if (isInUse(card, file)) continue;
      const message = `${quote(card.plays)} ranks higher and plays instead. Remove the one that you do not want.`;
      card.problems.push(problemAt(wholeFile(file), warning('outranked', message)));
    } else if (load !== loopAlone && (await card.files.isEmpty(file))) {
      const message = 'this file is empty, so it counts as absent. Fill it in or remove it.';
      card.problems.push(problemAt(wholeFile(file), warning('empty-file', message)));
    } else {
      card.show = await load(file, card, scripts).catch((thrown: unknown) => {
        card.problems.push(problemAt(wholeFile(file), unreadable(file, thrown)));
        return null;
      });
      if (card.show) card.plays = file;
    }
  }
}

async function chooseBareFolder(card: Card, root: Entry[]): Promise<void> {
  const { problems } = card;
  for (const { name } of root) {
    const message = 'this playlist is not played. To play it, rename it to autoplay.bsp.';
    if (extensionOf(name) === 'bsp' && !isLitter(name) && !CONTROL_NAMES.includes(foldName(name)))
      problems.push(problemAt(wholeFile(name), note('unused-playlist', message)));
  }
  const { media, lists } = await topFiles(card);
  const index = media.find(isIndexPage);
  const [list] = lists;
  const listed = list && lists.length === 1 ? await linesOfM3u(list, card) : [];
  if (list && listed.length) {
    [card.plays, card.show] = [list, { ...showOfPlaylist(listed, problems), controls: new Set(lists) }];
    return;
  }
  const why =
    lists.length > 1
      ? 'there are several lists, so none is played. Keep one'
      : 'nothing in this list is on the card. Mend it';
  for (const name of lists)
    problems.push(
      problemAt(wholeFile(name), note('unsupported', `${why}, or list the files in autoplay.bsp.`)),
    );
  const lines = await bareLines(
    media.filter((name) => !CONTROL_NAMES.includes(foldName(name))),
    card,
  );
  if (lines.length) [card.plays, card.show] = [index ?? BARE_FOLDER, showOfPlaylist(lines, problems)];
}

/** Someone who copies a file onto a stick with no control file expects it to play. */
const warnOfLeftOut = (entries: Entry[]): Problem[] =>
  entries.flatMap(({ name, kind }) => {
    const message = kind === 'file' && !isLitter(name) ? explainOtherKind(name) : undefined;
    return message ? problemAt(wholeFile(name), warning('unsupported', message)) : [];
  });

const noteFirmware = (root: Entry[]): Problem[] =>
  root
    .filter(({ name }) => foldName(name) === 'update.rok')
    .map(({ name }) =>
      problemAt(wholeFile(name), note('firmware', 'this is firmware for other hardware. It is left alone.')),
    );

export async function loadCard(volume: Volume, media: CardMedia, scripts = DEFAULT_LOADING): Promise<Card> {
  const card = emptyCard(volume, media);
  let root: Entry[];
  try {
    root = await card.files.root();
  } catch (thrown) {
    await chooseBootScript(card, scripts);
    if (card.show) return card;
    const message = `it cannot be read (${causeOf(thrown)}). Name the folder or stick that holds the media.`;
    card.problems.push(problemAt(WHOLE_CARD, error('unreadable-card', message)));
    return card;
  }
  card.folders = root
    .flatMap(({ name, kind }) => (kind === 'folder' && !isLitter(name) ? name : []))
    .sort(compareNames);
  await chooseControlFile(card, RANKS, scripts);
  await chooseBootScript(card, scripts);
  await chooseControlFile(card, LONE_VIDEOS, scripts);
  if (!card.show) await chooseBareFolder(card, root);
  const unused = root.filter(({ name }) => card.plays === BARE_FOLDER || !isInUse(card, name));
  const nearMisses = findNearMisses(unused, CONTROL_NAMES);
  const missed = new Set(nearMisses.map(({ file }) => file));
  card.problems = [
    ...nearMisses,
    ...noteFirmware(root),
    ...warnOfLeftOut(
      card.show && card.plays !== BARE_FOLDER ? [] : root.filter(({ name }) => !missed.has(name)),
    ),
    ...card.problems.filter(({ code, file }) => !(code === 'unused-playlist' && missed.has(file))),
  ];
  return card;
}
