import * as z from 'zod/mini';
import type { Canvas } from '../card/video-mode';
import type { PlayerEvent } from '../events';
import type { Rotation, Size } from '../media';
import type { Place, Problem } from '../problem';
import type { ScriptState } from '../script/runtime/link';
import type { Shape } from '../stage/regions';
import type { ControlSource, Editable } from './editable';
import type { Step } from './steps';
import type { ShowView } from './views';

// All that passes between the studio's page and its server.

export const STUDIO_ROUTE = 'studio';
export const MOST_LOGGED = 300;
/** No larger file fits on a FAT32 stick. */
export const MOST_UPLOAD_BYTES = 2 ** 32 - 1;
export const TOO_LARGE = 'it is over the limit of 4 GB. Copy it into the folder by hand';

export interface CardView extends Editable {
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
  /** What the last change did, and what the last undone one did. */
  undoes: string | null;
  redoes: string | null;
}

export interface MediaFile {
  file: string;
  bytes: number;
  /** These two are null where it has none, and until it has been looked at. */
  ms: number | null;
  size: Size | null;
  /** Why it will not play. */
  fault: string | null;
  /** Null if that cannot be known. */
  isUsed: boolean | null;
}

export interface StickView {
  id: string;
  name: string;
  freeBytes: number;
}

/** With a `refusal`, nothing was done. */
export interface Answer {
  refusal?: string;
  said?: string;
  sticks?: StickView[];
  /** That players need, to take what was published. */
  publicKey?: string;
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
  | { type: 'media'; media: MediaFile[] }
  /** Of writing to a stick, or publishing. `share` is from 0 to 1. */
  | { type: 'progress'; progress: { doing: string; share: number } }
  /** To the `card` or `out` action with that `id`. */
  | { type: 'answer'; id: number; answer: Answer };

const line = z.string().check(z.regex(/^[^\r\n]*$/));
const count = (most: number): z.ZodMiniInt => z.int().check(z.gte(1), z.lte(most));
const place = z.object({ file: z.string(), line: z.nullable(z.number()) });

const previewAction = z.discriminatedUnion('do', [
  z.object({ do: z.literal(['restart', 'release', 'clear-counters', 'interrupt']) }),
  /** After `hold`, a table leaves its state only for a `jump`, until `release`. */
  z.object({ do: z.literal(['jump', 'hold']), show: z.string(), place }),
  z.object({ do: z.literal('rotate'), rotation: z.literal([0, 90, 180, 270]) }),
  z.object({ do: z.literal('sound'), isOn: z.boolean() }),
  z.object({ do: z.literal('set-clock'), minute: z.nullable(count(4e9)) }),
  z.object({ do: z.literal('button'), button: z.int(), isDown: z.boolean() }),
  z.object({ do: z.literal(['serial', 'udp', 'osc', 'bar-code', 'remote', 'command']), text: line }),
]);

const [row, column] = [count(1e7), count(10_000)];
const step: z.ZodMiniType<Step> = z.discriminatedUnion('do', [
  z.object({ do: z.literal('set'), line: row, column, text: line }),
  z.object({ do: z.literal('insert'), line: row, cells: z.array(line) }),
  z.object({ do: z.literal('remove'), line: row }),
  z.object({ do: z.literal('move'), line: row, to: row }),
  z.object({ do: z.literal('shift'), line: row, column, to: column }),
]);

/** `stamp` is that of the file that the change was worked out on. Null, there and as `text`, stands for no file. */
const fileChange = z.union([
  z.object({ file: z.string(), stamp: z.string(), steps: z.array(step) }),
  z.object({ file: z.string(), stamp: z.nullable(z.string()), text: z.nullable(z.string()) }),
]);

const edit = z.object({
  do: z.literal('edit'),
  /** What it did, such as "moved a.png". */
  label: z.string(),
  changes: z.array(fileChange),
  /** Changes with the same key, one straight after the other, are undone as one. */
  key: z.optional(z.string()),
});

const cardAction = z.discriminatedUnion('do', [
  edit,
  z.object({ do: z.literal(['undo', 'redo']) }),
  z.object({ do: z.literal('start-from-folder'), kind: z.literal(['playlist', 'table']) }),
]);

const outAction = z.discriminatedUnion('do', [
  z.object({ do: z.literal(['list-sticks', 'release-sticks']) }),
  z.object({ do: z.literal('write-stick'), stick: z.string() }),
  /** With no `key`, that in the data folder is used. */
  z.object({ do: z.literal('publish'), folder: z.string(), key: z.string() }),
]);

const fromStudio = z.union([
  z.object({ preview: previewAction }),
  z.object({ id: z.int(), card: cardAction }),
  z.object({ id: z.int(), out: outAction }),
]);

export type PreviewAction = z.infer<typeof previewAction>;
export type FileChange = z.infer<typeof fileChange>;
export type Edit = Omit<z.infer<typeof edit>, 'do'>;
export type CardAction = z.infer<typeof cardAction>;
export type OutAction = z.infer<typeof outAction>;
export type FromStudio = z.infer<typeof fromStudio>;

export const parseFromStudio = (json: unknown): FromStudio | undefined => fromStudio.safeParse(json).data;

/** A file's name as a media id, which the server answers with a small picture of it. */
export function thumbnailId(file: string): string {
  return `thumb-${Array.from(new TextEncoder().encode(file), (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

/** A browser has only six connections to a host, and each film that plays holds one. So each other screen has its own host. */
export const hostOfScreen = (screen: number): string => `screen${screen}.localhost`;
