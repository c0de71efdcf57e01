import type { Colour } from '../card/look';
import type { Area, Size } from '../media';
import type { Zone } from './geometry';

interface Placed {
  zone: Zone;
  /** It lies above whatever has a lower one. */
  depth: number;
  foreground: Colour;
  background: Colour;
}

/** A grid of characters. `cell` is in canvas pixels. */
export interface TextField extends Placed {
  kind: 'field';
  lines: string[];
  cell: Size;
}

/** Fonts and pictures are named by media id. */
export interface WidgetStyle extends Placed {
  font: string | null;
  backdrop: { id: string; isStretched: boolean } | null;
  /** Where the text goes, from the widget's own corner. */
  textArea: Area | null;
}

export const TEXT_MODES = ['typed', 'whole', 'immediate', 'ticker'] as const;

export const ALIGNMENTS = ['left', 'center', 'right'] as const;
export const MOST_TEXT_LINES = 100;

export interface TextWidget extends WidgetStyle {
  kind: 'text';
  strings: string[];
  /** How many strings have been taken off the front of the list, ever. */
  dropped: number;
  mode: (typeof TEXT_MODES)[number];
  lineCount: number;
  pauseMs: number;
  quarterTurns: number;
  alignment: (typeof ALIGNMENTS)[number];
}

export interface ClockWidget extends WidgetStyle {
  kind: 'clock';
  shows: 'date' | 'time';
  quarterTurns?: number;
  /** Without one, the machine's own is used. */
  language?: string | undefined;
}

export const CORNERS = ['top-left', 'top-right', 'bottom-left', 'bottom-right'] as const;
export type Corner = (typeof CORNERS)[number];

/** These lie over all that plays, and the stage gives them their size and style. */
export type OverlayWidget =
  | { kind: 'logo'; corner: Corner; picture: string }
  | { kind: 'corner-clock'; corner: Corner; hours: 12 | 24 | null }
  | { kind: 'ticker'; strings: string[] };

export type PlacedWidget = TextField | TextWidget | ClockWidget;
export type Widget = PlacedWidget | OverlayWidget;
