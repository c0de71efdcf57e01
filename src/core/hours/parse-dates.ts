import { quote } from '../problem';
import { dateOfDay, dayOfDate } from './calendar';
import { orderOf, type Day, type Period } from './period';

/** Its message is for the card's author. */
export class BadTime extends Error {}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const MONTH = `(?:${MONTHS.map((name) => `${name}|${name.slice(0, 3)}`).join('|')}|sept)\\.?`;
const DAY = '\\d{1,2}(?:st|nd|rd|th|\\.)?';
const YEAR = '(?:,? \\d{4}(?![-:\\d]))?';

export const TO = '(?: ?- ?| (?:to|until|till|through) )';
export const DATE = `(?:\\d{4}[-/]\\d{1,2}[-/]\\d{1,2}|${DAY} ?(?:of )?${MONTH}${YEAR}|${MONTH} ${DAY}${YEAR})`;
/** The first may be a day alone, as in `24-26 Dec`, or the second, as in `Dec 24-26`. */
export const DATES = `(${DATE}|${DAY}(?=${TO}${DAY} ?(?:of )?${MONTH}))(?:${TO}(${DATE}|${DAY}))?`;
export const AMBIGUOUS_DATE = '\\d{1,2}([/.-])\\d{1,2}\\1\\d{2,4}|\\d{1,2}/\\d{1,2}';

export function refuseAmbiguous(text: string): never {
  throw new BadTime(
    `${quote(text)} could have the day or the month first. Write it like 2031-04-03, or 3 April.`,
  );
}

/** A day alone takes its month and year from `other`. */
export function readDate(text: string, other?: Day): Day {
  const numbers = text.match(/\d+/g)?.map(Number) ?? [];
  const named = MONTHS.findIndex((name) => text.includes(name.slice(0, 3))) + 1;
  const [year = null, month = 1, day = 1] =
    numbers.length === 3
      ? numbers
      : [numbers[1] ?? (named ? undefined : other?.year), named || other?.month, numbers[0]];
  // In a leap year, unless it says otherwise.
  const real = dateOfDay(dayOfDate(year ?? 2000, month, day));
  if (real.month !== month || real.day !== day) throw new BadTime(`no calendar has the date ${quote(text)}.`);
  return { year, month: real.month, day: real.day };
}

/** A year at only one end counts for both. */
export function rangeOf(from: Day, to: Day): Period['dates'][0] {
  const wraps = Number(orderOf({ ...from, year: null }) > orderOf({ ...to, year: null }));
  const first = { ...from, year: from.year ?? (to.year === null ? null : to.year - wraps) };
  const last = { ...to, year: to.year ?? (from.year === null ? null : from.year + wraps) };
  if (first.year !== null && orderOf(first) > orderOf(last))
    throw new BadTime('its last date is before its first.');
  return [first, last];
}

export function readDates(from: string, to = from): Period['dates'][0] {
  if (new RegExp(`^${DAY}$`).test(from)) return rangeOf(readDate(from, readDate(to)), readDate(to));
  return rangeOf(readDate(from), readDate(to, readDate(from)));
}
