import type { Look } from '../card/look';
import type { Size } from '../media';
import { traitsOf, type MediaKind } from '../media-kinds';
import type { Place } from '../problem';
import type { Contents } from '../show/contents';
import type { Content, Effect, Ports, TEXT_INPUTS } from '../show/program';
import type { Region } from '../stage/regions';

/** What an event heading waits for. Text is folded to ignore case. */
export type Trigger =
  | ({ on: 'touch' } & Region)
  | { on: 'button'; button: number }
  | { on: 'timeout' | 'mstimeout'; ms: number }
  | { on: 'videoend' | 'audioend' }
  | { on: (typeof TEXT_INPUTS)[number]; text: string };

export interface Heading {
  trigger: Trigger;
  text: string;
  place: Place;
}

/** A cell under an event. */
export interface EventCell {
  heading: Heading;
  text: string;
  place: Place;
  effects: Effect[];
  then: State | 'stay' | 'stop' | 'restart';
}

export interface State {
  name: string;
  place: Place;
  /** Each parallel table plays on a layer of its own. Only the first may show pictures. */
  layer: number;
  /** By its name. In a `nothing` state, whatever is on the screen carries on. */
  kind: MediaKind | 'registry' | 'nothing';
  /** Null if there is nothing to start, or its file is missing. */
  content: Content | null;
  look: Look;
  entry: Effect[];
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
  /** Carried out at every start. */
  erasures: Effect[];
}

export const targetsOf = ({ cells }: State): State[] =>
  cells.flatMap(({ then }) => (typeof then === 'string' ? [] : then));

/** The cell of `state` that fires when the file of `source` ends. */
export function endCellOf(state: State, source: State = state): EventCell | undefined {
  return state.cells.find(({ heading }) => heading.trigger.on === traitsOf(source)?.endEvent);
}

/** The states that can be reached from these, nearest first. */
export function reachableFrom(starts: State[]): Set<State> {
  const reached = new Set(starts);
  for (const state of reached) for (const target of targetsOf(state)) reached.add(target);
  return reached;
}
