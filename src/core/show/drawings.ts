import type { Colour } from '../card/look';
import type { Area } from '../media';
import type { ClockWidget, Corner, OverlayWidget, TextWidget } from '../stage/widgets';

// Widgets as a playlist or table asks for them, with files and feeds that have yet to be read.

/** Where strings come from. A file has one on each line, unless it is a feed itself. */
export type Words = { lines: string[] } | { file: string } | { feed: string; refreshMs: number };

/** Of a text or clock zone. The font and the backdrop are files. */
export interface TextStyle {
  foreground: Colour;
  background: Colour;
  font: string | null;
  backdrop: { file: string; isStretched: boolean } | null;
  textArea: Area | null;
  language?: string;
}

export type TextLayout = Pick<TextWidget, 'mode' | 'lineCount' | 'pauseMs' | 'quarterTurns' | 'alignment'>;
export type ZoneText = ({ kind: 'text'; words: Words } & TextLayout) | Pick<ClockWidget, 'kind' | 'shows'>;

export type Drawing =
  | { kind: 'logo'; corner: Corner; file: string }
  | Extract<OverlayWidget, { kind: 'corner-clock' }>
  | { kind: 'ticker'; words: Words }
  | (ZoneText & { area: Area; depth: number; style: TextStyle });

/** A show has one of each. Its zones are numbered from 1. */
export const OVERLAY_IDS = { logo: -1, clock: -2, ticker: -3 };

export const USUAL_REFRESH_MS = 15 * 60_000;

export const wordsOf = (drawing: Drawing | null): Words | undefined =>
  drawing && 'words' in drawing ? drawing.words : undefined;
