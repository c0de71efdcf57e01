import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BROKEN, eventsOf, problemsOf, sound, STILL, story, video } from '../testing/memory-card';
import { COMMANDS } from './commands';

const media = {
  'a.bmp': STILL,
  'b.bmp': STILL,
  'film.mpg': video(10),
  'song.mp3': sound(4),
  'bad.mpg': BROKEN,
};
const playlist = (...lines) => ({ ...media, 'autoplay.bsp': lines });

describe('a playlist', () => {
  it('keeps time through stills, pauses, a sub-playlist, a button and a film', async () => {
    const card = {
      ...playlist(
        'slideinterval 4',
        'lighton 17',
        'a.bmp',
        'pause 2',
        'lightoff 17',
        'more.bsp',
        'waitbuttonany',
        'film.mpg',
      ),
      'more.bsp': ['slideinterval 1', 'b.bmp'],
    };
    expect(await story(card, 20, [9])).toEqual([
      '0 lights[0]',
      '0 a.bmp',
      '6 lights[]',
      '6 b.bmp',
      '9 film.mpg',
      '19 lights[0]',
      '19 a.bmp',
    ]);
  });

  it('shows a still for 3 s, and plays video and sound once', async () => {
    const told = await story(playlist('a.bmp', 'song.mp3', 'film.mpg'), 18);
    expect(told).toEqual(['0 a.bmp', '3 song.mp3', '7 film.mpg', '17 a.bmp']);
  });

  it('keeps a setting across the loop', async () => {
    expect(await story(playlist('a.bmp', 'slideinterval 0.5'), 4)).toEqual([
      '0 a.bmp',
      '3 a.bmp',
      '3.5 a.bmp',
    ]);
  });

  it("starts a slide's time after its transition, and takes an unknown transition for a cut", async () => {
    const card = playlist('transition 15', 'a.bmp', 'transition 99', 'b.bmp');
    expect(await story(card, 8)).toEqual(['0 a.bmp', '4 b.bmp', '7 a.bmp']);
    expect(await problemsOf(card)).toEqual(['autoplay.bsp:3 bad-value']);
  });

  it('counts only a button pressed while it waits', async () => {
    const touch = { ms: 6000, input: { type: 'touch', x: 1, y: 1 } };
    const key = { ms: 6500, input: { type: 'keyboard', text: 'a' } };
    const card = playlist('a.bmp', 'pause 2', 'waitbuttonany', 'b.bmp');
    expect(await story(card, 9, [1, 4, touch, key, 8])).toEqual(['0 a.bmp', '8 b.bmp']);
  });

  it('pauses for decimal seconds and for milliseconds', async () => {
    const card = playlist('print one', 'pause 1.5', 'print two', 'pause 0,25', 'print three', 'pausems 250');
    expect(await story(card, 2.1)).toEqual(['0 one', '1.5 two', '1.75 three', '2 one']);
  });

  it('ends its callers too at stop', async () => {
    const card = { ...playlist('more.bsp', 'b.bmp'), 'more.bsp': ['a.bmp', 'stop', 'b.bmp'] };
    expect(await story(card, 100, [50])).toEqual(['0 a.bmp']);
  });

  it('reads no further than END in capitals', async () => {
    const card = playlist('a.bmp', 'end', 'b.bmp', 'END', 'gone.bmp', 'film.mpg');
    expect(await story(card, 7)).toEqual(['0 a.bmp', '3 b.bmp', '6 a.bmp']);
    expect(await problemsOf(card)).toEqual(['autoplay.bsp:2 unknown-line']);
  });

  it('switches lights by either numbering, and tells only changes', async () => {
    const card = playlist(
      'lighton 22',
      'lighton 5',
      'lighton 0',
      'gpioon 1, 19',
      'gpioon',
      'lighton 9',
      'stop',
    );
    expect(await story(card, 1)).toEqual(['0 lights[5]', '0 lights[0,5]', '0 lights[1,2]', '0 lights[]']);
    expect(await problemsOf(card)).toContain('autoplay.bsp:6 bad-value');
  });

  it('tells every line under debug, wherever that stands', async () => {
    const events = await eventsOf(playlist('a.bmp', 'debug'), 1);
    expect(events[0]).toEqual({ t: 0, type: 'debug', text: 'autoplay.bsp, line 1: a.bmp' });
  });

  it('shows the registry for one slide interval', async () => {
    expect(await story(playlist('DisplayRegistry-Lobby', 'a.bmp'), 4)).toEqual(['3 a.bmp']);
  });

  it('accepts the commands that have no effect, and warns of those for zones where there are none', async () => {
    const lines = [
      'gpioenableinput 1',
      'GPIOEnableOutput 2',
      'digitalaudiooutput 0',
      'NetworkTimerPeriodic 5',
      'audiochan 1',
    ];
    expect(await problemsOf(playlist(...lines, 'audiooutput 4', 'EnableZones', 'a.bmp'))).toEqual([
      'autoplay.bsp:7 misplaced-line',
    ]);
  });

  it.each([
    'slideinterval five',
    'slideinterval -1',
    'slideinterval 1,500',
    'imagemode 4',
    'volume',
    'videomode hd',
  ])('ignores "%s" with a warning', async (line) => {
    expect(await problemsOf(playlist(line, 'a.bmp'))).toEqual(['autoplay.bsp:1 bad-value']);
    expect(await story(playlist(line, 'a.bmp'), 4)).toEqual(['0 a.bmp', '3 a.bmp']);
  });

  it('plays files whose names begin like commands', async () => {
    const names = [
      'stopwatch.mpg',
      'rembrandt.bmp',
      'debugging.mpg',
      'volume1.mpg',
      'pause 2.mpg',
      'rem one.mpg',
    ];
    const card = {
      ...Object.fromEntries(names.map((name) => [name, video(1)])),
      'autoplay.bsp': names.map((name) => `  ${name} `),
    };
    expect(await story(card, 6)).toEqual(names.map((name, second) => `${second} ${name}`));
  });

  it('skips what is missing or broken, and tells of each once', async () => {
    const events = await eventsOf(playlist('gone.mpg', 'bad.mpg', 'a.bmp', 'bad.mpg'), 10);
    expect(events.filter(({ type }) => type === 'problem').map(({ line, code }) => [line, code])).toEqual([
      [1, 'missing-file'],
      [2, 'bad-media'],
    ]);
    expect(events.filter(({ type }) => type === 'play').map(({ t }) => t)).toEqual([0, 3000, 6000, 9000]);
  });
});

describe('a pass that takes no time', () => {
  it.each([[[]], [['bad.mpg']], [['pause 0']]])('rests for a second, with %j', async (lines) => {
    expect(await story(playlist('print pass', ...lines), 2.5)).toEqual(['0 pass', '1 pass', '2 pass']);
  });

  it('rests when every interval is zero', async () => {
    expect(await story(playlist('slideinterval 0', 'a.bmp'), 1.5)).toEqual(['0 a.bmp', '1 a.bmp']);
  });

  it('rests inside sub-playlists that multiply without end', async () => {
    const levels = Array.from({ length: 15 }, (_, level) => [
      `${level}.bsp`,
      Array(20).fill(`${level + 1}.bsp`),
    ]);
    const card = { ...playlist('print top', '0.bsp'), ...Object.fromEntries(levels), '15.bsp': ['volume 1'] };
    expect(await story(card, 3)).toEqual(['0 top']);
  });
});

describe('sub-playlists', () => {
  it('share settings with their caller both ways', async () => {
    const card = {
      ...playlist('slideinterval 1', 'more.bsp', 'a.bmp'),
      'more.bsp': ['b.bmp', 'slideinterval 5'],
    };
    expect(await story(card, 7)).toEqual(['0 b.bmp', '1 a.bmp', '6 b.bmp']);
  });

  it('that call each other play once each, with one problem', async () => {
    const card = { ...playlist('a.bmp', 'more.bsp'), 'more.bsp': ['AUTOPLAY.BSP', 'b.bmp'] };
    expect(await story(card, 7)).toEqual(['0 a.bmp', '3 b.bmp', '6 a.bmp']);
    expect(await problemsOf(card)).toEqual(['more.bsp:1 playlist-cycle']);
    expect((await eventsOf(card, 60)).filter(({ type }) => type === 'problem')).toHaveLength(1);
  });

  it('nest 16 deep and no deeper', async () => {
    const levels = Array.from({ length: 20 }, (_, index) => [
      `${index + 1}.bsp`,
      [`print ${index + 1}`, `${index + 2}.bsp`],
    ]);
    const card = { ...playlist('1.bsp', 'a.bmp'), ...Object.fromEntries(levels) };
    expect((await story(card, 1)).slice(-2)).toEqual(['0 16', '0 a.bmp']);
    expect(await problemsOf(card)).toEqual(['16.bsp:2 playlist-too-deep']);
  });
});

it('runs any text to its end, with time only going forward', async () => {
  const argument = fc.oneof(fc.string(), fc.integer({ min: -2, max: 25 }).map(String));
  const command = fc.tuple(fc.constantFrom(...COMMANDS.keys()), argument).map((words) => words.join(' '));
  const lines = fc.array(
    fc.oneof(
      fc.string({ unit: 'binary' }),
      command,
      fc.constantFrom(...Object.keys(media), 'more.bsp', 'autoplay.bsp'),
    ),
  );
  let wentOn = 0;
  const property = fc.asyncProperty(lines, lines, async (top, more) => {
    // The first two lines always run, so there is never a story with nothing in it.
    const card = { ...playlist('print first', 'a.bmp', ...top), 'more.bsp': more };
    const events = await eventsOf(card, 30, [2, 11]);
    const times = events.map(({ t }) => t);
    expect(events.filter(({ type }) => type === 'print' || type === 'play').slice(0, 2)).toEqual([
      { t: 0, type: 'print', text: 'first' },
      { t: 0, type: 'play', file: 'a.bmp' },
    ]);
    if (times.at(-1) > 3000) wentOn++;
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(times.every((t) => t < 30_000)).toBe(true);
  });
  await fc.assert(property, { seed: 2008, numRuns: 200 });
  expect(wentOn).toBeGreaterThan(150);
});
