// Days and minutes are counted from the start of 1970 on the local clock's face, which knows no daylight saving.

export const MINUTE_MS = 60_000;
export const DAY_MINUTES = 24 * 60;
const DAY_MS = DAY_MINUTES * MINUTE_MS;
/** The 29th of February falls on every weekday within this many days. */
const LONGEST_WAIT_DAYS = 41 * 366;

export const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

export interface CalendarDate {
  year: number;
  month: number;
  day: number;
  weekday: number;
}

/** A schedule's time. Null stands for `*`. */
export type When = Record<keyof CalendarDate | 'hour' | 'minute', number | null>;

export const dayOfMinute = (minute: number): number => Math.floor(minute / DAY_MINUTES);
export const dayOfDate = (year: number, month: number, day: number): number =>
  Date.UTC(year, month - 1, day) / DAY_MS;

export function dateOfDay(day: number): CalendarDate {
  const date = new Date(day * DAY_MS);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    weekday: date.getUTCDay(),
  };
}

export function fallsOn({ year, month, day, weekday }: When, date: CalendarDate): boolean {
  return (
    (year ?? date.year) === date.year &&
    (month ?? date.month) === date.month &&
    (day ?? date.day) === date.day &&
    (weekday ?? date.weekday) === date.weekday
  );
}

/** The nearest day that it falls on, starting with `from` and going forwards (1) or back (-1). */
export function nearestDay(when: When, from: number, step: 1 | -1): number | undefined {
  const { year, month } = when;
  const [first, last] =
    year === null
      ? [from - LONGEST_WAIT_DAYS, from + LONGEST_WAIT_DAYS]
      : [dayOfDate(year, month ?? 1, 1), dayOfDate(year, (month ?? 12) + 1, 0)];
  let day = step > 0 ? Math.max(from, first) : Math.min(from, last);
  for (; day >= first && day <= last; day += step) if (fallsOn(when, dateOfDay(day))) return day;
  return undefined;
}

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const [HOURS, MINUTES] = [range(24), range(60)];

/** For each minute of a day on which all of these fall, the last of them that occurs in it. */
export function winnersOfDay<T extends { when: When }>(entries: T[]): (T | undefined)[] {
  const winners = new Array<T | undefined>(DAY_MINUTES).fill(undefined);
  for (const entry of entries) {
    const { hour, minute } = entry.when;
    for (const h of hour === null ? HOURS : [hour])
      for (const m of minute === null ? MINUTES : [minute]) winners[h * 60 + m] = entry;
  }
  return winners;
}

function faceOf(wallTime: number): number {
  return Math.floor(wallTime / MINUTE_MS - new Date(wallTime).getTimezoneOffset());
}

/** The first time at which the clock shows this minute, or, if it is skipped, some time after the jump. */
function roughTimeOf(minute: number): number {
  const { year, month, day } = dateOfDay(dayOfMinute(minute));
  return new Date(year, month - 1, day, 0, minute - dayOfMinute(minute) * DAY_MINUTES).getTime();
}

/** The latest minute that the local clock has shown. It stands still while an hour is repeated. */
export function minuteAt(wallTime: number): number {
  let minute = faceOf(wallTime);
  while (faceOf(roughTimeOf(minute + 1)) === minute + 1 && roughTimeOf(minute + 1) <= wallTime) minute++;
  return minute;
}

/** When the local clock first reaches this minute, or jumps past it. */
export function wallTimeOf(minute: number): number {
  let time = roughTimeOf(minute);
  while (faceOf(time - MINUTE_MS) >= minute) time -= MINUTE_MS;
  return time;
}
