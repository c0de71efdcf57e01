import { note, problemAt, warning, type Problem } from '../problem';
import {
  dateOfDay,
  DAY_MINUTES,
  dayOfDate,
  dayOfMinute,
  fallsOn,
  nearestDay,
  winnersOfDay,
  type CalendarDate,
} from './calendar';
import type { ScheduleEntry, Schedule } from './schedule';
import { Timetable } from './timetable';

function datesOf(firstYear: number, lastYear: number): CalendarDate[] {
  const first = dayOfDate(firstYear, 1, 1);
  return Array.from({ length: dayOfDate(lastYear + 1, 1, 1) - first }, (_, day) => dateOfDay(first + day));
}

/** Every date on every weekday, which takes 28 years, but each only once. */
function datesOfAnyYear(): CalendarDate[] {
  return [
    ...new Map(
      datesOf(2001, 2028).map((date) => [`${date.month} ${date.day} ${date.weekday}`, date]),
    ).values(),
  ];
}

/** Entries that a later one outranks every time that they occur. */
export function findLosers(entries: ScheduleEntry[]): Problem[] {
  const unproven = new Set(entries);
  const rivals = new Map<ScheduleEntry, ScheduleEntry | undefined>();
  const looked = new Set<string>();
  const lookAt = (date: CalendarDate, among: ScheduleEntry[]): void => {
    const falling = among.filter(({ when }) => fallsOn(when, date));
    const kindOfDay = falling.map(({ place }) => place.line).join();
    if (looked.has(kindOfDay)) return;
    looked.add(kindOfDay);
    const winners = winnersOfDay(falling);
    for (const winner of winners) if (winner) unproven.delete(winner);
    for (const entry of falling)
      rivals.set(entry, winners[(entry.when.hour ?? 0) * 60 + (entry.when.minute ?? 0)]);
  };
  for (const year of new Set(entries.map(({ when }) => when.year))) {
    const among = entries.filter(({ when }) => when.year === null || when.year === year);
    const own = among.filter(({ when }) => when.year === year);
    for (const date of year === null ? datesOfAnyYear() : datesOf(year, year))
      if (own.some((entry) => unproven.has(entry) && fallsOn(entry.when, date))) lookAt(date, among);
  }
  return [...unproven].map((entry) => {
    const message = `this entry never wins: whenever it occurs, so does a later one, such as that in line ${rivals.get(entry)?.place.line ?? ''}. Move it below that one, or remove it.`;
    return problemAt(entry.place, warning('never-wins', message));
  });
}

/** Entries whose last day is over, and that are no longer playing. */
export function findPassed({ entries }: Schedule, minute: number): Problem[] {
  const playing = new Timetable(entries).playingAt(minute);
  const today = dayOfMinute(minute);
  const isOver = ({ when }: ScheduleEntry): boolean => {
    const lastMinute = today * DAY_MINUTES + (when.hour ?? 23) * 60 + (when.minute ?? 59);
    return nearestDay(when, lastMinute < minute ? today + 1 : today, 1) === undefined;
  };
  const message = 'this time has passed, so the entry will not occur again. Check its year, or remove it.';
  return entries
    .filter((entry) => entry !== playing && isOver(entry))
    .map(({ place }) => problemAt(place, note('never-occurs', message)));
}
