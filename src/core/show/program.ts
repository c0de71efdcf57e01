import type { Look, ScreenSettings } from '../card/look';
import type { Point } from '../media';
import type { Place, Problem } from '../problem';
import type { ActiveRegions, DirectMessage, PageReport, TouchLayout, VisitorReport } from '../stage/messages';
import type { Drawing } from './drawings';
import type { Sequel } from './failure-policy';
import type { Mark } from './marks';

export type Content =
  | { file: string }
  /** `isChart`: it is for visitors to see. */
  | { registrySection: string | null; isChart?: true }
  /** Nothing but the background colour. */
  | { isPlain: true }
  /** What is seen while a sound plays: its cover, or else that still, or else its name. */
  | { coverOf: string; otherwise: string | undefined };

/** A thing to show, and how. */
export interface Choice {
  content: Content;
  look: Look;
}

/** One showing of one thing. A forecast cue keeps its `id` when its turn comes. */
export interface Cue extends Choice {
  id: number;
  /** Starts the moment that the cue before it is over, so the stage may join the two. */
  follows: boolean;
  /** False for the later rounds of a file that loops by itself. */
  announce: boolean;
  fromMs?: number;
  /** When its beginning falls, on the group's clock. */
  zeroAt?: number | undefined;
}

export const FORECAST_CUES = 8;

export const TEXT_INPUTS = ['keyboard', 'usbstring', 'serial', 'udp', 'remote', 'page', 'osc'] as const;
/** The `keyboard` text of the Enter key. */
export const ENTER = '\r';

export const REMOTE_KEYS = [
  ...['NORTH', 'SOUTH', 'WEST', 'EAST', 'SEL', 'EXIT', 'PWR', 'MENU', 'SEARCH', 'PLAY'],
  ...['PAUSE', 'FF', 'RW', 'ADD', 'SHUFFLE', 'REPEAT', 'VOLUP', 'VOLDWN', 'BRIGHT'],
] as const;
export type RemoteKey = (typeof REMOTE_KEYS)[number];

export type OutsideInput =
  /** `isHeld`: its release will be told too. */
  | { type: 'button'; button: number; isHeld?: boolean }
  /** On the touch grid. One from the stage names the regions that it was aimed at. */
  | ({ type: 'touch'; scene?: number } & Point)
  | { type: (typeof TEXT_INPUTS)[number]; text: string };

/** With what only scripts listen for. `name` is Chromium's, for a key that types nothing. */
export type DeviceInput = OutsideInput | { type: 'release'; button: number } | { type: 'key'; name: string };

/** All that reaches a run, but for the stage's reports on items. */
export type RunInput = DeviceInput | VisitorReport | PageReport;

/** `started` and `ended` are for a video or sound. `shown`: a still is fully up, its transition over. */
export interface CueReport {
  type: 'started' | 'shown' | 'ended' | 'failed';
  cue: number;
  /** With `started`: it has sound that is not turned off. */
  isHeard?: boolean;
  /** With `started`, of a video. */
  film?: { durationMs: number; hasSubtitles: boolean } | undefined;
  /** With `ended`. */
  durationMs?: number | undefined;
  /** With `shown`: how long one round of its movement takes. */
  runMs?: number | undefined;
}

export type Input =
  /** `from`: the states, or the line, to start at in place of the first. */
  | { type: 'start'; from?: Place[] }
  | { type: 'timer'; name: string }
  | CueReport
  /** How far the clip `of` that cue has got. */
  | { type: 'position'; of: number; ms: number; isJump?: boolean }
  /** Goes where another player is. With no `more`, the mark is from another card. */
  | { type: 'go'; mark: Mark }
  | VisitorReport
  | OutsideInput;

/** How a show wants the ports that it uses. Null for one that it does not. */
export interface Ports {
  serial: { speed: number; mode: string } | null;
  /** A show that only sends has no `receiverPort`, and leaves that port to others. */
  udp: { receiverPort: number | null; destinationPort: number; destinationAddress: string } | null;
}

/** With `bytes`, the text is only for the log. */
export type Message =
  | { via: keyof Ports; text: string; bytes?: Uint8Array | undefined }
  | { via: 'tcp'; text: string; bytes: Uint8Array; host: string; port: number };

export type Effect =
  /** `sequel` says how each cue leads to the one after it. */
  | { type: 'play'; layer: number; cue: Cue; forecast: Cue[]; sequel: Sequel }
  /** Stops a layer. Its picture stays. */
  | { type: 'halt'; layer: number }
  /** The file that is named there is not on the card. */
  | { type: 'lacking'; place: Place }
  /** What an input may call for next, likeliest first. */
  | { type: 'preload'; choices: Choice[] }
  /** Pictures are named by file. */
  | ({ type: 'layout'; look: Look } & Omit<TouchLayout, 'canvas'>)
  /** With null, it is taken away. */
  | { type: 'draw'; id: number; drawing: Drawing | null; look: Look; place: Place }
  | DirectMessage
  | ({ type: 'regions' } & ActiveRegions)
  /** Replaces any running timer of that name. */
  | { type: 'timer'; name: string; ms: number }
  | { type: 'cancel'; name: string }
  | { type: 'lights'; on: readonly number[]; off: readonly number[] }
  | { type: 'screen'; change: Partial<ScreenSettings> }
  | { type: 'count'; section: string; key: string }
  /** With no key, the whole section. */
  | { type: 'erase'; section: string; key?: string }
  | { type: 'export'; file: string; place: Place }
  | ({ type: 'ports' } & Ports)
  | ({ type: 'send' } & Message)
  /** Starts the whole card again. */
  | { type: 'restart' }
  | { type: 'print' | 'debug'; text: string }
  | { type: 'problem'; problem: Problem };

/** The effects that outlast a show. */
export type CardEffect = Extract<Effect, { type: 'lights' | 'restart' }>;
/** The effects that a show has on the stage. */
export type StageEffect = Extract<
  Effect,
  {
    type:
      | 'play'
      | 'halt'
      | 'lacking'
      | 'preload'
      | 'layout'
      | 'regions'
      | 'screen'
      | 'draw'
      | DirectMessage['type'];
  }
>;
export type PlayEffect = Extract<Effect, { type: 'play' }>;

/** Makes every decision about a show: one input in, effects out, no side effect. */
export interface Program {
  /** The states that it is in, or the line that it is on. */
  readonly places: Place[];
  /** The first is that of the whole show. There are none while it has played nothing. */
  readonly marks: Mark[];
  /** What the first mark counts: its states, or its lines that play. */
  readonly steps: Step[];
  handle(input: Input): Effect[];
}

export interface Step {
  name: string;
  choice: Choice | undefined;
}

/** What a program knows of the world, beside its inputs. */
export interface Surroundings {
  ignoresFlip: boolean;
  seed: number;
  now(): number;
  wallTime(): number;
  /** Whether another card says when it moves on. */
  isLed(): boolean;
}
