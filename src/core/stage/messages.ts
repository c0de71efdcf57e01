import * as z from 'zod/mini';
import type { ImageMode, PageOptions, ScreenSettings, ViewMode } from '../card/look';
import type { Subtitle } from '../card/subtitle-text';
import type { Canvas } from '../card/video-mode';
import { FAILURE_CAUSES, type Media, type Point, type Rotation, type Size } from '../media';
import type { Zone } from './geometry';
import type { Controls } from './layers';
import { operatorAction, type Banner, type OperatorView, type Pattern } from './operator';
import type { Region } from './regions';
import type { Routing, SoundWish } from './sound';
import type { ControlsView } from './visitor-controls';
import type { Wall } from './wall';
import { pageWord, type WordToPage } from './web-page';
import type { Widget } from './widgets';

interface Placed {
  /** Rises with every item, across cards. */
  id: number;
  canvas: Canvas;
  zone?: Zone;
  /** Starts the moment that the item before it is over. */
  follows: boolean;
  /** When its beginning falls, on the group's clock. Only a player that is in step with others has that. */
  zeroAt?: number | undefined;
}

type Of<Kind> = Extract<Media, { kind: Kind }>;

interface Heard {
  /** Linear, from 0 to 1. */
  gain: number;
  sound: SoundWish;
  /** Where in the clip it starts. */
  fromMs?: number | undefined;
}

interface Entering {
  transition: number;
  transitionMs?: number | undefined;
}

export type VideoItem = Placed &
  Heard & {
    kind: 'video';
    media: Of<'video'>;
    viewMode: ViewMode;
    subtitles: Subtitle[];
    /** In percent. */
    subtitleSize?: number | undefined;
    /** Its picture was taken away while it played on. */
    isBlanked?: boolean;
  };
export type AudioItem = Placed & Heard & { kind: 'audio'; media: Of<'audio'> };
export type StillItem = Placed &
  Entering & {
    kind: 'still';
    media: Of<'still'>;
    imageMode: ImageMode;
    focus?: Point | undefined;
    isSeeThrough?: boolean | undefined;
  };
export type PageItem = Placed &
  Entering & { kind: 'page'; media: Of<'page'>; options?: PageOptions | undefined };
export type TextItem = Placed &
  Entering & {
    kind: 'text';
    lines: string[];
    /**
     * `title` names a sound that has no picture, and `plain` is only the background. With `counters`, the first line
     * is a heading, and each other has a tab between a name and its number.
     */
    form?: 'title' | 'plain' | 'counters';
  };

export type ClipItem = VideoItem | AudioItem;
export type PictureItem = StillItem | PageItem | TextItem;
export type Item = ClipItem | PictureItem;

export const isStreamItem = (item: Item): boolean => item.kind === 'video' && item.media.isStream === true;

/** The first item is to be playing now; the rest will follow in this order. With none, play stops. */
export interface Plan {
  items: Item[];
  /** False while more of the forecast is still being looked up. */
  settled: boolean;
}

/** What a show asks of the stage directly, with no file to look up. */
export type DirectMessage =
  /** A layer that has been given these tells where its clip has got to. */
  | ({ type: 'controls'; layer: number } & Controls)
  /** Takes its picture away, though not before another that is on its way is up. */
  | { type: 'blank'; layer: number }
  | { type: 'widget'; id: number; widget: Widget | null }
  | { type: 'visitor-controls'; view: ControlsView | null }
  /** With no `page`, which is an item's id, it is for all that are on. */
  | { type: 'to-page'; page?: number; word: WordToPage };

export interface IdleNotice {
  title: string;
  lines: string[];
  /** In small print. */
  footnote?: string;
}

/** Every region of a table. Its pictures are named by media id. */
export interface TouchLayout {
  canvas: Canvas;
  grid: Size;
  regions: Region[];
  cursor: string | null;
  /** A script says whether there is a cursor. A table has one where there is a choice. */
  pointer?: { isShown: boolean; hotSpot: Point } | undefined;
}

/** The regions that answer now, as places in the layout. A touch names the `scene` that it was aimed at. */
export interface ActiveRegions {
  scene: number;
  active: number[];
  /** Their pictures are to appear together with the item that is about to start on this layer. With null, at once. */
  withLayer: number | null;
}

export type ToStage =
  | ({ type: 'plan'; layer: number } & Plan)
  | DirectMessage
  /** Stays until the first picture. */
  | { type: 'logo'; item: StillItem }
  /** For a new stage: a picture that has had its turn on an earlier one. It goes up with no report, and stays still. */
  | { type: 'held'; layer: number; item: Item; depth: number }
  /** Takes the place of the background, while the show goes on. */
  | { type: 'notice'; notice: IdleNotice }
  /** What an input may call for next, likeliest first. These items have no id yet. */
  | { type: 'preload'; items: Item[] }
  | ({ type: 'layout' } & TouchLayout)
  | ({ type: 'regions' } & ActiveRegions)
  | ({ type: 'screen' } & ScreenSettings)
  | {
      type: 'setup';
      rotation: Rotation;
      gain: number;
      clockOffsetMs: number;
      wall?: Wall | undefined;
      isBlack?: true;
    }
  /** The group's time, as this screen is to keep it. */
  | { type: 'time'; ms: number }
  | { type: 'pattern'; pattern: Pattern | null }
  | ({ type: 'routing' } & Routing)
  | { type: 'list-outputs' }
  | { type: 'test-tone' }
  | { type: 'ping' }
  | { type: 'operator'; view: OperatorView | null }
  | { type: 'banner'; banner: Banner | null }
  /** From a touch panel that the player reads itself. It runs from 0 to 1 across the screen, before turning. */
  | ({ type: 'press' } & Point)
  /** The show is over. With no notice another is coming, and the picture waits for it: briefly, unless it is kept. */
  | { type: 'reset'; notice: IdleNotice | null; keepsPicture?: boolean };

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
  /** `ms` is how far into its item a clip had got. */
  z.object({
    type: z.literal('failed'),
    item: z.number(),
    reason: z.string(),
    cause: z.enum(FAILURE_CAUSES),
    ms: z.optional(z.number()),
  }),
  /** Sent each second, when a clip is stopped, and when it is not where the clock would have it. */
  z.object({ type: z.literal('position'), item: z.number(), ms: z.number() }),
  /** Of the screen, as the visitor sees it. Sent after `setup`, and when it changes. */
  z.object({ type: z.literal('size'), width: z.number(), height: z.number() }),
  /** A press inside an active region, on the touch grid. */
  z.object({ type: z.literal('touch'), scene: z.number(), x: z.number(), y: z.number() }),
  /** A visitor has touched the screen, anywhere, or is using a page. */
  z.object({ type: z.literal('activity') }),
  /** One of the visitors' controls, or with `ms` the progress bar. */
  z.object({ type: z.literal('control'), control: z.string(), ms: z.optional(z.number()) }),
  /** `page` is an item's id. */
  z.object({ type: z.literal('page-word'), page: z.number(), word: pageWord }),
  /** `key` is what it means, and `code` where it is on the keyboard. */
  z.object({ type: z.literal('key'), key: z.string(), code: z.string(), control: z.boolean() }),
  /** Answers a ping. It has drawn if a frame was made since the last. */
  z.object({ type: z.literal('alive'), hasDrawn: z.boolean() }),
  /** A clip stands still though it has all that it needs. */
  z.object({ type: z.literal('stuck') }),
  /** The GPU has been reset, and has taken the pictures with it. */
  z.object({ type: z.literal('pictures-lost') }),
  /** While the sound device takes no samples, clips play without sound. */
  z.object({ type: z.literal('sound'), isStalled: z.boolean() }),
  z.object({ type: z.literal('operator'), action: operatorAction }),
  /** Sent after `ready`, when asked for, and when they change. */
  z.object({ type: z.literal('outputs'), outputs: z.array(stageOutput) }),
]);

export type FromStage = z.infer<typeof fromStage>;
export type PositionReport = Extract<FromStage, { type: 'position' }>;
export type VisitorReport = Extract<FromStage, { type: 'activity' | 'control' }>;
export type PageReport = Extract<FromStage, { type: 'page-word' }>;
export type ItemReport = Exclude<Extract<FromStage, { item: number }>, PositionReport>;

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

export const FONT_TYPES = ['ttf', 'otf', 'woff', 'woff2'];

/** Ends the address of a stage that is meant to fill the screen. */
export const FULL_SCREEN_HASH = '#full-screen';
/** The studio posts this to each stage in its frames, at the author's first click. */
export const STUDIO_PRESSED = 'studio-pressed';
/** A second of silence, which the stage fetches like any clip. */
export const SILENCE_ID = 'silence';
/** Carries a body's `clipStart`. */
export const CLIP_START_HEADER = 'Clip-Start';
/** The WebSocket close code for a stage whose place another has taken. */
export const REPLACED_CODE = 4000;
