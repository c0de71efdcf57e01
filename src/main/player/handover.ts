import type { PlayOptions } from './start-player';

/** What the command passes to Electron, as JSON after this flag. */
export interface Handover extends PlayOptions {
  /** The player ends when this process does, however that ends. */
  parentPid?: number;
}

export const PLAY_OPTIONS_FLAG = '--vitrine-play=';

/** Begins the line that Electron prints once it has reached the display. */
export const STARTED_MARK = 'Started in Electron';
