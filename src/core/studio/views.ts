import { canvasOf } from '../card/look';
import { kindByName } from '../card/names';
import type { Canvas } from '../card/video-mode';
import type { Card, Show } from '../load/card';
import type { Size } from '../media';
import { staysUp } from '../media-kinds';
import { Cursor, type CursorStep } from '../playlist/cursor';
import type { PlaylistShow } from '../playlist/playlist';
import type { Place } from '../problem';
import type { Preferences } from '../run/host/host';
import { OFF, type Slot } from '../schedule/schedule';
import type { Content } from '../show/program';
import { artworkCanvas } from '../table/load';
import { statesOf, type Heading, type State, type Table } from '../table/table';

// A card's shows as plain data, for the studio to draw.

export interface StateView {
  name: string;
  line: number;
  layer: number;
  kind: State['kind'];
  file: string | null;
  /** `to` is the line of a state. With none, `text` says what the cell does. */
  cells: { event: string; text: string; to: number | null }[];
}

export interface TableView {
  kind: 'table';
  file: string;
  states: StateView[];
  /** Their headings. */
  regions: string[];
  languages: string[];
  grid: Size;
  /** What the grid is stretched over, or will be once there is a region. */
  canvas: Canvas;
  /** Whether that is the shape of its first picture. */
  followsArtwork: boolean;
  isFlipped: boolean;
}

export interface StepView {
  place: Place;
  text: string;
  file: string | null;
  isCue: boolean;
  /** Null where that is not known, or has no end. */
  ms: number | null;
}

export type ShowView =
  | TableView
  | { kind: 'playlist'; file: string; steps: StepView[]; isCutShort: boolean }
  | { kind: 'schedule'; file: string; entries: Slot[] }
  | { kind: 'script'; file: string; files: string[] };

const MOST_STEPS = 2000;

/** By file: the card's own show, and those that its schedule names. */
export function showsOf({ plays, show }: Card): Map<string, Show> {
  if (plays === null || !show) return new Map();
  const entries = show.kind === 'schedule' ? show.entries.filter(({ file }) => file !== OFF) : [];
  return new Map<string, Show>([[plays, show], ...entries.map(({ file, show }) => [file, show] as const)]);
}

const fileOf = (content: Content | null | undefined): string | null =>
  content && 'file' in content ? content.file : null;

function eventName({ trigger, text }: Heading): string {
  if (trigger.on === 'touch') return 'touch';
  if (trigger.on === 'idle' || trigger.on === 'at') return `${trigger.on} ${trigger.ms / 1000} s`;
  if ('ms' in trigger) return `after ${trigger.ms / 1000} s`;
  return trigger.on === 'videoend' || trigger.on === 'audioend' ? 'at its end' : text.replace(':', ' ');
}

async function viewOfTable(file: string, table: Table, card: Card, wishes: Preferences): Promise<TableView> {
  const { grid, look } = table;
  const isFlipped = table.isFlipped && !wishes.ignoresFlip;
  const states = table.states.map(({ name, place, layer, kind, content, cells }) => ({
    ...{ name, layer, kind, line: place.line ?? 0, file: fileOf(content) },
    cells: cells.flatMap(({ heading, text, then }) =>
      (typeof then === 'string' ? [null] : statesOf({ then }).map((state) => state.place.line)).map((to) => ({
        event: eventName(heading),
        text,
        to,
      })),
    ),
  }));
  const regions = table.headings.flatMap(({ trigger, text }) => (trigger.on === 'touch' ? text : []));
  const canvas = canvasOf({ ...look, naturalCanvas: await artworkCanvas(table, card) }, wishes.defaultCanvas);
  const followsArtwork = !look.canvas && wishes.defaultCanvas === 'screen' && regions.length > 0;
  return {
    kind: 'table',
    file,
    states,
    regions,
    languages: table.languages.codes,
    grid,
    canvas,
    followsArtwork,
    isFlipped,
  };
}

function lengthOf(
  { line: { action }, cue }: CursorStep,
  lengths: ReadonlyMap<string, number>,
): number | null {
  if (action.do === 'pause') return action.ms;
  if (!cue) return action.do === 'waitForButton' || action.do === 'stop' ? null : 0;
  const file = fileOf(cue.content);
  return file === null || staysUp({ kind: kindByName(file) })
    ? cue.look.slideMs
    : (lengths.get(file) ?? null);
}

function viewOfPlaylist(file: string, show: PlaylistShow, lengths: ReadonlyMap<string, number>): ShowView {
  const steps = [show, ...show.zones].flatMap(({ top }) => stepsOf({ ...show, top }, lengths));
  // A zone's defaults are lines of the top playlist too.
  const seen = new Set<Place>();
  const own = steps.filter(
    ({ place, isCue }) => isCue || !show.zones.length || seen.size < seen.add(place).size,
  );
  return { kind: 'playlist', file, steps: own.slice(0, MOST_STEPS), isCutShort: own.length >= MOST_STEPS };
}

function stepsOf(show: PlaylistShow, lengths: ReadonlyMap<string, number>): StepView[] {
  const [cursor, steps] = [new Cursor(show), [] as StepView[]];
  for (let step = cursor.step(); step && steps.length < MOST_STEPS; step = cursor.step()) {
    const { place, text, action } = step.line;
    steps.push({
      place,
      text,
      file: fileOf(step.cue?.content),
      isCue: 'cue' in step,
      ms: lengthOf(step, lengths),
    });
    if (action.do === 'stop') break;
  }
  return steps;
}

/** `lengths` has those of the clips that are known, in milliseconds. */
export function viewsOf(
  card: Card,
  wishes: Preferences,
  lengths: ReadonlyMap<string, number>,
): Promise<ShowView[]> {
  return Promise.all(
    [...showsOf(card)].map(async ([file, show]): Promise<ShowView> => {
      if (show.kind === 'table') return viewOfTable(file, show, card, wishes);
      if (show.kind === 'playlist') return viewOfPlaylist(file, show, lengths);
      if (show.kind === 'script')
        return { kind: 'script', file, files: [...new Set([file, ...show.controls])] };
      return {
        kind: 'schedule',
        file,
        entries: show.entries.map((entry) => ({
          file: entry.file,
          place: entry.place,
          ...('when' in entry ? { when: entry.when } : { period: entry.period }),
        })),
      };
    }),
  );
}
