/** Keeps a show in which nothing plays from spinning. */
export const FAILURE_PAUSE_MS = 1000;

/**
 * What the show would have done at the end of the file: gone on to its `next` line or statement, made a `jump` to
 * another state, or played the file again in a `loop`.
 */
export type Sequel = 'next' | 'jump' | 'loop';

export interface Remedy {
  do: 'retry' | 'move on';
  afterMs: number;
}

/**
 * What playlists, tables and scripts do about a file that will not play: they act as if it had ended.
 *
 * A retry costs little, because the card's media refuses a file at once while that file rests (`main/media/failures.ts`).
 * `wasPromised` is for the first try of a file that a script has been told will play. A file that fails as it is gets
 * converted, so one more try is worth while.
 */
export function remedyFor(sequel: Sequel, wasPromised = false): Remedy {
  if (wasPromised) return { do: 'retry', afterMs: 0 };
  // A playlist rests after a pass that took no time, and a script is paced. A jump has no such guard.
  if (sequel === 'next') return { do: 'move on', afterMs: 0 };
  return { do: sequel === 'jump' ? 'move on' : 'retry', afterMs: FAILURE_PAUSE_MS };
}
