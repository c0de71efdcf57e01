import type { Successor } from './feed';

// How far a timeline reads ahead of the playhead, and how much it keeps behind it.

const AHEAD = { leastSeconds: 1.5, mostSeconds: 5, mostBytes: 24 * 1024 * 1024 };
/** A decoder gives out a frame only once it has several more, however long after it those are shown. */
const LEAST_FRAMES = 24;
const BEHIND_SECONDS = 0.5;
const FORGET_EVERY_SECONDS = 2;
/** The decoder keeps back its last frames until it hears of the end, so it must hear early. */
const SEAL_SECONDS = 1;

/** What a timeline holds beyond the playhead. */
export interface Ahead {
  isPlaying: boolean;
  seconds: number;
  bytes: number;
  frames: number;
}

/** A clip that only waits for its turn reads just enough to start at once. */
export function hasRoom({ isPlaying, seconds, bytes, frames }: Ahead): boolean {
  if (seconds < AHEAD.leastSeconds || frames < LEAST_FRAMES) return true;
  return isPlaying && seconds < AHEAD.mostSeconds && bytes < AHEAD.mostBytes;
}

/** Whether the time has come to join the next clip on, or else to end the timeline. */
export function canSettle(next: Successor, { isPlaying, seconds }: Ahead): boolean {
  return next === 'unknown' ? isPlaying && seconds < SEAL_SECONDS : next !== 'coming';
}

/** The time up to which what has been played may be dropped. Undefined while there is too little to be worth it. */
export function timeToForget(playhead: number, forgottenTo: number): number | undefined {
  const played = playhead - BEHIND_SECONDS;
  return played < forgottenTo + FORGET_EVERY_SECONDS ? undefined : played;
}
