import type { When } from '../hours/calendar';
import type { Period } from '../hours/period';
import type { PlaylistShow } from '../playlist/playlist';
import type { Place } from '../problem';
import type { Contents } from '../show/contents';

/** Stands where a file's name does. */
export const OFF = 'off';

/** In the vendor's form an entry has a start time. In opening hours it has a period, or fills the rest. */
export type Timing = { when: When } | { period: Period | 'otherwise' };

/** All of an entry that is plain data. */
export type Slot = Timing & {
  /** Of its time. */
  place: Place;
  file: string;
};

/** A schedule may name any kind of show but another schedule. */
export type ScheduleEntry<Show> = Slot & { show: Show | PlaylistShow };

export interface Schedule<Show> extends Contents {
  kind: 'schedule';
  /** In file order, and all of one form. */
  entries: ScheduleEntry<Show>[];
}

export interface Timetable<Entry extends Slot> {
  playingAt(minute: number): Entry | undefined;
  /** The entry that starts its file in this minute. */
  startingAt(minute: number): Entry | undefined;
}
