import { DAY_MINUTES, dayOfMinute, MINUTE_MS } from '../hours/calendar';
import { OFF, type Slot } from './schedule';
import { nextStart, timetableOf } from './timetable';

const DAYS_AHEAD = 7;
const DAYS_TO_SEARCH = 35;
const MOST_LISTED = 8;

export const onFace = (minute: number): Date => new Date(minute * MINUTE_MS);
export const clockTime = (minute: number): string => onFace(minute).toISOString().slice(11, 16);

function dayName(minute: number): string {
  const part = (options: Intl.DateTimeFormatOptions): string =>
    onFace(minute).toLocaleDateString('en-GB', { ...options, timeZone: 'UTC' });
  return `${part({ weekday: 'long' })} ${part({ day: 'numeric', month: 'long' })}`;
}

/** What plays now, and then a line for each day of the coming week. */
export function describeWeek({ entries }: { entries: Slot[] }, now: number): string[] {
  const timetable = timetableOf(entries);
  const fileAt = (minute: number): string => timetable.playingAt(minute)?.file ?? 'nothing';
  const lines = [
    `Now, on ${dayName(now)} ${onFace(now).getUTCFullYear()} at ${clockTime(now)}, ${fileAt(now) === OFF ? 'the screen is off' : `${fileAt(now)} plays`}.`,
  ];
  for (let day = dayOfMinute(now); day <= dayOfMinute(now) + DAYS_AHEAD; day++) {
    const [first, end] = [day * DAY_MINUTES, (day + 1) * DAY_MINUTES];
    const starts: string[] = [];
    for (
      let at = nextStart(timetable, Math.max(now, first - 1), end);
      at < end;
      at = nextStart(timetable, at, end)
    )
      starts.push(`${fileAt(at)} at ${clockTime(at)}`);
    const more = starts.length > MOST_LISTED ? `, and ${starts.length - MOST_LISTED} more starts` : '';
    const words = starts.length
      ? starts.slice(0, MOST_LISTED).join(', then ') + more
      : fileAt(end - 1) === OFF
        ? 'it stays off'
        : `${fileAt(end - 1)} carries on`;
    lines.push(`${dayName(first)}: ${words}.`);
  }
  return lines;
}

/** The next start of another file within some weeks, as a local time. */
export function nextChange(
  { entries }: { entries: Slot[] },
  now: number,
): { time: string; file: string } | null {
  const [timetable, last] = [timetableOf(entries), now + DAYS_TO_SEARCH * DAY_MINUTES];
  const playing = timetable.playingAt(now)?.file;
  for (let at = nextStart(timetable, now, last); at < last; at = nextStart(timetable, at, last)) {
    const file = timetable.playingAt(at)?.file;
    if (file && file !== playing) return { time: onFace(at).toISOString().slice(0, 16), file };
  }
  return null;
}
