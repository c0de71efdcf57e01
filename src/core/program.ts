import type { Look, Screen } from './card/look';
import type { Problem } from './problem';

export type Content = { file: string } | { registrySection: string | null };

/** One showing of one thing. A forecast cue keeps its `id` when its turn comes. */
export interface Cue {
  id: number;
  content: Content;
  look: Look;
  /** Starts the moment that the cue before it is over, so the stage may join the two. */
  follows: boolean;
  /** False for the later rounds of a file that loops by itself. */
  announce: boolean;
}

export type OutsideInput =
  | { type: 'button'; button: number }
  | { type: 'touch'; x: number; y: number }
  | { type: 'keyboard' | 'usbstring' | 'serial' | 'udp' | 'remote'; text: string };

export type Input =
  | { type: 'start' }
  | { type: 'timer' }
  /** `shown`: a still is fully up, its transition over. `ended`: a video or sound ran out. */
  | { type: 'shown' | 'ended' | 'failed'; cue: number }
  | OutsideInput;

export type Effect =
  | { type: 'play'; cue: Cue; forecast: Cue[] }
  /** Replaces any timer that is running. */
  | { type: 'timer'; ms: number }
  | { type: 'lights'; on: readonly number[]; off: readonly number[] }
  | { type: 'screen'; change: Partial<Screen> }
  | { type: 'print' | 'debug'; text: string }
  | { type: 'problem'; problem: Problem };

/** Makes every decision about a card: one input in, effects out, no side effect. */
export interface Program {
  handle(input: Input): Effect[];
}
