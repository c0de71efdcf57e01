import {
  dateOfDay,
  DAY_MINUTES,
  dayOfMinute,
  fallsOn,
  nearestDay,
  winnersOfDay,
  type When,
} from './calendar';

const REMEMBERED_DAYS = 8;

/** Says which entry plays when, in local minutes. */
export class Timetable<ScheduleEntry extends { when: When }> {
  private readonly days = new Map<number, (ScheduleEntry | undefined)[]>();

  constructor(readonly entries: ScheduleEntry[]) {}

  /** The choice at power-up: the entry that occurred last, or, if none has, the one due soonest. */
  playingAt(minute: number): ScheduleEntry | undefined {
    return this.nearest(minute, -1) ?? this.nearest(minute, 1);
  }

  /** The entry that starts its file in this minute. One that occurs every minute starts it only once. */
  startingAt(minute: number): ScheduleEntry | undefined {
    const winner = this.winnerOf(minute);
    return winner?.when.minute === null && this.winnerOf(minute - 1) === winner ? undefined : winner;
  }

  /** The first minute after `after` in which a file starts, or `last` if there is none by then. */
  nextStart(after: number, last: number): number {
    let minute = after + 1;
    while (minute < last && !this.startingAt(minute)) minute++;
    return minute;
  }

  private nearest(from: number, step: 1 | -1): ScheduleEntry | undefined {
    const scan = (day: number): ScheduleEntry | undefined => {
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

  private winnerOf(minute: number): ScheduleEntry | undefined {
    const day = dayOfMinute(minute);
    let winners = this.days.get(day);
    if (!winners) {
      const date = dateOfDay(day);
      winners = winnersOfDay(this.entries.filter(({ when }) => fallsOn(when, date)));
      if (this.days.size === REMEMBERED_DAYS) this.days.clear();
      this.days.set(day, winners);
    }
    return winners[minute - day * DAY_MINUTES];
  }
}
