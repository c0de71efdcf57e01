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

export interface TextWidget extends WidgetStyle {
  kind: 'text';
  strings: string[];
  /** How many strings have been taken off the front of the list, ever. */
  dropped: number;
  mode: (typeof TEXT_MODES)[number];
  lineCount: number;
  pauseMs: number;
  quarterTurns: number;
  alignment: 'left' | 'center' | 'right';
}

export interface ClockWidget extends WidgetStyle {
  kind: 'clock';
  shows: 'date' | 'time';
}

export type Widget = TextField | TextWidget | ClockWidget;
