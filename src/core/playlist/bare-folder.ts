import { leavesCard } from '../card/card-files';
import { mediaIn } from '../card/folder-media';
import { extensionOf, foldName, isIndexPage, kindByName } from '../card/names';
import { isSoundOnly } from '../media-kinds';
import { note, problemAt, wholeFile, type Place } from '../problem';
import type { Loading } from '../show/contents';
import { sortOutStreams } from '../stream/card-addresses';
import { cameraFiles } from './camera-files';
import { pagesOf, playing, type Line } from './playlist';

const isSound = (file: string): boolean => isSoundOnly({ kind: kindByName(file) });
const isStill = (file: string): boolean => kindByName(file) === 'still';

/** The media in the top folder, and the lists of files there that are not streams. */
export async function topFiles({ files, problems }: Loading): Promise<{ media: string[]; lists: string[] }> {
  const entries = (await files.entriesOf('')).filter(
    ({ name, kind }) => kind !== 'folder' && foldName(name) !== 'cursor.bmp',
  );
  const named = entries.filter(({ name }) => kindByName(name));
  for (const { name, kind } of named)
    if (kind === 'outside') problems.push(problemAt(wholeFile(name), leavesCard(name)));
  const names = named.flatMap(({ name, kind }) => (kind === 'outside' ? [] : name));
  const { notHls, parts } = await sortOutStreams(names, files);
  return {
    media: names.filter((name) => !parts.has(name) && !notHls.includes(name)),
    lists: [...entries.flatMap(({ name }) => (extensionOf(name) === 'm3u' ? name : [])), ...notHls],
  };
}

/** A line for each file, and for each page of a PDF. A sound before any picture has something to be seen with. */
export async function linesFor(named: [file: string, place: Place][], { media }: Loading): Promise<Line[]> {
  const otherwise = named.map(([file]) => file).find(isStill);
  const lines: Line[] = [];
  for (const [whole, place] of named)
    for (const file of await pagesOf(whole, media))
      lines.push(playing(file, place, isSound(file) ? { backdrop: { coverOf: file, otherwise } } : {}));
  return lines;
}

/** With the sounds in a subfolder `music` behind it, unless it `hasMusic` already. */
export async function bareLines(top: string[], loading: Loading, hasMusic = false): Promise<Line[]> {
  const { files, problems } = loading;
  const index = top.find(isIndexPage);
  const played = index ? [index] : top.length ? top : await cameraFiles(files);
  const lines = await linesFor(
    played.map((file) => [file, wholeFile(file)]),
    loading,
  );
  const folder = hasMusic || !lines.length ? undefined : await files.folder('music');
  const music = folder ? (await mediaIn(folder.path, files)).filter(isSound) : [];
  const [sound] = played.filter(isSound);
  if (sound && !music.length && !hasMusic && played.some(isStill)) {
    const message =
      'this sound plays in its turn, and the pictures wait for it. To have music behind the pictures, put it in a folder named music.';
    problems.push(problemAt(wholeFile(sound), note('sound-among-pictures', message)));
  }
  if (!folder || !music.length) return lines;
  return [{ action: { do: 'music', files: music }, place: wholeFile(folder.path), text: 'music' }, ...lines];
}
