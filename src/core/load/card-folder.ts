import { CardFiles, nameIn, type Entry, type Volume } from '../card/card-files';
import { extensionOf, foldName, isLeftOnPurpose, kindByName } from '../card/names';
import { explainOtherKind } from '../card/other-kinds';
import { cameraFiles } from '../playlist/camera-files';
import { note, problemAt, quote, warning, wholeFile, type Problem } from '../problem';
import { CONTROL_NAMES } from './load-card';

/** A folder may have been dragged into another, as unpacking a zip does. */
const DEEPEST = 3;
const MOST_NAMED = 20;

const isPlayed = ({ name, kind }: Entry): boolean =>
  kind !== 'folder' &&
  (kindByName(name) !== undefined || extensionOf(name) === 'm3u' || CONTROL_NAMES.includes(foldName(name)));

const inside = (volume: Volume, folder: string): Volume => ({
  list: (path) => volume.list(path ? `${folder}/${path}` : folder),
  size: (file) => volume.size(`${folder}/${file}`),
  read: (file, range) => volume.read(`${folder}/${file}`, range),
});

const screenOf = ({ name, kind }: Entry): number =>
  kind === 'folder' ? Number(/^screen[ _-]?(\d{1,2})$/i.exec(name)?.[1] ?? 0) : 0;

async function hasOwnShow(files: CardFiles): Promise<boolean> {
  return (await files.entriesOf('')).some(isPlayed) || (await cameraFiles(files)).length > 0;
}

/** The folders of a card for several screens, by their numbers, in order. Any other card has none. */
export async function findScreens(volume: Volume, folder: string): Promise<Map<number, string>> {
  const files = new CardFiles(folder ? inside(volume, folder) : volume);
  const screens = (await files.entriesOf('')).filter(screenOf).sort((a, b) => screenOf(a) - screenOf(b));
  if (!screens.length || (await hasOwnShow(files))) return new Map();
  return new Map(screens.map((entry) => [screenOf(entry), folder ? `${folder}/${entry.name}` : entry.name]));
}

async function search(volume: Volume, depth: number): Promise<string[] | undefined> {
  const files = new CardFiles(volume);
  const entries = await files.entriesOf('');
  if (entries.some(screenOf) || (await hasOwnShow(files))) return [];
  const [only, ...others] = entries.filter(({ kind }) => kind === 'folder');
  if (!only || others.length || depth === DEEPEST) return undefined;
  const below = await search(inside(volume, only.name), depth + 1);
  return below && [only.name, ...below];
}

/** Where on a stick its card is. That is the top, unless someone has copied a folder in place of what is in it. */
export async function findCardFolder(volume: Volume): Promise<string> {
  return (await search(volume, 0))?.join('/') ?? '';
}

/** Names the files that lie outside the `folder` that is the card. */
export async function findLeftOutside(volume: Volume, folder: string): Promise<Problem[]> {
  const [files, parts, problems] = [new CardFiles(volume), folder ? folder.split('/') : [], [] as Problem[]];
  const outside = note('unused-file', `this file is not used, as the card is the folder ${quote(folder)}.`);
  for (const depth of parts.keys()) {
    const entries = await files.peek(parts.slice(0, depth).join('/'));
    const left = entries.filter(({ name, kind }) => kind !== 'folder' && !isLeftOnPurpose(name));
    for (const { name } of left.slice(0, MOST_NAMED)) {
      const fix = explainOtherKind(name);
      const place = wholeFile('../'.repeat(parts.length - depth) + nameIn(name));
      problems.push(problemAt(place, fix ? warning('unsupported', fix) : outside));
    }
  }
  return problems;
}
