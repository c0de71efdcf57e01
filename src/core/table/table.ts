import type { Look } from '../card/look';
import type { Size } from '../media';
import { traitsOf, type MediaKind } from '../media-kinds';
import type { Playlist, PlaylistShow } from '../playlist/playlist';
import type { Place } from '../problem';
import type { Contents } from '../show/contents';
import type { PortSetup } from '../show/port-setup';
import type { Content, Effect, Ports, TEXT_INPUTS } from '../show/program';
import type { Region } from '../stage/regions';
import type { Control, ControlName } from '../stage/visitor-controls';
import type { Languages } from './languages';

/** What an event heading waits for. Text is folded to ignore case. */
export type Trigger =
  | ({ on: 'touch' } & Region)
  | { on: 'button'; button: number }
  | { on: 'timeout' | 'mstimeout' | 'idle' | 'at'; ms: number }
  | { on: 'videoend' | 'audioend' }
  | { on: (typeof TEXT_INPUTS)[number]; text: string };

export interface Heading {
  trigger: Trigger;
  text: string;
  place: Place;
}

/** What a cell's commands do. The table itself carries out a `control`. */
export type CellEffect = Effect | { type: 'control'; control: Control };

/** `random(a;b;c)`. Cells that name the same states share one. */
export interface RandomPick {
  among: State[];
}

/** A cell under an event. */
export interface EventCell {
  heading: Heading;
  text: string;
  place: Place;
  effects: CellEffect[];
  then: State | RandomPick | 'stay' | 'stop' | 'restart' | 'back' | 'pause';
}

export interface State {
  name: string;
  place: Place;
  /** Each parallel table plays on a layer of its own. Only the first may show pictures. */
  layer: number;
  /** By its name. In a `nothing` state, whatever is on the screen carries on. */
  kind: MediaKind | 'playlist' | 'registry' | 'nothing';
  /** Null if there is nothing to start, or its file is missing. A playlist has its first file here. */
  content: Content | null;
  /** A folder and a whole PDF are playlists too. */
  playlist?: PlaylistShow;
  look: Look;
  entry: CellEffect[];
  /** From left to right. Those that can never fire are left out. */
  cells: EventCell[];
}

/** A state table, with those that run parallel to it. */
export interface Table extends Contents {
  kind: 'table';
  /** The first state of each. */
  starts: State[];
  states: State[];
  headings: Heading[];
  look: Look;
  grid: Size;
  isFlipped: boolean;
  cursor: string | null;
  ports: Ports;
  /** For the ports that a page listens to. */
  portSetup: PortSetup;
  section: string;
  /** Its overlays and music, as lines of a playlist. */
  opening: Playlist;
  musicLook: Look;
  languages: Languages;
  visitorControls: ControlName[];
  /** Carried out at every start. */
  erasures: Effect[];
}

/** The states that a cell names. */
export const statesOf = ({ then }: Pick<EventCell, 'then'>): State[] =>
  typeof then === 'string' ? [] : 'among' in then ? then.among : [then];

export const targetsOf = ({ cells }: State): State[] => cells.flatMap(statesOf);

/** A playlist in a state begins with the table's settings. */
export const showOf = ({ look }: State, playlist: PlaylistShow): PlaylistShow => ({
  ...playlist,
  look: { ...look, canvas: playlist.look.canvas ?? look.canvas },
});

/** The cell of `state` that fires when the file of `source` ends. */
export function endCellOf(state: State, source: State = state): EventCell | undefined {
  const events = source.playlist ? ['videoend', 'audioend'] : [traitsOf(source)?.endEvent];
  return state.cells.find(({ heading }) => events.includes(heading.trigger.on));
}

/** The states that can be reached from these, nearest first. */
export function reachableFrom(starts: State[]): Set<State> {
  const reached = new Set(starts);
  for (const state of reached) for (const target of targetsOf(state)) reached.add(target);
  return reached;
}
