import { parseSecondsAsMs } from '../card/values';
import { AMBIGUOUS_DATE, BadTime, DATE, rangeOf, readDate, refuseAmbiguous } from '../hours/parse-dates';
import { PERIOD_FORM, plainly, readPeriod } from '../hours/parse-period';
import type { Day, Period } from '../hours/period';
import { quote } from '../problem';
import type { Terms } from './playlist';

export const TERM_START = /\s+(?=(?:for|from|until|during)\s)/gi;

const SECONDS = /^for ([\d.,:]+(?: ?[sm][a-z]*)?)(?=\s|$)/;
const LIMIT = new RegExp(`^(from|until) (?:(${AMBIGUOUS_DATE.replace('\\1', '\\3')})|(${DATE}))(?=\\s|$)`);
const FORM = 'Write it like: for 20, from 2031-01-01, until 15 Jan, or during Mon-Fri 11:30-14:00.';

/** An open end of a yearly date is the turn of the year. */
function between(from: Day | undefined, until: Day | undefined): Period {
  const first = from ?? { year: until?.year ? 1 : null, month: 1, day: 1 };
  const last = until ?? { year: from?.year ? 9999 : null, month: 12, day: 31 };
  return { dates: [rangeOf(first, last)], weekdays: [], spans: [] };
}

/** Reads what follows a file's name. Throws `BadTime`. */
export function parseTerms(written: string): Terms {
  const terms: Terms = {};
  const during: Period[] = [];
  const limits = new Map<string | undefined, Day>();
  for (let rest = plainly(written).replace(/ +/g, ' '); (rest = rest.trim());) {
    const [length, limit] = [SECONDS.exec(rest), LIMIT.exec(rest)];
    const forMs = length && parseSecondsAsMs(length[1] ?? '');
    if (forMs) terms.forMs = forMs;
    else if (limit) limits.set(limit[1], limit[2] ? refuseAmbiguous(limit[2]) : readDate(limit[4] ?? ''));
    else if (!rest.startsWith('during ')) throw new BadTime(`${quote(rest)} is not understood. ${FORM}`);
    else {
      const read = readPeriod(rest.slice('during '.length));
      if (!read.period) throw new BadTime(`${quote(read.rest)} is not a time. ${PERIOD_FORM}`);
      during.push(read.period);
      rest = read.rest;
    }
    rest = rest.slice((length ?? limit)?.[0].length);
  }
  if (limits.size) during.push(between(limits.get('from'), limits.get('until')));
  return during.length ? { ...terms, during } : terms;
}
