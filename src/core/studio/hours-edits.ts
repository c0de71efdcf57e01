import { DAY_MINUTES, WEEKDAYS } from '../hours/calendar';
import type { Day, Period } from '../hours/period';
import { OFF } from '../schedule/schedule';
import { clockTime } from '../schedule/week';
import { SCHEDULE, type HoursFile, type HoursLine } from './editable';
import type { FileChange } from './messages';
import { setLine } from './playlist-edits';
import { refuse, type Step } from './steps';

/** The week as a sign's hours list it. */
export const WEEK = [1, 2, 3, 4, 5, 6, 0];
const ALWAYS = 'daily 00:00-24:00';

export const shortDay = (weekday: number): string => WEEKDAYS[weekday]?.slice(0, 3) ?? '';

function writeDay({ year, month, day }: Day): string {
  const date = new Date(Date.UTC(year ?? 2000, month - 1, day));
  return year === null ? `${day} ${date.toUTCString().slice(8, 11)}` : date.toISOString().slice(0, 10);
}

function writeWeekdays(weekdays: number[]): string {
  const marks = WEEK.map((weekday) => (weekdays.includes(weekday) ? 'x' : ' ')).join('');
  if (!marks.includes(' ')) return 'daily';
  const nameAt = (at: number): string => shortDay(WEEK[at] ?? 0);
  return Array.from(marks.matchAll(/x+/g), ({ index, 0: { length } }) =>
    length > 1 ? `${nameAt(index)}-${nameAt(index + length - 1)}` : nameAt(index),
  ).join(', ');
}

export const writePeriod = ({ dates, weekdays, spans }: Period): string =>
  [
    dates.map((range) => [...new Set(range.map(writeDay))].join(' to ')).join(', '),
    writeWeekdays(weekdays),
    spans
      .map(([start, end]) => `${clockTime(start)}-${end === DAY_MINUTES ? '24:00' : clockTime(end)}`)
      .join(', '),
  ]
    .filter(Boolean)
    .join(' ');

export const isClosure = ({ period, name }: Pick<HoursLine, 'period' | 'name'>): boolean =>
  name.toLowerCase() === OFF && period !== 'otherwise' && period.dates.length > 0;

function textOf(period: HoursLine['period'], name: string): string {
  const when = period === 'otherwise' ? period : writePeriod(period) || refuse('choose at least one day');
  return `${when} ${name}`.trim();
}

function changing(hours: HoursFile, steps: Step[]): FileChange[] {
  if (hours.hasStartTimes) refuse('this schedule has start times, which cannot be mixed with opening hours');
  return [{ file: hours.file, stamp: hours.stamp, steps }];
}

export function addHours(hours: HoursFile | null, period: HoursLine['period'], name: string): FileChange[] {
  const text = textOf(period, name);
  if (hours) return changing(hours, [{ do: 'insert', line: hours.end, cells: [text] }]);
  // What a schedule does not name is off, so closed dates alone would close the sign for good.
  const lines = name === OFF ? [ALWAYS, text] : [text];
  return [{ file: SCHEDULE, stamp: null, text: [...lines, ''].join('\r\n') }];
}

export const setHours = (
  hours: HoursFile,
  old: HoursLine,
  period: HoursLine['period'],
  name: string,
): FileChange[] => changing(hours, setLine(old, textOf(period, name)));

/** Once nothing opens the sign, it plays all day again. */
export function removeHours(hours: HoursFile, gone: HoursLine): FileChange[] {
  if (hours.count === 1) return [{ file: hours.file, stamp: hours.stamp, text: null }];
  const opens = hours.lines.some(({ line, name }) => line !== gone.line && name.toLowerCase() !== OFF);
  return changing(hours, opens ? [{ do: 'remove', line: gone.line }] : setLine(gone, ALWAYS));
}
