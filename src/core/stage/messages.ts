import * as z from 'zod/mini';
import type { ImageMode, Screen, ViewMode } from '../card/look';
import type { Subtitle } from '../card/subtitles';
import type { Canvas } from '../card/video-mode';
import type { Media, Point, Rotation, Size } from '../media';
import type { Region } from './regions';
import type { Routing, SoundWish } from './sound';

interface Placed {
  /** Rises with every item, across cards. */
  id: number;
  canvas: Canvas;
  /** Starts the moment that the item before it is over. */
  follows: boolean;
}

type Of<Kind> = Extract<Media, { kind: Kind }>;

interface Heard {
  /** Linear, from 0 to 1. */
  gain: number;
  sound: SoundWish;
}

export type VideoItem = Placed &
  Heard & {
    kind: 'video';
    media: Of<'video'>;
    viewMode: ViewMode;
    subtitles: Subtitle[];
  };
export type AudioItem = Placed & Heard & { kind: 'audio'; media: Of<'audio'> };
export type StillItem = Placed & {
  kind: 'still';
  media: Of<'still'>;
  imageMode: ImageMode;
  transition: number;
};
export type TextItem = Placed & { kind: 'text'; lines: string[]; transition: number };

export type ClipItem = VideoItem | AudioItem;
export type PictureItem = StillItem | TextItem;
export type Item = ClipItem | PictureItem;

export const isClip = (item: Item): item is ClipItem => item.kind === 'video' || item.kind === 'audio';

export const isStreamItem = (item: Item): boolean => item.kind === 'video' && item.media.isStream === true;

/** The first item is to be playing now; the rest will follow in this order. With none, play stops. */
export interface Plan {
  items: Item[];
  /** False while more of the forecast is still being looked up. */
  settled: boolean;
}

export interface IdleNotice {
  title: string;
  lines: string[];
}

/** Every region of a table. Its pictures are named by media id. */
export interface TouchLayout {
  canvas: Canvas;
  grid: Size;
  regions: Region[];
  cursor: string | null;
}

/** The regions that answer now, as places in the layout. A touch names the `scene` that it was aimed at. */
export interface ActiveRegions {
  scene: number;
  active: number[];
  /** Their pictures are to appear together with the item that is about to start. */
  withNextItem: boolean;
}

export type ToStage =
  /** Channel 0 has the screen. The others play the sound of parallel tables. */
  | ({ type: 'plan'; channel: number } & Plan)
  /** What an input may call for next, likeliest first. These items have no id yet. */
  | { type: 'arm'; items: Item[] }
  | ({ type: 'layout' } & TouchLayout)
  | ({ type: 'regions' } & ActiveRegions)
  | ({ type: 'screen' } & Screen)
  | { type: 'setup'; rotation: Rotation; gain: number }
  | ({ type: 'routing' } & Routing)
  | { type: 'list-outputs' }
  /** From a touch panel that the player reads itself. It runs from 0 to 1 across the screen, before turning. */
  | ({ type: 'press' } & Point)
  /** The show is over. With no notice another is coming, and the picture waits briefly for it. */
  | { type: 'reset'; notice: IdleNotice | null };

export const VIDEO_CODECS = {
  h264: { sampleEntry: 'avc1', mime: 'video/mp4; codecs="avc1.640028"' },
  hevc: { sampleEntry: 'hvc1', mime: 'video/mp4; codecs="hvc1.2.4.L153.B0"' },
  vp9: { sampleEntry: 'vp09', mime: 'video/mp4; codecs="vp09.00.40.08"' },
  av1: { sampleEntry: 'av01', mime: 'video/mp4; codecs="av01.0.08M.08"' },
} as const;

const codecs = z.array(z.string());

/** A sound device. `device` is Chromium's id for it, and is empty for the default. */
const stageOutput = z.object({ device: z.string(), label: z.string(), channels: z.number() });
export type StageOutput = z.infer<typeof stageOutput>;

const fromStage = z.discriminatedUnion('type', [
  /** Sent on every load of the page. Names the codecs that it decodes, and those done in hardware. */
  z.object({ type: z.literal('ready'), codecs, hardware: codecs }),
  z.object({ type: z.literal(['started', 'shown', 'ended']), item: z.number() }),
  z.object({ type: z.literal('failed'), item: z.number(), reason: z.string() }),
  /** A press inside an active region, on the touch grid. */
  z.object({ type: z.literal('touch'), scene: z.number(), x: z.number(), y: z.number() }),
  /** `key` is what it means, and `code` where it is on the keyboard. */
  z.object({ type: z.literal('key'), key: z.string(), code: z.string(), control: z.boolean() }),
  /** Sent after `ready`, when asked for, and when they change. */
  z.object({ type: z.literal('outputs'), outputs: z.array(stageOutput) }),
]);

export type FromStage = z.infer<typeof fromStage>;
export type ItemReport = Extract<FromStage, { item: number }>;

export function parseFromStage(message: unknown): FromStage | undefined {
  return fromStage.safeParse(message).data;
}

/** One end of the link between the player and the stage, over either transport. */
export interface Link<Out, In> {
  send(message: Out): void;
  listen(receive: (message: In) => void): void;
}

export type LinkToStage = Link<ToStage, FromStage>;
export type LinkToPlayer = Link<FromStage, ToStage>;

export const IPC_CHANNEL = 'stage';
/** Ends the address of a stage that is meant to fill the screen. */
export const FULL_SCREEN_HASH = '#full-screen';
/** A second of silence, which the stage fetches like any clip. */
export const SILENCE_ID = 'silence';
/** The WebSocket close code for a stage whose place another has taken. */
export const REPLACED_CODE = 4000;
