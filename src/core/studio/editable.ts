import { canvasOf } from '../card/look';
import { foldName, kindByName } from '../card/names';
import { unquoted } from '../card/pasted-path';
import type { Canvas } from '../card/video-mode';
import type { Period } from '../hours/period';
import { showsIn, type Card } from '../load/card';
import type { Area } from '../media';
import type { Action, PlaylistShow } from '../playlist/playlist';
import { parseHours } from '../schedule/parse-hours';
import { isStartTime } from '../schedule/time';
import { isButtonName, labelIn } from './button-picture';
import { splitTerms } from './line-terms';
import { showsOf } from './views';

// A card's files as plain data, for the page to work out changes on.

export const SCHEDULE = 'autoschedule.txt';

/** A control file as it was when the card was loaded. */
export type ControlSource = { file: string; stamp: string } & (
  | { lines: string[] }
  | { rows: { line: number; cells: [column: number, text: string][] }[]; isWorkbook: boolean }
);

export interface PlaylistLine {
  line: number;
  text: string;
  kind: 'media' | 'zone' | 'other';
  /** Of media, as it is written. Otherwise the first word, in small letters. */
  name: string;
  /** The first that it plays. */
  file?: string | undefined;
  area?: Area | undefined;
}

export interface PlaylistFile {
  file: string;
  stamp: string;
  /** The show that it is, or is called by. Null for a state of a table. */
  show: string | null;
  /** Only a playlist that no other calls has zones. */
  isTop: boolean;
  canvas: Canvas;
  /** Without the empty ones. */
  lines: PlaylistLine[];
  /** Where one more line goes. */
  end: number;
}

export interface HoursLine {
  line: number;
  text: string;
  period: Period | 'otherwise';
  /** Empty for the card's own show. */
  name: string;
}

export interface HoursFile {
  file: string;
  stamp: string;
  hasStartTimes: boolean;
  lines: HoursLine[];
  /** Of all lines that are not empty. */
  count: number;
  end: number;
}

export interface Editable {
  playlists: PlaylistFile[];
  hours: HoursFile | null;
  /** The pictures of buttons that the studio has drawn. */
  buttons: Partial<Record<string, { stamp: string; label: string }>>;
}

type TextSource = Extract<ControlSource, { lines: string[] }>;

const endOf = (lines: string[]): number => lines.findLastIndex((text) => text.trim()) + 2;

function lineOf(text: string, line: number, action: Action | undefined): PlaylistLine {
  const [{ name }, word] = [splitTerms(text), text.split(/\s/, 1).join().toLowerCase()];
  if (action?.do === 'zone') return { line, text, kind: 'zone', name: word, area: action.area };
  const isMissing = !action && word !== 'rem' && (kindByName(unquoted(name)) ?? /[/\\]$|\.bsp$/i.test(name));
  const file = action?.do === 'play' && 'file' in action.content ? action.content.file : undefined;
  return isMissing || action?.do === 'play' || action?.do === 'call'
    ? { line, text, kind: 'media', name, file }
    : { line, text, kind: 'other', name: word };
}

function playlistsOf(
  show: PlaylistShow,
  name: string | null,
  sources: TextSource[],
  usual: Canvas,
): PlaylistFile[] {
  const first = show.top[0]?.action;
  const canvas = canvasOf({ ...show.look, ...(first?.do === 'look' && first.change) }, usual);
  return [...show.called].flatMap(([file, played], depth) => {
    const source = sources.find((one) => one.file === file);
    if (!source) return [];
    const own = played.filter(({ place }) => place.file === file).toReversed();
    const actions = new Map(own.map(({ place, action }) => [place.line, action]));
    const all = source.lines.map((text) => text.trim());
    const read = all.includes('END') ? all.slice(0, all.indexOf('END')) : all;
    const lines = read.flatMap((text, at) => (text ? lineOf(text, at + 1, actions.get(at + 1)) : []));
    return { file, stamp: source.stamp, show: name, isTop: !depth, canvas, lines, end: endOf(read) };
  });
}

async function hoursOf({ files }: Card, { file, stamp, lines }: TextSource): Promise<HoursFile> {
  const texts = lines.map((text) => text.trim());
  const { pairs } = await parseHours(file, texts, files);
  return {
    ...{ file, stamp, end: endOf(texts), count: texts.filter(Boolean).length },
    hasStartTimes: texts.some((text) => isStartTime(text)),
    lines: pairs.flatMap(({ timing, name, place: { line } }) =>
      line && 'period' in timing ? { line, text: texts[line - 1] ?? '', period: timing.period, name } : [],
    ),
  };
}

export async function editableOf(
  card: Card,
  sources: ControlSource[],
  defaultCanvas: Canvas,
  stampOf: (bytes: Uint8Array) => string,
): Promise<Editable> {
  const texts = sources.filter((source) => 'lines' in source);
  const inStates = (card.show ? showsIn(card.show) : []).flatMap((show) =>
    show.kind === 'table' ? show.states.flatMap(({ playlist }) => playlist ?? []) : [],
  );
  const playlists = [
    ...[...showsOf(card)].flatMap(([name, show]) =>
      show.kind === 'playlist' ? playlistsOf(show, name, texts, defaultCanvas) : [],
    ),
    ...inStates.flatMap((show) => playlistsOf(show, null, texts, defaultCanvas)),
  ];
  const buttons: Editable['buttons'] = {};
  for (const file of [...(card.show?.uses.keys() ?? [])].filter(isButtonName)) {
    const bytes = await card.files.bytes(file, 65_536, 'a button');
    const label = bytes instanceof Uint8Array ? labelIn(bytes) : undefined;
    if (bytes instanceof Uint8Array && label !== undefined) buttons[file] = { label, stamp: stampOf(bytes) };
  }
  const schedule = texts.find(({ file }) => foldName(file) === SCHEDULE);
  return {
    playlists: playlists.filter(({ file }, at) => playlists.findIndex((one) => one.file === file) === at),
    hours: schedule ? await hoursOf(card, schedule) : null,
    buttons,
  };
}
