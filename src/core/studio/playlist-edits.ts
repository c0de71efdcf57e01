import type { Area, Size } from '../media';
import type { PlaylistFile, PlaylistLine } from './editable';
import { plainly } from './starters';
import { refuse, type Step } from './steps';

export const ZONE_TYPES = { VideoOrImages: 'Pictures and video', Text: 'Text', Clock: 'Clock' };
export type ZoneType = keyof typeof ZONE_TYPES;

const ZONE_AREA = /(-?\d+)([\s,]+)(-?\d+)([\s,]+)(\d+)([\s,]+)(\d+)/;

const insert = (line: number, texts: string[]): Step[] =>
  texts.map((text, at) => ({ do: 'insert', line: line + at, cells: [text] }));

export const setLine = ({ line }: { line: number }, text: string): Step[] => [
  { do: 'set', line, column: 1, text },
];

/** The same line in a later version of its playlist. */
export function findAgain({ lines }: PlaylistFile, old: PlaylistLine): PlaylistLine | undefined {
  const distance = ({ line, text }: PlaylistLine): number =>
    Math.abs(line - old.line) + (text === old.text ? 0 : 0.5);
  const namesakes = lines.filter(({ name }) => name === old.name);
  return (
    namesakes.sort((a, b) => distance(a) - distance(b))[0] ?? lines.find(({ line }) => line === old.line)
  );
}

/** After that line, or else at the end. */
export const addFiles = ({ end }: PlaylistFile, files: string[], after?: PlaylistLine): Step[] =>
  insert(after ? after.line + 1 : end, files.map(plainly));

/** A zone goes with its lines. */
export function removeLine({ lines }: PlaylistFile, gone: PlaylistLine): Step[] {
  const next =
    gone.kind === 'zone'
      ? (lines.find(({ kind, line }) => kind === 'zone' && line > gone.line)?.line ?? Infinity)
      : gone.line + 1;
  return lines
    .filter(({ line }) => line >= gone.line && line < next)
    .toReversed()
    .map(({ line }) => ({ do: 'remove', line }));
}

/** It takes the place of the `other`, which moves towards where it came from. */
export const moveLine = ({ line }: PlaylistLine, other: PlaylistLine): Step[] => [
  { do: 'move', line, to: other.line },
];

/** The lines before the first that plays. What they set holds for all. */
function openingOf({ lines }: PlaylistFile): PlaylistLine[] {
  const first = lines.findIndex(({ kind }) => kind !== 'other');
  return first < 0 ? lines : lines.slice(0, first);
}

const IN_SETTINGS = 'rem slideinterval transition imagemode shuffle music logo clock ticker videomode'.split(
  ' ',
);

/** Without the opening's comments, and its lines that have a field of their own. */
export function listedLines(playlist: PlaylistFile): PlaylistLine[] {
  const { length } = openingOf(playlist);
  return playlist.lines.filter(({ name }, at) => at >= length || !IN_SETTINGS.includes(name));
}

/** What follows that command, or null if there is none. */
export const settingOf = (playlist: PlaylistFile, word: string): string | null =>
  openingOf(playlist)
    .findLast(({ name }) => name === word)
    ?.text.slice(word.length)
    .trim() ?? null;

export function setSetting(playlist: PlaylistFile, word: string, value: string | null): Step[] {
  const opening = openingOf(playlist);
  const old = opening.filter(({ name }) => name === word).toReversed();
  if (value === null) return old.map(({ line }) => ({ do: 'remove', line }));
  if (old[0]) return setLine(old[0], `${old[0].text.slice(0, word.length)} ${value}`.trim());
  return insert((opening.at(-1)?.line ?? 0) + 1, [`${word} ${value}`.trim()]);
}

export const zonesOf = ({ lines }: PlaylistFile): (PlaylistLine & { area: Area })[] =>
  lines.flatMap(({ area, ...line }) => (area?.width ? { ...line, area } : []));

/** Without a video mode, the canvas would change its size as the zones move. These steps come last. */
function pinCanvas(playlist: PlaylistFile, { width, height }: Size): Step[] {
  const old = playlist.lines.findLast(({ name, kind }) => kind === 'other' && name === 'videomode');
  const mode = `${width}x${height}x60p`;
  if (old) return playlist.canvas === 'screen' ? setLine(old, `videomode ${mode}`) : [];
  return setSetting(playlist, 'videomode', mode);
}

export function addZone(
  playlist: PlaylistFile,
  type: ZoneType,
  { x, y, width, height }: Area,
  canvas: Size,
): Step[] {
  if (!playlist.isTop) refuse('only a playlist that no other calls has zones');
  const head = `DefineZone ${type} ${[x, y, width, height].join()}`;
  const lines = type === 'Text' ? [`${head} 1,3,5`, 'String Welcome'] : [head];
  return [...insert(playlist.end, lines), ...pinCanvas(playlist, canvas)];
}

export function moveZone(
  playlist: PlaylistFile,
  zone: PlaylistLine,
  { x, y, width, height }: Area,
  canvas: Size,
): Step[] {
  const numbers = [x, y, width, height].map(Math.round);
  const text = zone.text.replace(ZONE_AREA, (_, ...parts: string[]) =>
    numbers.map((number, at) => `${number}${at < 3 ? (parts[2 * at + 1] ?? '') : ''}`).join(''),
  );
  return [...setLine(zone, text), ...pinCanvas(playlist, canvas)];
}

export const addString = (after: PlaylistLine, text: string): Step[] =>
  insert(after.line + 1, [`String ${text}`]);
