import { leavesCard, unreadable, type Entry, type Volume } from '../card/card-files';
import {
  BARE_FOLDER,
  compareNames,
  extensionOf,
  foldName,
  isLitter,
  isSystemsOwn,
  kindByName,
} from '../card/names';
import type { CardMedia } from '../media';
import { loadPlaylist } from '../playlist/load';
import { showOfFiles, showOfOneFile } from '../playlist/playlist';
import {
  causeOf,
  error,
  note,
  problemAt,
  quote,
  warning,
  WHOLE_CARD,
  wholeFile,
  type Problem,
} from '../problem';
import { loadSchedule } from '../schedule/load';
import { DEFAULT_LOADING, loadAutorun, loadScript, type ScriptLoading } from '../script/load';
import { sortOutStreams } from '../stream/card-addresses';
import { loadTable } from '../table/load';
import { emptyCard, type Card, type Show } from './card';
import { findNearMisses } from './near-misses';

/** Gives the show that a control file describes, or null to let the next rank play. */
type Loader = (file: string, card: Card, scripts: ScriptLoading) => Promise<Show | null>;

const loopAlone: Loader = async (file, card) => {
  const { media, findings } = await card.media.inspect(file);
  if (media) return showOfOneFile(file, wholeFile(file));
  card.problems.push(...findings.map((finding) => problemAt(wholeFile(file), finding)));
  return null;
};

/** The first of these that is on the card, and can be played, wins. */
const RANKS: readonly (readonly [name: string, load: Loader])[] = [
  ['autorun.bas', loadAutorun],
  ['autorun.brs', loadAutorun],
  ['autoschedule.txt', loadSchedule],
  ['autoplay.csv', loadTable],
  ['autoplay.xlsx', loadTable],
  ['autoplay.bsp', (file, card) => loadPlaylist(file, card.files, card.problems)],
];
/** These rank below the boot script. */
const LONE_VIDEOS = ['mpg', 'vob', 'wmv', 'mov', 'mp4'].map(
  (extension) => [`autoplay.${extension}`, loopAlone] as const,
);

const CONTROL_NAMES = [...RANKS, ...LONE_VIDEOS].map(([name]) => name);

const isInUse = ({ show }: Card, file: string): boolean =>
  show !== null && (show.uses.has(file) || show.controls.has(file));

async function chooseBootScript(card: Card, { bootScript, mode }: ScriptLoading): Promise<void> {
  if (card.show || !bootScript) return;
  card.show = await loadScript(bootScript, card, mode, false);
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
  const skipped = ['cursor.bmp', ...CONTROL_NAMES];
  const files: string[] = [];
  for (const { name, kind } of root) {
    if (isLitter(name) || skipped.includes(foldName(name))) continue;
    const place = wholeFile(name);
    if (kindByName(name) && kind === 'outside') card.problems.push(problemAt(place, leavesCard(name)));
    else if (kindByName(name) && kind !== 'folder') files.push(name);
    else if (extensionOf(name) === 'bsp') {
      const message = 'this playlist is not played. To play it, rename it to autoplay.bsp.';
      card.problems.push(problemAt(place, note('unused-playlist', message)));
    } else if (['heic', 'heif', 'pdf', 'ppt', 'pptx'].includes(extensionOf(name))) {
      const message = 'this kind of file is not played. Export it as JPEG pictures or an MP4 video.';
      card.problems.push(problemAt(place, note('unsupported', message)));
    }
  }
  const { notHls, parts } = await sortOutStreams(files, card.files);
  for (const name of notHls) {
    const message =
      'this list is not HLS, so it is not played. To set an order, list the files in autoplay.bsp.';
    card.problems.push(problemAt(wholeFile(name), note('unsupported', message)));
  }
  const played = files.filter((name) => !parts.has(name) && !notHls.includes(name));
  if (!played.length) return;
  card.plays = BARE_FOLDER;
  card.show = showOfFiles(played.sort(compareNames));
}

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
  card.hasSubfolders = root.some(
    ({ name, kind }) => kind === 'folder' && !isLitter(name) && !isSystemsOwn(name),
  );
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
    ...card.problems.filter(({ code, file }) => !(code === 'unused-playlist' && missed.has(file))),
  ];
  return card;
}
