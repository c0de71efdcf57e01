import { quote } from '../problem';
import { DAY_MINUTES, WEEKDAYS } from './calendar';
import { AMBIGUOUS_DATE, BadTime, DATES, readDates, refuseAmbiguous, TO } from './parse-dates';
import type { Period } from './period';

export const PERIOD_FORM = 'Write dates, days and hours like Tue-Sun 10:00-17:30, or 24 Dec to 26 Dec.';

const NAMES = WEEKDAYS.map((name) => name.toLowerCase());
const WEEKDAY = `((?:${NAMES.map((name) => `${name}s?|${name.slice(0, 3)}`).join('|')}|tues|weds|thurs?)\\.?)`;
const TIME = '(noon|midnight|\\d{1,2}(?:[:.]\\d\\d(?::00)?|h(?:\\d\\d)?)?(?: ?[ap]\\.?m\\.?)?)';
const NOON = DAY_MINUTES / 2;

const weekdayOf = (word: string): number => NAMES.findIndex((name) => name.startsWith(word.slice(0, 3)));

function weekdaysFrom(first: number, last: number): number[] {
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, later) => (first + later) % 7);
}

function readTime(text: string): number {
  if (!/^\d/.test(text)) return text === 'noon' ? NOON : 0;
  const [hour = 0, minute = 0] = text.match(/\d+/g)?.map(Number) ?? [];
  const half = /[ap]/.exec(text)?.[0];
  if (minute > 59 || (half ? hour < 1 || hour > 12 : hour * 60 + minute > DAY_MINUTES))
    throw new BadTime(`${quote(text)} is not a time of day.`);
  return half ? (hour % 12) * 60 + minute + (half === 'p' ? NOON : 0) : hour * 60 + minute;
}

function readSpan(from: string, to: string): Period['spans'][0] {
  const end = readTime(to);
  let start = readTime(from) % DAY_MINUTES;
  // In "5-9 pm", both are in the afternoon.
  if (to.includes('p') && !/[a-z]/.test(from) && start + NOON < end) start += NOON;
  // "9:00-5:00" is mostly an office's day. Whoever means the night can write 05:00.
  if (/^[\d:.]+$/.test(from) && /^[1-9]([:.][\d:]+)?$/.test(to) && end < start && start <= NOON)
    throw new BadTime(
      `${quote(`${from}-${to}`)} would run through the night. Write ${from} ${start < NOON ? 'am' : 'pm'} - ${to} pm, or use the 24-hour clock with two digits for each hour.`,
    );
  return [start, end > start ? end : end + DAY_MINUTES];
}

type Reader = (period: Period, match: RegExpExecArray) => unknown;

const part = (pattern: string, read: Reader): [RegExp, Reader] => [
  new RegExp(`^(?:${pattern})(?=[\\s,;:"]|$)(?!:\\d)`),
  read,
];

const PARTS = [
  part(AMBIGUOUS_DATE, (_, [text]) => refuseAmbiguous(text)),
  part(DATES, ({ dates }, [, from = '', to]) => dates.push(readDates(from, to))),
  part(`(?:every |on )?${WEEKDAY}(?:${TO}${WEEKDAY})?`, ({ weekdays }, [, first = '', last = first]) =>
    weekdays.push(...weekdaysFrom(weekdayOf(first), weekdayOf(last))),
  ),
  part('daily|every ?day', ({ weekdays }) => weekdays.push(...weekdaysFrom(0, 6))),
  part('(?:on )?weekdays|every weekday', ({ weekdays }) => weekdays.push(...weekdaysFrom(1, 5))),
  part('(?:every |on |at )?weekends?', ({ weekdays }) => weekdays.push(6, 0)),
  part(`(?:from )?${TIME}${TO}${TIME}`, ({ spans }, [, from = '', to = '']) =>
    spans.push(readSpan(from, to)),
  ),
];

/** With one kind of dash and space, and in small letters. It stays as long as it was. */
export const plainly = (text: string): string =>
  text
    .replace(/[‐-―−]/g, '-')
    .replace(/\s/g, ' ')
    .replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** The period that a text starts with, if any, and what follows it. Throws `BadTime`. */
export function readPeriod(written: string): { period: Period | undefined; rest: string } {
  const text = written.replace(/\s{2,}/g, ' ');
  const period: Period = { dates: [], weekdays: [], spans: [] };
  let [rest, isFound] = [plainly(text), false];
  for (;;) {
    // "Mon,Wed" and "Mon/Wed" are lists too.
    const ahead = (isFound ? rest.replace(/^(?:[\s,;:&/]|and )+/, '') : rest).replace(
      /^([a-z]+)\/(?=[a-z])/,
      '$1,',
    );
    const [match, read] =
      PARTS.map(([pattern, reader]) => [pattern.exec(ahead), reader] as const).find(([found]) => found) ?? [];
    if (!match || !read) break;
    read(period, match);
    [rest, isFound] = [ahead.slice(match[0].length), true];
  }
  return {
    period: isFound ? period : undefined,
    rest: text.slice(text.length - rest.length).replace(/^[\s,;:]+/, ''),
  };
}
