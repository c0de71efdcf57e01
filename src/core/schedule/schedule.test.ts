import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { LIMITS } from '../limits';
import {
  BROKEN,
  check,
  eventsOf,
  memoryCard,
  problemsOf,
  sound,
  STILL,
  story,
  video,
} from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { minuteAt } from '../hours/calendar';
import { describeWeek } from './week';

// In 2031 Berlin's clocks skip from 02:00 on 30 March, and go back from 03:00 on 26 October.
beforeEach(() => vi.stubEnv('TZ', 'Europe/Berlin'));
afterEach(() => vi.unstubAllEnvs());

const media = {
  'a.png': STILL,
  'b.png': STILL,
  'c.png': STILL,
  'd.png': STILL,
  'film.mpg': video(50),
  'song.mp3': sound(30),
  'bad.png': BROKEN,
};
const cardOf = (lines, more) => ({ ...media, ...more, 'autoschedule.txt': lines });
const time = (text) => new Date(text).getTime();
const HOUR = 3600;
const run = (lines, at, seconds, more, presses = []) =>
  story(cardOf(lines, more), seconds, presses, { at: time(at) });

const HOURS = [
  'REM hours',
  '*/*/*-*-09:00',
  'a.png',
  '*/*/*-*-18:00',
  'b.png',
  '',
  '*/*/*-Mon-09:00',
  'b.png',
  '2031/12/24-*-12:00',
  'c.png',
];

describe('at power-up', () => {
  it.each([
    ['2031-12-22T10:00', 'b.png'],
    ['2031-12-23T08:59', 'b.png'],
    ['2031-12-23T09:00', 'a.png'],
    ['2031-12-24T13:00', 'c.png'],
    ['2031-12-24T18:00', 'b.png'],
  ])('on %s the entry that occurred last plays, the later one in a tie', async (at, file) => {
    expect(await run(HOURS, at, 1)).toEqual([`0 ${file}`]);
  });

  it('looks back however far, and before any entry starts the one due soonest', async () => {
    expect(await run(['*/2/29-Mon-0:0 a.png', '2001/1/1-*-0:0 b.png'], '2043-06-01T00:00', 1)).toEqual([
      '0 a.png',
    ]);
    expect(await run(['2090/1/1-*-0:0 a.png', '2050/1/1-*-0:0 b.png'], '1970-01-01T01:00', 1)).toEqual([
      '0 b.png',
    ]);
  });

  it('misses no entry, however soon it is due', async () => {
    expect(await run(HOURS, '2031-12-24T11:59:59.999', 1)).toEqual(['0 a.png', '0.001 c.png']);
  });
});

describe('an entry', () => {
  it('starts its file from the top each time, but only once for a run of minutes', async () => {
    expect(await run(['*/*/*-*-*:30', 'film.mpg'], '2031-12-22T10:00', 2 * HOUR)).toEqual([
      '0 film.mpg',
      '1800 film.mpg',
      '5400 film.mpg',
    ]);
    expect(
      await run(['*/*/*-*-*:*', 'song.mp3', '*/*/*-*-10:05', 'a.png'], '2031-12-22T10:00', 23 * HOUR),
    ).toEqual(['0 song.mp3', '300 a.png', '360 song.mp3']);
  });

  it('cuts off a pause or a stopped playlist, and starts a table afresh with the lights as they were', async () => {
    const files = {
      'wait.bsp': ['lighton 3', 'a.png', 'pause 9999', 'b.png'],
      'stop.bsp': ['c.png', 'stop'],
      'autoplay.csv': [
        'DELETEREGISTRYKEY,K',
        'EVENTS,,button:0,timeout:70',
        'STATE,d.png,b.png:counter(K)',
        'STATE,b.png,,d.png',
      ],
    };
    const lines = ['wait.bsp', 'autoplay.csv', 'stop.bsp', 'autoplay.csv'].map(
      (file, minute) => `*/*/*-*-10:0${minute} ${file}`,
    );
    expect(await run(lines, '2031-12-22T10:00', 200, files, [61, 181])).toEqual([
      ...[
        '0 lights[3]',
        '0 a.png',
        '60 d.png',
        '61 User.K=1',
        '61 b.png',
        '120 c.png',
        '180 d.png',
        '181 User.K=1',
        '181 b.png',
      ],
    ]);
    expect(await problemsOf(cardOf(lines, files))).toEqual([]);
  });

  it('turns the picture back on, with default settings', async () => {
    const files = cardOf(['*/*/*-*-10:00 dark.bsp', '*/*/*-*-10:01 b.png'], {
      'dark.bsp': ['powersavemodeon', 'imagemode 3', 'a.png'],
    });
    const { last, items, wait } = await startCard(files, { at: time('2031-12-22T10:00') });
    expect([last('screen').powerSave, items()[0].imageMode]).toEqual([true, 3]);
    await wait(60_000);
    expect([last('screen').powerSave, items()[0].imageMode]).toEqual([false, 1]);
  });

  it.each(['gone.png', 'bad.png', 'empty.csv'])('that names %s is reported and left out', async (name) => {
    const card = cardOf(['*/*/*-*-09:00 a.png', `*/*/*-*-10:00 ${name}`, '*/*/*-*-11:00 b.png'], {
      'empty.csv': 'x',
    });
    for (const at of ['2031-12-22T09:30', '2031-12-22T10:30']) {
      const events = await eventsOf(card, 2 * HOUR, [], { at: time(at) });
      expect(events.map(({ type, file }) => (type === 'play' ? file : type)).sort()).toEqual([
        'a.png',
        'b.png',
        'problem',
      ]);
    }
  });
});

describe('daylight saving', () => {
  const lines = ['*/*/*-*-01:00 a.png', '*/*/*-*-02:15 b.png', '*/*/*-*-02:30 c.png', '*/*/*-*-03:30 d.png'];

  it('starts the last entry of a skipped hour as the clocks jump', async () => {
    expect(await run(lines, '2031-03-30T01:00', 3 * HOUR)).toEqual(['0 a.png', '3600 c.png', '5400 d.png']);
    expect(await run(['*/*/*-*-02:30 film.mpg'], '2031-03-30T01:00', 3 * HOUR)).toEqual([
      '0 film.mpg',
      '3600 film.mpg',
    ]);
  });

  it('changes nothing in a repeated hour, even after a power cut in it', async () => {
    expect(await run(lines, '2031-10-26T01:00', 4 * HOUR)).toEqual([
      '0 a.png',
      '4500 b.png',
      '5400 c.png',
      '12600 d.png',
    ]);
    expect(await run(lines, '2031-10-26T02:10+01:00', 2 * HOUR)).toEqual(['0 c.png', '4800 d.png']);
  });
});

describe('when the clock is set, or the machine wakes', () => {
  async function filesPlayed(at, ...jumps) {
    const { clock, wait, plans, fileOf } = await startCard(cardOf(HOURS), { at: time(at) });
    for (const jump of jumps) {
      if (typeof jump === 'string') clock.setWallTime(time(jump));
      await wait(typeof jump === 'string' ? 0 : jump * 1000);
    }
    return [...new Map(plans().map(({ items: [item] }) => [item.id, fileOf(item)])).values()];
  }

  it('a clock that was wrong at boot is followed as soon as it is right, backwards too', async () => {
    expect(await filesPlayed('1970-01-01T01:00', '2031-12-23T17:59', 60)).toEqual([
      'b.png',
      'a.png',
      'b.png',
    ]);
    expect(await filesPlayed('2099-01-01T10:00', '2031-12-24T17:00', HOUR)).toEqual([
      'a.png',
      'c.png',
      'b.png',
    ]);
  });

  it('the file is not started again if the same entry wins', async () => {
    expect(await filesPlayed('2031-12-23T10:00', '2031-12-26T11:00', '2031-12-23T09:30')).toEqual(['a.png']);
  });

  it('a clock trimmed back by seconds does not undo an entry, or repeat it', async () => {
    expect(await filesPlayed('2031-12-23T17:59:59', 2, '2031-12-23T17:59:55', 600)).toEqual([
      'a.png',
      'b.png',
    ]);
  });
});

it('agrees with a search of every minute', async () => {
  const field = (...values) => fc.oneof(fc.constant('*'), fc.constantFrom(...values));
  const entry = fc.tuple(
    field(2031, 2030),
    field(3, 10),
    field(25, 26, 29, 30, 31),
    field('Sat', 'Sun'),
    field(0, 1, 2, 3, 23),
    field(0, 15, 59),
  );
  const entries = fc.array(
    entry.filter(([year, month, day, weekday]) => [year, month, day, weekday].includes('*')),
    { minLength: 1, maxLength: 4 },
  );
  const DAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
  const property = fc.asyncProperty(
    entries,
    fc.constantFrom('2031-03-29T20:00', '2031-10-25T20:00'),
    fc.nat(600),
    async (given, day, late) => {
      // The first entry gives every search a near beginning.
      const all = [['*', '*', '*', 'Fri', 12, 0], ...given];
      const names = all.map((_, index) => `${index}.png`);
      const start = time(day) + late * 60_000;
      const winnerAt = (face) => {
        const date = new Date(face);
        const parts = [
          date.getUTCFullYear(),
          date.getUTCMonth() + 1,
          date.getUTCDate(),
          DAYS[date.getUTCDay()],
          date.getUTCHours(),
          date.getUTCMinutes(),
        ];
        return all.findLastIndex((fields) =>
          fields.every((field, index) => field === '*' || field === parts[index]),
        );
      };
      const expected = [];
      let [playing, reached] = [-1, time(day) - 2 * 86_400_000];
      for (let now = reached; now < start + 30 * HOUR * 1000; now += 60_000) {
        let starts = false;
        while (reached < now - new Date(now).getTimezoneOffset() * 60_000) {
          const winner = winnerAt((reached += 60_000));
          if (winner < 0) continue;
          starts ||= all[winner][5] !== '*' || winnerAt(reached - 60_000) !== winner;
          playing = winner;
        }
        if (now === start || (now > start && starts))
          expected.push(`${(now - start) / 1000} ${names[playing]}`);
      }
      const lines = all.map(
        ([y, m, d, w, h, min], index) => `${y}/${m}/${d}-${w}-${h}:${min} ${names[index]}`,
      );
      const card = { ...Object.fromEntries(names.map((name) => [name, STILL])), 'autoschedule.txt': lines };
      expect(await story(card, 30 * HOUR, [], { at: start })).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 200 });
});

describe('the file', () => {
  it.each([
    ['on one line', ['*/*/*-*-9:0 a.png', '*/*/*-MONDAY-18:00\trembrandt 1.png']],
    [
      'from a spreadsheet',
      [
        'sep=;',
        'Opening hours;;',
        ';;',
        '"*/*/*-*-09:00";;',
        '"a.png";;',
        '*/*/*-mon-18:00;"Rembrandt 1.png";',
      ],
    ],
    [
      'from a word processor',
      ['  * / * / * – * – 09:00\u00a0', 'rem between', '', '“A.PNG”', '*/*/*-Mon-18:00', 'REMBRANDT 1.PNG'],
    ],
    [
      'as Unicode text',
      Buffer.from('\ufeff*/*/*-*-09:00\t\r\na.png\t\r\n*/*/*-Mon-18:00\t\r\ncf:/rembrandt 1.png', 'utf16le'),
    ],
  ])('means the same when saved %s', async (_, lines) => {
    const more = { 'rembrandt 1.png': STILL };
    expect(await run(lines, '2031-12-22T17:00', 2 * HOUR, more)).toEqual(['0 a.png', '3600 rembrandt 1.png']);
    expect(await problemsOf(cardOf(lines, more))).toEqual([]);
  });

  it.each([
    ['*/*/*-09:00', 'bad-time', /Year\/Month\/Day-Weekday-Hour:Minute/],
    ['*/*/*-*-09:00:30', 'bad-time', /no lists, ranges or seconds/],
    ['*/*/*-*-09:00,30', 'bad-time', /no lists/],
    ['24/12/2031-*-09:00', 'bad-time', /year must be.*The order is Year\/Month\/Day/],
    ['*/*/*-*-24:00', 'bad-time', /hour must be from 0 to 23/],
    ['*/*/*-Lun-09:00', 'bad-time', /not a weekday/],
    ['*/2/30-*-09:00', 'never-occurs', /no calendar has this date/],
    ['2033/2/29-*-09:00', 'never-occurs', /no calendar has this date/],
    ['2020/1/1-*-09:00', 'never-occurs', /has passed/],
    ['2032/1/1-Mon-09:00', 'wrong-weekday', /is a Thursday/],
    ['*/*/*-Mon-10:00', 'never-wins', /line 3/],
    ['2032/*/1-*-10:00', 'never-wins', /line 3/],
  ])('reports %s, and goes on with the next pair', async (text, code, message) => {
    const card = cardOf([text, 'b.png', '*/*/*-*-10:00', 'a.png']);
    expect((await check(card, minuteAt(time('2031-12-22T10:00')))).problems).toMatchObject([
      { line: 1, code, message: expect.stringMatching(message) },
    ]);
    expect(await story(card, 1, [], { at: time('2031-12-22T10:00') })).toEqual(['0 a.png']);
  });

  it('finds an entry that only several later ones outrank together', async () => {
    const week = 'Mon Tue Wed Thu Fri Sat Sun'.split(' ').map((day) => `*/*/*-${day}-*:* b.png`);
    expect(await problemsOf(cardOf(['*/*/*-*-09:00 a.png', ...week]))).toEqual([
      'autoschedule.txt:1 never-wins',
    ]);
    expect(
      await problemsOf(cardOf(['*/*/*-*-09:00 a.png', ...week.slice(1), '2031/*/*-*-09:00 c.png'])),
    ).toEqual([]);
  });

  it('reports half a pair without shifting the others', async () => {
    const lines = [
      '*/*/*-*-08:00',
      '*/*/*-*-09:00',
      'a.png',
      'b.png',
      '*/*/*-*-10:00',
      'remove.png',
      '*/*/*-*-11:00',
      'notes.txt',
      '*/*/*-*-12:00',
    ];
    expect((await problemsOf(cardOf(lines, { 'notes.txt': 'x' }))).join()).toBe(
      ['1 no-file', '4 no-time', '6 missing-file', '8 not-media', '9 no-file']
        .map((problem) => `autoschedule.txt:${problem}`)
        .join(),
    );
  });

  it.each([
    ['REM nothing', 'no-entries'],
    ['*/*/*-*-09:00 gone.png', 'no-entries'],
    ['*/*/*-*-09:00 a.png\n'.repeat(LIMITS.scheduleEntries + 1), 'too-large'],
  ])('is passed over if it cannot be used (%#)', async (text, code) => {
    const { plays, problems } = await check(cardOf(text, { 'autoplay.bsp': 'a.png' }));
    expect([plays, problems.at(-1).code]).toEqual(['autoplay.bsp', code]);
  });

  it('never makes the reader throw', async () => {
    const words = fc.constantFrom(
      ...'\n \n */*/*- 2031/ 2/ 30- *- Mon- 9: *: * 00 a.png bad.png autoschedule.txt rem " ; ../'.split(' '),
      ' ',
      '\n*/*/*-*-*:0\n',
    );
    const property = fc.asyncProperty(
      fc.array(fc.oneof({ weight: 9, arbitrary: words }, fc.string()), { maxLength: 40, size: 'max' }),
      async (parts) => {
        const card = cardOf(parts.join(''));
        for (const { message } of (await check(card, 0)).problems) expect(message).toMatch(/[.?]$/);
        expect((await story(card, 100)).length).toBeLessThan(100);
      },
    );
    await fc.assert(property, { seed: 9, numRuns: 300 });
  });
});

it('tells the coming week in plain words', async () => {
  const week = async (lines) =>
    describeWeek((await memoryCard(cardOf(lines))).show, minuteAt(time('2031-12-22T10:00')));
  expect((await week(HOURS)).slice(0, 4)).toEqual([
    'Now, on Monday 22 December 2031 at 10:00, b.png plays.',
    'Monday 22 December: b.png at 18:00.',
    'Tuesday 23 December: a.png at 09:00, then b.png at 18:00.',
    'Wednesday 24 December: a.png at 09:00, then c.png at 12:00, then b.png at 18:00.',
  ]);
  expect((await week(['*/*/*-Tue-*:00 a.png'])).slice(1, 3)).toEqual([
    'Monday 22 December: a.png carries on.',
    expect.stringMatching(/at 07:00, and 16 more starts\.$/),
  ]);
});
