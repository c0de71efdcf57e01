import { dateOfDay, DAY_MINUTES, dayOfMinute } from './calendar';

/** With no year, it comes every year. */
export interface Day {
  year: number | null;
  month: number;
  day: number;
}

/** Some times, as people write them: `24 Dec to 26 Dec`, or `Tue-Sun 10:00-17:30`. An empty list stands for all. */
export interface Period {
  /** Both ends count. */
  dates: [from: Day, to: Day][];
  weekdays: number[];
  /** Minutes from the start of the day that it belongs to, so an end may lie in the next day. The end does not count. */
  spans: [start: number, end: number][];
}

const WHOLE_DAY: Period['spans'] = [[0, DAY_MINUTES]];

/** Rises with the date. */
export const orderOf = ({ year, month, day }: Day): number => (year ?? 0) * 10_000 + month * 100 + day;

function isWithin([from, to]: Period['dates'][0], date: Day): boolean {
  const [first, last] = [orderOf(from), orderOf(to)];
  const at = orderOf(from.year === null ? { ...date, year: null } : date);
  return first <= last ? first <= at && at <= last : at >= first || at <= last;
}

function startsOn({ dates, weekdays }: Period, day: number): boolean {
  const date = dateOfDay(day);
  return (
    (!dates.length || dates.some((range) => isWithin(range, date))) &&
    (!weekdays.length || weekdays.includes(date.weekday))
  );
}

/** Its minutes within one day, with what is left of the day before. */
export function spansOn(period: Period, day: number): Period['spans'] {
  const spans = period.spans.length ? period.spans : WHOLE_DAY;
  const late = spans.filter(([, end]) => end > DAY_MINUTES);
  return [
    ...(late.length && startsOn(period, day - 1) ? late : []).map(([, end]): [number, number] => [
      0,
      end - DAY_MINUTES,
    ]),
    ...(startsOn(period, day) ? spans : []).map(([start, end]): [number, number] => [
      start,
      Math.min(end, DAY_MINUTES),
    ]),
  ];
}

export function holdsAt(period: Period, minute: number): boolean {
  const day = dayOfMinute(minute);
  const at = minute - day * DAY_MINUTES;
  return spansOn(period, day).some(([start, end]) => start <= at && at < end);
}

/** Whether its last date lies before this day, for good. */
export const hasPassed = ({ dates }: Period, day: number): boolean =>
  dates.length > 0 && dates.every(([, to]) => to.year !== null && orderOf(to) < orderOf(dateOfDay(day)));
