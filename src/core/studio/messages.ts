import * as z from 'zod/mini';
import type { Canvas } from '../card/video-mode';
import type { PlayerEvent } from '../events';
import type { Rotation, Size } from '../media';
import type { Place, Problem } from '../problem';
import type { ScriptState } from '../script/runtime/link';
import type { Shape } from '../stage/regions';
import type { ShowView } from './views';

// All that passes between the studio's page and its server.

export const STUDIO_ROUTE = 'studio';
export const MOST_LOGGED = 300;

/** A control file as it was when the card was loaded. */
export type ControlSource = { file: string; stamp: string } & (
  | { lines: string[] }
  | { rows: { line: number; cells: [column: number, text: string][] }[]; isWorkbook: boolean }
);

export interface CardView {
  name: string;
  /** Rises whenever a picture or video has changed. */
  mediaVersion: number;
  /** Of a card for several screens. All else here is about the one that is open. */
  screens: { number: number; isOpen: boolean }[];
  /** Of the card in the preview, its own first. */
  shows: ShowView[];
  /** These two are of the card on the disk. */
  problems: Problem[];
  sources: ControlSource[];
  isChecking: boolean;
  /** The card on the disk is broken, so the preview has the last good one. */
  isStale: boolean;
  /** The file that Undo would change. */
  undoes: string | null;
}

/** How the preview stands just now. */
export interface Live {
  /** The file of the show that plays. */
  show: string | null;
  places: Place[];
  /** The regions that answer. */
  outline: { canvas: Canvas; grid: Size; shapes: Shape[] } | null;
  lights: readonly number[];
  counters: [section: string, key: string, value: string][];
  /** Those that only playing has shown. */
  problems: Problem[];
  script: ScriptState['is'] | null;
  /** On the local clock's face. */
  minute: number;
  isClockSet: boolean;
  /** A show of a schedule has been started by hand. */
  isOffSchedule: boolean;
  rotation: Rotation;
}

/** `say`: what the debugger answers. */
export type Logged = { id: number; time: string } & (PlayerEvent | { type: 'say'; text: string });

export type ToStudio =
  | { type: 'card'; card: CardView }
  | { type: 'live'; live: Live }
  | { type: 'log'; lines: Logged[] }
  /** To `save`, `undo` and `start-from-folder`. */
  | { type: 'answer'; refusal: string | null };

const line = z.string().check(z.regex(/^[^\r\n]*$/));
const count = (most: number): z.ZodMiniInt => z.int().check(z.gte(1), z.lte(most));
const place = z.object({ file: z.string(), line: z.nullable(z.number()) });

const previewAction = z.discriminatedUnion('do', [
  z.object({ do: z.literal(['restart', 'release', 'clear-counters', 'interrupt']) }),
  /** `hold` stays in that state, whatever happens, until `release`. */
  z.object({ do: z.literal(['jump', 'hold']), show: z.string(), place }),
  z.object({ do: z.literal('rotate'), rotation: z.literal([0, 90, 180, 270]) }),
  z.object({ do: z.literal('sound'), isOn: z.boolean() }),
  z.object({ do: z.literal('set-clock'), minute: z.nullable(count(4e9)) }),
  z.object({ do: z.literal('button'), button: z.int(), isDown: z.boolean() }),
  z.object({ do: z.literal(['serial', 'udp', 'osc', 'bar-code', 'remote', 'command']), text: line }),
]);

const cardAction = z.discriminatedUnion('do', [
  z.object({
    do: z.literal('save'),
    file: z.string(),
    /** Of the file as it was when the drawing began. */
    stamp: z.string(),
    cells: z.array(z.object({ line: count(1e7), column: count(10_000), text: line })),
  }),
  z.object({ do: z.literal('undo') }),
  z.object({ do: z.literal('start-from-folder'), kind: z.literal(['playlist', 'table']) }),
]);

const fromStudio = z.union([z.object({ preview: previewAction }), z.object({ card: cardAction })]);

export type PreviewAction = z.infer<typeof previewAction>;
export type CardAction = z.infer<typeof cardAction>;
export type FromStudio = z.infer<typeof fromStudio>;

export const parseFromStudio = (json: unknown): FromStudio | undefined => fromStudio.safeParse(json).data;

/** A file's name as a media id, which the server answers with a small picture of it. */
export function thumbnailId(file: string): string {
  return `thumb-${Array.from(new TextEncoder().encode(file), (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

/** A browser has only six connections to a host, and each film that plays holds one. So each other screen has its own host. */
export const hostOfScreen = (screen: number): string => `screen${screen}.localhost`;
