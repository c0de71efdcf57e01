// Playlists, tables and scripts all play on layers. A layer plays one item at a time, and has a plan of those that
// follow. Its number only names it. Its depth says what it covers, and each of its items may name a zone to be shown in.

import type { Rotation } from '../media';
import type { Zone } from './geometry';

/** A show numbers its layers from here: a playlist has one, a table one for each parallel table, and a script one for each player. */
export const FIRST_LAYER = 0;

/** These come after those of four parallel tables. Each zone of a playlist has one more. */
export const MUSIC_LAYER = 4;
export const BACKDROP_LAYER = 5;
export const FIRST_ZONE_LAYER = 6;

/** A layer at this depth shows its pictures in place of the background. Any other layer's pictures lie over it. */
export const BACKGROUND_DEPTH = 0;

/** What may change about a layer while it plays. */
export interface Controls {
  /** Its next picture lies above those with a lower depth. */
  depth: number;
  isHidden: boolean;
  isPaused: boolean;
  /** A share of each item's own gain. */
  gain: number;
  /** Each side's share of that, and the one side that both speakers play, if so. */
  balance: { left: number; right: number; only: 'left' | 'right' | null } | null;
  /** A share of the size that its subtitles have by themselves. 0 hides them. */
  subtitleScale?: number;
  /** 1 is normal. */
  speed?: number;
  page?: PageControls;
}

/** What a script may change about a web page that is up. */
export interface PageControls {
  zone: Zone;
  opacity: number;
  zoom: number;
  rotation: Rotation;
  takesTouches: boolean;
  hasScrollbars: boolean;
}

/** These hold for a layer that has been given no others. */
export const DEFAULT_CONTROLS: Controls = {
  depth: BACKGROUND_DEPTH,
  isHidden: false,
  isPaused: false,
  gain: 1,
  balance: null,
};
