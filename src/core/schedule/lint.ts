import { note, problemAt, warning, type Problem } from '../problem';
import {
  dateOfDay,
  DAY_MINUTES,
  dayOfDate,
  dayOfMinute,
  fallsOn,
  nearestDay,
  winnersOfDay,
  type When,
} from './calendar';
import type { Entry, Schedule } from './schedule';
import { Timetable } from './timetable';

/** The 28 years in which every date falls on every weekday, as a year that no entry names. */
function* daysOfAnyYear(): Generator<ReturnType<typeof dateOfDay>> {
  for (let day = dayOfDate(2001, 1, 1); day < dayOfDate(2029, 1, 1); day++)
    yield { ...dateOfDay(day), year: 0 };
}

function* daysOf(when: When): Generator<ReturnType<typeof dateOfDay>> {
  for (let day = nearestDay(when, 0, 1); day !== undefined; day = nearestDay(when, day + 1, 1))
    yield dateOfDay(day);
}

/** Entries that a later one outranks every time that they occur. */
export function findLosers(entries: Entry[]): Problem[] {
  const unproven = new Set(entries);
  const rivals = new Map<Entry, Entry | undefined>();
  const looked = new Set<string>();
  const lookAt = (date: ReturnType<typeof dateOfDay>, among: Entry[]): void => {
    const falling = among.filter(({ when }) => fallsOn(when, date));
    const kindOfDay = falling.map(({ place }) => place.line).join();
    if (looked.has(kindOfDay)) return;
    looked.add(kindOfDay);
    const winners = winnersOfDay(falling);
    for (const winner of winners) if (winner) unproven.delete(winner);
    for (const entry of falling)
      rivals.set(entry, winners[(entry.when.hour ?? 0) * 60 + (entry.when.minute ?? 0)]);
  };
  const yearly = entries.filter(({ when }) => when.year === null);
  for (const date of daysOfAnyYear()) if (unproven.size) lookAt(date, yearly);
  for (const entry of entries) {
    if (entry.when.year !== null)
      for (const date of daysOf(entry.when)) if (unproven.has(entry)) lookAt(date, entries);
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
  const isOver = ({ when }: Entry): boolean => {
    const lastMinute = today * DAY_MINUTES + (when.hour ?? 23) * 60 + (when.minute ?? 59);
    return nearestDay(when, lastMinute < minute ? today + 1 : today, 1) === undefined;
  };
  const message = 'this time has passed, so the entry will not occur again. Check its year, or remove it.';
  return entries
    .filter((entry) => entry !== playing && isOver(entry))
    .map(({ place }) => problemAt(place, note('never-occurs', message)));
}
