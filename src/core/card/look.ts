import type { Area, Point, Rotation } from '../media';
import type { Canvas } from './video-mode';

export type ImageMode = 0 | 1 | 2 | 3;
export type ViewMode = 0 | 1 | 2;

/** The settings that govern the items that follow them. */
export interface Look {
  /** Null until the card sets a video mode; the operator's default then applies. */
  canvas: Canvas | null;
  /** The canvas if neither card nor operator sets one. */
  naturalCanvas: Canvas;
  imageMode: ImageMode;
  /** Null until the card sets one; the kind of file then decides. */
  viewMode: ViewMode | null;
  transition: number;
  slideMs: number;
  volume: number;
  audioMode: number;
  audioOutput: number;
  audioChannel: number;
  /** In percent. */
  subtitleSize?: number;
  // Only zones and scripts set the rest.
  /** The part of the canvas that it is shown in. */
  area?: Area;
  /** What is under a still shows through it, and around it. */
  isSeeThrough?: boolean;
  /** The point of a still that is brought nearest the centre. */
  focus?: Point;
  transitionMs?: number;
  /** Clockwise, inside its area. */
  turn?: Rotation;
  page?: PageOptions;
}

/** What a script may ask of a web page as it is loaded. */
export interface PageOptions {
  runsScripts: boolean;
  /** It may use `BSMessagePort` and `BSDeviceInfo`, and this is what the second tells it. */
  device: Record<string, string | number> | null;
  userAgent: string;
  /** By media id. */
  fonts: string[];
  /** Code to run in it before its own, once it has been read, and once it has loaded. */
  injected: Record<'first' | 'ready' | 'loaded', string[]>;
}

export const SILENT_AUDIO_MODE = 2;

export const DEFAULT_LOOK: Look = {
  canvas: null,
  naturalCanvas: 'screen',
  imageMode: 1,
  viewMode: null,
  transition: 0,
  slideMs: 3000,
  volume: 100,
  audioMode: 1,
  audioOutput: 0,
  audioChannel: 2,
};

export function canvasOf({ canvas, naturalCanvas }: Look, operators: Canvas): Canvas {
  return canvas ?? (operators === 'screen' ? naturalCanvas : operators);
}

export type Colour = readonly [red: number, green: number, blue: number, alpha: number];

/** The settings that act at once, on whatever is showing. */
export interface ScreenSettings {
  background: Colour;
  powerSave: boolean;
}

export const DEFAULT_SCREEN: ScreenSettings = { background: [0, 0, 0, 255], powerSave: false };
