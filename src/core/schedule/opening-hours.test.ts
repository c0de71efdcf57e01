import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { check, eventsOf, problemsOf, STILL } from '../testing/memory-card';

const MEDIA = { 'a.png': STILL, 'b.png': STILL, 'c.png': STILL, 'May fair.png': STILL };
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const DAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const two = (number) => String(number).padStart(2, '0');
const clockOf = (minutes) => `${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`;
const cardOf = (lines, more) => ({ ...MEDIA, 'autoschedule.txt': lines, ...more });

afterEach(() => vi.unstubAllEnvs());

/** Each change of what is shown, as `[wall time, file]`. */
async function changes(files, at, days) {
  const events = await eventsOf(files, (days * DAY) / 1000 - 1, [], { at });
  return events
    .filter(({ type }) => type === 'play' || type === 'off')
    .map(({ t, file = 'off' }) => [at + t, file])
    .filter(([, file], index, all) => file !== all[index - 1]?.[1]);
}

/** From Monday 22 December 2031. */
async function week(lines, days = 7, more = {}) {
  const found = await changes(cardOf(lines, more), new Date(2031, 11, 22).getTime(), days);
  return found.map(([time, file]) => {
    const date = new Date(time);
    return `${DAYS[date.getDay()]} ${clockOf(date.getHours() * 60 + date.getMinutes())} ${file}`;
  });
}

it('opens, stays open late, and closes for Christmas', async () => {
  const lines = ['24 Dec to 26 Dec off', 'Tue-Sun 10:00-17:30 a.png', 'Saturday 5:30 pm - 9 pm b.png'];
  expect(await week(lines)).toEqual([
    ...['Mon 00:00 off', 'Tue 10:00 a.png', 'Tue 17:30 off'],
    ...['Sat 10:00 a.png', 'Sat 17:30 b.png', 'Sat 21:00 off', 'Sun 10:00 a.png', 'Sun 17:30 off'],
  ]);
  expect(await problemsOf(cardOf(lines))).toEqual([]);
});

it.each([
  'Tue 09:00-17:00 a.png',
  'tuesdays 9am – 5pm a.png',
  'TUESDAY: 9.00 to 17.00 "a.png"',
  'Tue, Sat 9 a.m.-5 p.m.\ta.png',
  '2031-12-23 9:00-17:00 a.png',
  'every Tuesday 9h-17h00 a.png',
  'Tue\t9:00:00 AM - 17:00:00\ta.png',
  'December 23rd, 9-5 pm, A.PNG',
  '23 Dec Tue 9:00\u202fAM - 5:00\u202fPM a.png',
])('reads %s', async (line) => {
  expect(await week([line], 3)).toEqual(['Mon 00:00 off', 'Tue 09:00 a.png', 'Tue 17:00 off']);
});

it('gives a span that passes midnight to the day on which it starts', async () => {
  expect(await week(['otherwise b.png', 'Mon 22:00-02:00 a.png'], 3)).toEqual([
    ...['Mon 00:00 b.png', 'Mon 22:00 a.png', 'Tue 02:00 b.png'],
  ]);
});

it('takes a file whose name begins like a date for the file', async () => {
  expect(await week(['Tue May fair.png'], 2)).toEqual(['Mon 00:00 off', 'Tue 00:00 May fair.png']);
});

it("plays the card's own show in hours that name no file", async () => {
  expect(await week(['Mon 10:00-11:00'], 1, { 'autoplay.bsp': 'c.png' })).toEqual([
    ...['Mon 00:00 off', 'Mon 10:00 c.png', 'Mon 11:00 off'],
  ]);
});

it('does not start a show again where one line gives way to another with the same file', async () => {
  const files = cardOf(['daily 00:00-00:01 l.bsp', 'daily 00:01-00:02 l.bsp'], {
    'l.bsp': 'print start\na.png\nstop',
  });
  const events = await eventsOf(files, 150, [], { at: new Date(2031, 0, 1).getTime() });
  expect(events.filter(({ type }) => type === 'play')).toHaveLength(1);
});

it.each([
  ['03/04/2031 off', 'bad-time', /2031-04-03/],
  ['30 Feb off', 'bad-time', /no calendar/],
  ['Mon 10:00-25:00 a.png', 'bad-time', /not a time of day/],
  ['Mon 9-5 a.png', 'bad-time', /9 am - 5 pm/],
  ['Mon 9:00-5:30 a.png', 'bad-time', /9:00 am - 5:30 pm/],
  ['Mon 10:00 a.png', 'bad-time', /neither a time/],
  ['Mon 10:00-12:00 aa.png', 'missing-file', /a\.png/],
])('reports %s, and keeps the other lines', async (line, code, message) => {
  const lines = ['Tue b.png', line];
  expect((await check(cardOf(lines))).problems).toMatchObject([
    { line: 2, code, message: expect.stringMatching(message) },
  ]);
  expect(await week(lines, 2)).toEqual(['Mon 00:00 off', 'Tue 00:00 b.png']);
});

it('refuses a file that mixes hours with start times', async () => {
  const { plays, problems } = await check(cardOf(['Tue b.png', '*/*/*-*-10:00', 'a.png']));
  expect([plays, problems]).toMatchObject(['folder', [{ file: 'autoschedule.txt', severity: 'error' }]]);
});

describe('among start times', () => {
  it('takes off', async () => {
    expect(await week(['*/*/*-*-10:00', 'a.png', '*/*/*-*-18:00', 'off'], 1)).toEqual([
      ...['Mon 00:00 off', 'Mon 10:00 a.png', 'Mon 18:00 off'],
    ]);
  });

  it('warns of a closed day that opens again', async () => {
    const lines = ['*/*/*-*-10:00', 'a.png', '*/*/*-Thu-17:30', 'b.png', '*/12/24-*-10:00', 'c.png'];
    expect((await check(cardOf(lines))).problems).toMatchObject([
      { line: 5, severity: 'warning', message: expect.stringContaining('a Thursday, line 3') },
    ]);
  });
});

describe('against a search of every minute', () => {
  const quarter = fc.integer({ min: 0, max: 95 }).map((count) => count * 15);
  const nearChange = fc.integer({ min: 4, max: 13 }).map((count) => count * 15);
  const time = fc.oneof(quarter, nearChange);
  const pair = (one) => fc.option(fc.tuple(one, one), { nil: undefined, freq: 2 });
  const rule = fc.record({
    dates: pair(fc.integer({ min: -1, max: 4 })).map((ends) => ends?.sort((a, b) => a - b)),
    isYearly: fc.boolean(),
    days: pair(fc.integer({ min: 0, max: 6 })),
    span: pair(time).filter((ends) => !ends || ends[0] !== ends[1]),
    file: fc.constantFrom('a.png', 'b.png', 'c.png', 'off'),
  });

  function lineOf({ dates, isYearly, days, span, file }, dayAt) {
    const dateOf = (day) =>
      isYearly ? `${day.getUTCDate()} ${MONTHS[day.getUTCMonth()]}` : day.toISOString().slice(0, 10);
    const when = [
      dates?.map((day) => dateOf(dayAt(day))).join(' to '),
      days?.map((day) => DAYS[day]).join('-'),
      span?.map(clockOf).join('-'),
    ];
    return `${when.filter(Boolean).join(' ') || 'daily'} ${file}`;
  }

  function holds({ dates, days, span: [start, end] = [0, 1440] }, today, minute, dayAt) {
    if (start < end ? minute < start || minute >= end : minute < start && minute >= end) return false;
    const day = minute < start ? today - 1 : today;
    const isWeekday = !days || (dayAt(day).getUTCDay() - days[0] + 7) % 7 <= (days[1] - days[0] + 7) % 7;
    return isWeekday && (!dates || (day >= dates[0] && day <= dates[1]));
  }

  it.each([
    ['Europe/Berlin', 2, 28],
    ['Europe/Berlin', 9, 24],
    ['America/New_York', 9, 31],
    ['Australia/Lord_Howe', 3, 4],
    ['UTC', 11, 30],
  ])('the hours agree in %s, from month %i, day %i', async (zone, month, date) => {
    vi.stubEnv('TZ', zone);
    const at = new Date(2031, month, date).getTime();
    const dayAt = (day) => new Date(Date.UTC(2031, month, date + day));
    const agrees = async (rules) => {
      const expected = [];
      // An hour that the clock repeats is lived once: the sign holds what it had until the clock has caught up.
      for (let time = at, latest = -Infinity; time < at + 4 * DAY; time += MINUTE) {
        latest = Math.max(latest, time - new Date(time).getTimezoneOffset() * MINUTE - dayAt(0).getTime());
        const holding = rules.filter((one) =>
          holds(one, Math.floor(latest / DAY), (latest % DAY) / MINUTE, dayAt),
        );
        const file = (holding.findLast(({ dates }) => dates) ?? holding.at(-1))?.file ?? 'off';
        if (file !== expected.at(-1)?.[1]) expected.push([time, file]);
      }
      const lines = rules.map((one) => lineOf(one, dayAt));
      expect(await changes(cardOf(lines), at, 4), lines.join('\n')).toEqual(expected);
    };
    expect(new Date(at + 96 * HOUR).getHours() + new Date(at + 96 * HOUR).getMinutes() > 0).toBe(
      zone !== 'UTC',
    );
    const rules = fc
      .array(rule, { minLength: 1, maxLength: 5 })
      .filter((all) => all.some(({ file }) => file !== 'off'));
    await fc.assert(fc.asyncProperty(rules, agrees), { seed: 16, numRuns: 40 });
  });
});
