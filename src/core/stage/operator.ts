import * as z from 'zod/mini';
import type { Point, Rotation, Size } from '../media';

export type Rows = [name: string, value: string][];

export interface ScreenChoice {
  /** As `display.screen` takes it. */
  name: string;
  about: string;
  isInUse: boolean;
}

export interface SoundChoice {
  label: string;
  /** As `sound.output` takes it. */
  value: string;
  isInUse: boolean;
}

/** A player's group. It has no `name` until one is set. */
export interface GroupView {
  name: string;
  role: string;
  firstScreen: number;
  reachesLan: boolean;
  /** The other groups that it has heard of, to choose from. */
  heard: string[];
  status: Rows;
  members: Rows;
}

export interface ClockView {
  time: string;
  offsetMs: number;
  /** The one in use. */
  timeZone: string;
  /** As `clock.timeZone` has it. It acts from the next start. */
  chosenZone: string;
}

/** What a screen shows so that it can be told from the others, and lined up with them. */
export interface Pattern {
  title: string;
  lines: string[];
}

/** All that the operator screen shows. */
export interface OperatorView {
  access: 'open' | 'needs-pin' | 'read-only';
  /** What came of the last action. */
  remark: string;
  status: Rows;
  problems: Rows;
  counters: Rows;
  devices: Rows;
  /** What the buttons and ports have lately sent, newest first. */
  presses: string[];
  clock: ClockView;
  volume: number;
  soundOutputs: SoundChoice[];
  rotation: Rotation;
  screens: ScreenChoice[];
  group: GroupView;
  /** Null while `drives.keep` is off. It is not in use with `play CARD`, or in safe mode. The names are of sticks to offer. */
  keeping: { isInUse: boolean; toKeep: string | null; toRestore: string | null } | null;
}

export const operatorAction = z.discriminatedUnion('do', [
  /** `stay`: someone is still at it. */
  z.object({ do: z.literal(['open', 'close', 'stay', 'keep', 'restore', 'test-tone', 'identify', 'exit']) }),
  z.object({ do: z.literal(['restart', 'test-lamps', 'save-report']) }),
  /** Pressed while the Devices page is open. It may stand for a button. */
  z.object({ do: z.literal('key'), key: z.string(), code: z.string() }),
  z.object({ do: z.literal('unlock'), pin: z.string() }),
  z.object({
    do: z.literal('set'),
    key: z.literal([
      'sound.volume',
      'sound.output',
      'display.rotate',
      'display.screen',
      'drives.keep',
      'sync.group',
      'sync.role',
      'sync.firstScreen',
      'network.lan',
      'clock.offsetMs',
      'clock.timeZone',
    ]),
    value: z.union([z.string(), z.number(), z.boolean()]),
  }),
]);

export type OperatorAction = z.infer<typeof operatorAction>;

/** A strip across the foot of the screen. `progress` runs from 0 to 1. */
export interface Banner {
  text: string;
  progress?: number;
}

export const OPERATOR_CHORD = 'Ctrl+Alt+Shift+O';
export const LONGEST_PIN = 12;

/** Of the screen's shorter side. */
const CORNER_SHARE = 0.15;
const GESTURE_MS = 8000;
const CLOCKWISE = ['top left', 'top right', 'bottom right', 'bottom left'];
export const GESTURE_STEPS = CLOCKWISE.length;

function cornerOf({ x, y }: Point, { width, height }: Size): string {
  const reach = Math.min(width, height) * CORNER_SHARE;
  const end = (at: number, length: number, near: string, far: string): string =>
    at < reach ? near : at > length - reach ? far : 'middle';
  return `${end(y, height, 'top', 'bottom')} ${end(x, width, 'left', 'right')}`;
}

/** Knows a press in each corner, clockwise from the top left, with no other press between. */
export class CornerGesture {
  private presses: { corner: string; atMs: number }[] = [];

  /** Gives how many steps of it have been made, this press included. With `GESTURE_STEPS`, it is complete. */
  press(point: Point, screen: Size, atMs: number): number {
    const presses = (this.presses = [...this.presses, { corner: cornerOf(point, screen), atMs }]
      .filter((press) => atMs - press.atMs <= GESTURE_MS)
      .slice(-GESTURE_STEPS));
    const steps = CLOCKWISE.indexOf(presses.at(-1)?.corner ?? '') + 1;
    const isInOrder = CLOCKWISE.slice(0, steps).every(
      (corner, step) => presses.at(step - steps)?.corner === corner,
    );
    return isInOrder ? steps : 0;
  }
}
