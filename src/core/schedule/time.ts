import { quote, warning, type Report } from '../problem';
import { dateOfDay, dayOfDate, WEEKDAYS, type When } from '../hours/calendar';

export const TIME_FORM = 'Write Year/Month/Day-Weekday-Hour:Minute, such as */*/*-Mon-09:00, with * for any.';

// A word processor turns a hyphen into a dash.
const TIME = new RegExp(
  `^${['/', '/', '[-–—]', '[-–—]', ':'].map((mark) => `([\\w*]+) *${mark} *`).join('')}([\\w*]+)`,
);

const RANGES = [
  ['year', 2000, 9999],
  ['month', 1, 12],
  ['day', 1, 31],
  ['hour', 0, 23],
  ['minute', 0, 59],
] as const;

export const isStartTime = (text: string): boolean =>
  /^[\d*]+ *\/ *[\d*]+ *\/ *[\d*]+ *[-–—] *[a-z*]/i.test(text);

/** Whether a line was meant as a time, well formed or not. */
export const looksLikeTime = (text: string): boolean => /^[\d*]{1,4} *[/.:-] *[\d*]/.test(text);

function parseFields([year, month, day, weekday = '', hour, minute]: (string | undefined)[]): When | string {
  const named = WEEKDAYS.findIndex(
    (name) => weekday.length >= 3 && name.toLowerCase().startsWith(weekday.toLowerCase()),
  );
  if (named < 0 && weekday !== '*')
    return `${quote(weekday)} is not a weekday. Write one of Sun, Mon, Tue, Wed, Thu, Fri and Sat, or *.`;
  const texts = { year, month, day, hour, minute };
  const when: When = {
    year: null,
    month: null,
    day: null,
    weekday: named < 0 ? null : named,
    hour: null,
    minute: null,
  };
  for (const [field, least, most] of RANGES) {
    const text = texts[field] ?? '';
    if (text === '*') continue;
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
      const order = field === 'hour' || field === 'minute' ? '' : ' The order is Year/Month/Day.';
      return `the ${field} must be from ${least} to ${most}, or *, not ${quote(text)}.${order}`;
    }
    when[field] = Number(text);
  }
  return when;
}

/** In a leap year's January, unless it says otherwise. */
function hasSuchDate({ year, month, day }: When): boolean {
  return day === null || dateOfDay(dayOfDate(year ?? 2000, month ?? 1, day)).day === day;
}

/** A whole date outranks the weekday that is given with it. */
function reconciled(when: When, report: Report): When {
  const { year, month, day, weekday } = when;
  if (year === null || month === null || day === null || weekday === null) return when;
  const date = dateOfDay(dayOfDate(year, month, day));
  if (hasSuchDate(when) && date.weekday !== weekday) {
    const message = `this date is a ${WEEKDAYS[date.weekday] ?? ''}, so the weekday is ignored. Check the date, and write * for the weekday.`;
    report(warning('wrong-weekday', message));
  }
  return { ...when, weekday: null };
}

/** The time that a line starts with, and what follows it on the line. Undefined, and reported, if it is no good. */
export function parseTime(text: string, report: Report): { when?: When; rest: string } {
  const match = TIME.exec(text);
  const after = text.slice(match?.[0].length);
  const isWhole = match !== null && /^($|[\s,;"])/.test(after) && !/^[,;]\d+$/.test(after);
  const fields = isWhole
    ? parseFields(match.slice(1))
    : `${quote(text)} is not a time. ${TIME_FORM} There are no lists, ranges or seconds.`;
  const rest = isWhole ? after : '';
  if (typeof fields === 'string') {
    report(warning('bad-time', `${fields} The entry is left out.`));
    return { rest };
  }
  const when = reconciled(fields, report);
  if (hasSuchDate(when)) return { when, rest };
  report(
    warning(
      'never-occurs',
      'no calendar has this date, so the entry never occurs. The order is Year/Month/Day.',
    ),
  );
  return { rest };
}
