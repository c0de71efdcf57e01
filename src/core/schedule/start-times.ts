import {
  dateOfDay,
  DAY_MINUTES,
  dayOfMinute,
  fallsOn,
  nearestDay,
  winnersOfDay,
  type When,
} from '../hours/calendar';
import { byMinute } from './by-minute';
import type { Slot, Timetable } from './schedule';

/** Says which entry plays when, in the vendor's form. Times are local minutes. */
export class StartTimes<Entry extends Slot & { when: When }> implements Timetable<Entry> {
  private readonly winnerOf = byMinute((day) => {
    const date = dateOfDay(day);
    return winnersOfDay(this.entries.filter(({ when }) => fallsOn(when, date)));
  });

  constructor(private readonly entries: Entry[]) {}

  /** The choice at power-up: the entry that occurred last, or, if none has, the one due soonest. */
  playingAt(minute: number): Entry | undefined {
    return this.nearest(minute, -1) ?? this.nearest(minute, 1);
  }

  /** The entry that starts its file in this minute. One that occurs every minute starts it only once. */
  startingAt(minute: number): Entry | undefined {
    const winner = this.winnerOf(minute);
    return winner?.when.minute === null && this.winnerOf(minute - 1) === winner ? undefined : winner;
  }

  private nearest(from: number, step: 1 | -1): Entry | undefined {
    const scan = (day: number): Entry | undefined => {
      const edge = day * DAY_MINUTES + (step > 0 ? 0 : DAY_MINUTES - 1);
      for (
        let minute = day === dayOfMinute(from) ? from : edge;
        dayOfMinute(minute) === day;
        minute += step
      ) {
        const winner = this.winnerOf(minute);
        if (winner) return winner;
      }
      return undefined;
    };
    const today = scan(dayOfMinute(from));
    if (today) return today;
    const days = this.entries.flatMap(({ when }) => nearestDay(when, dayOfMinute(from) + step, step) ?? []);
    return days.length ? scan((step > 0 ? Math.min : Math.max)(...days)) : undefined;
  }
}
