import {
  dateOfDay,
  DAY_MINUTES,
  dayOfDate,
  dayOfMinute,
  fallsOn,
  nearestDay,
  WEEKDAYS,
  winnersOfDay,
  type CalendarDate,
  type When,
} from '../hours/calendar';
import { hasPassed } from '../hours/period';
import { note, problemAt, quote, warning, type Problem } from '../problem';
import { OFF, type Slot } from './schedule';
import { timetableOf } from './timetable';

type Start = Slot & { when: When };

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
export function findLosers(entries: Start[]): Problem[] {
  const unproven = new Set(entries);
  const rivals = new Map<Start, Start | undefined>();
  const looked = new Set<string>();
  const lookAt = (date: CalendarDate, among: Start[]): void => {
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

const minuteOf = ({ when }: Start): number => (when.hour ?? 0) * 60 + (when.minute ?? 0);

/**
 * Dated entries that a weekly one undoes later that day. A daily one is usually meant to, as closing time does after a
 * special showing, so it counts only if the dated entry closes.
 */
export function findUndone(entries: Start[]): Problem[] {
  const regular = entries
    .filter(({ when }) => when.day === null && when.hour !== null)
    .sort((a, b) => minuteOf(a) - minuteOf(b));
  const closing = new Set([OFF, regular.findLast(({ when }) => when.weekday === null)?.file]);
  const dated = entries.filter(({ when }) => when.day !== null && when.hour !== null);
  return dated.flatMap((entry) => {
    const { year, month, day } = entry.when;
    const weekday =
      year && month && day ? dateOfDay(dayOfDate(year, month, day)).weekday : entry.when.weekday;
    const isCovered = (later: Start): boolean =>
      dated.some(
        (other) =>
          minuteOf(other) === minuteOf(later) &&
          other.when.day === day &&
          other.when.month === month &&
          (other.place.line ?? 0) > (later.place.line ?? 0),
      );
    const undoing = regular.find(
      (later) =>
        minuteOf(later) > minuteOf(entry) &&
        later.file !== entry.file &&
        (later.when.month ?? month) === (month ?? later.when.month) &&
        (later.when.weekday === null
          ? closing.has(entry.file)
          : (weekday ?? later.when.weekday) === later.when.weekday) &&
        !isCovered(later),
    );
    if (!undoing) return [];
    const condition =
      undoing.when.weekday !== null && weekday === null
        ? `when this date is a ${WEEKDAYS[undoing.when.weekday] ?? ''}, `
        : '';
    const message = `${condition}line ${undoing.place.line ?? ''} starts ${quote(undoing.file)} later that same day. To keep ${quote(entry.file)} all day, add an entry for this date at that time, or write opening hours such as "24 Dec off".`;
    return problemAt(entry.place, warning('undone-same-day', message));
  });
}

/** Entries whose last day is over, and that are no longer playing. */
export function findPassed({ entries }: { entries: Slot[] }, minute: number): Problem[] {
  const playing = timetableOf(entries).playingAt(minute);
  const today = dayOfMinute(minute);
  const isOver = (entry: Slot): boolean => {
    if ('period' in entry) return entry.period !== 'otherwise' && hasPassed(entry.period, today);
    const { when } = entry;
    const lastMinute = today * DAY_MINUTES + (when.hour ?? 23) * 60 + (when.minute ?? 59);
    return nearestDay(when, lastMinute < minute ? today + 1 : today, 1) === undefined;
  };
  const message = 'this time has passed, so the entry will not occur again. Check its year, or remove it.';
  return entries
    .filter((entry) => entry !== playing && isOver(entry))
    .map(({ place }) => problemAt(place, note('never-occurs', message)));
}
