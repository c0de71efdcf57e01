import type { When } from '../hours/calendar';
import type { Period } from '../hours/period';
import { OpeningHours } from './opening-hours';
import type { Slot, Timetable } from './schedule';
import { StartTimes } from './start-times';

export const withStartTimes = <Entry extends Slot>(entries: Entry[]): (Entry & { when: When })[] =>
  entries.filter((entry): entry is Entry & { when: When } => 'when' in entry);

export function timetableOf<Entry extends Slot>(entries: Entry[]): Timetable<Entry> {
  const hours = entries.filter(
    (entry): entry is Entry & { period: Period | 'otherwise' } => 'period' in entry,
  );
  return hours.length ? new OpeningHours(hours) : new StartTimes(withStartTimes(entries));
}

/** The first minute after `after` in which a file starts, or `last` if there is none by then. */
export function nextStart(timetable: Timetable<Slot>, after: number, last: number): number {
  let minute = after + 1;
  while (minute < last && !timetable.startingAt(minute)) minute++;
  return minute;
}
