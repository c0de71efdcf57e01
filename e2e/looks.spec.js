import { ALONE, expect, patiently, problemsIn, test, SLOW_ALONE } from './fixtures.js';
import { COLOURS, isNear, layoutOf, nameOf } from './rig/colours.js';
import { clip, flat, quarters, text } from './rig/media.js';
import { pressButton, stepDone, stepwise } from './rig/steps.js';
import { expectLayouts, FULL, PILLARED } from './layouts.js';
import { until } from './rig/wait.js';

const video = (extension, size, extra = []) =>
  quarters(size, { extension, seconds: 0.4, extra: ['-pix_fmt yuv420p', ...[extra].flat()].join(' ') });
/** An amber rim shows whether the edges of a picture were cropped. */
const rimmed = 'drawbox=c=0xffa000:t=40';

test('every image mode and view mode puts the picture where it belongs', async ({ play, screen }) => {
  const files = {
    'square.png': quarters('400x400', { filter: rimmed }),
    'wide.png': quarters('2000x400', { filter: rimmed }),
    'a.mp4': video('mp4', '640x480'),
    'a.mpg': video('mpg', '640x480', '-q:v 2'),
    'rimmed.mp4': quarters('640x480', {
      extension: 'mp4',
      seconds: 0.4,
      filter: rimmed,
      extra: '-pix_fmt yuv420p',
    }),
  };
  await expectLayouts({ play, screen }, files, [
    [['a.mpg'], FULL],
    [['a.mp4'], PILLARED],
    [['viewmode 0', 'a.mp4'], FULL],
    [['viewmode 1', 'a.mpg'], PILLARED],
    [['viewmode 2', 'rimmed.mp4'], { across: 'amber@0 red@80 green@640 amber@1200', down: FULL.down }],
    [
      ['square.png'],
      {
        across: 'black@0 amber@280 red@360 green@640 amber@920 black@1000',
        down: 'amber@0 red@80 blue@360 amber@640',
      },
    ],
    [
      ['imagemode 0', 'square.png'],
      {
        across: 'black@0 amber@440 red@480 green@640 amber@800 black@840',
        down: 'black@0 amber@160 red@200 blue@360 amber@520 black@560',
      },
    ],
    [['wide.png'], { across: FULL.across, down: 'black@0 amber@160 red@200 blue@360 amber@520 black@560' }],
    [['imagemode 2', 'square.png'], { across: 'amber@0 red@120 green@640 amber@1160', down: FULL.down }],
    [
      ['imagemode 3', 'square.png'],
      { across: 'amber@0 red@120 green@640 amber@1160', down: 'amber@0 red@80 blue@360 amber@640' },
    ],
  ]);
});

test('a video mode is the canvas, with the background colour behind the media', async ({ play, screen }) => {
  const files = { 'square.png': quarters('320x320'), 'a.mpg': video('mpg', '720x480', '-q:v 2') };
  const onAmber = {
    across: 'black@0 amber@160 red@400 green@640 amber@880 black@1120',
    down: 'amber@0 red@120 blue@360 amber@600',
  };
  await expectLayouts({ play, screen }, files, [
    [['videomode 1920x1080x60p', 'a.mpg'], PILLARED],
    [['backgroundscreencolor 255:160:0', 'imagemode 0', 'square.png'], onAmber],
    [['powersavemodeon'], { across: 'black@0', down: 'black@0' }],
    [['powersavemodeoff', 'videomode 640x480x60p'], onAmber],
  ]);
});

test('display.rotate turns the whole picture clockwise', async ({ play, screen }) => {
  play({ 'a.png': quarters('720x1280') }, { args: ['--set', 'display.rotate=90'] });
  await patiently
    .poll(() => layoutOf(screen.grab()))
    .toEqual({ across: 'blue@0 red@640', down: 'blue@0 white@360' });
});

test('the picture fills the screen to its last pixel, with no cursor or scroll bar', async ({
  play,
  screen,
  playFlags,
}) => {
  test.skip(playFlags.includes('--browser'), 'with no window manager, a browser stays one pixel short');
  play({ 'a.png': flat('0xffa000') });
  const strayPixels = () => {
    const { pixels } = screen.grab();
    let stray = 0;
    for (let at = 0; at < pixels.length; at += 4) stray += Number(Math.abs(pixels[at + 1] - 160) > 3);
    return stray;
  };
  await patiently.poll(strayPixels).toBe(0);
});

test(
  'subtitles come and go with their times, and markup in them is text',
  ALONE,
  async ({ play, screen }) => {
    const cover = '<div style="position:fixed;inset:0;background:#f00">Grüße</div>';
    const player = play({
      'film.mp4': clip(1, { size: '640x360', rate: 5, frames: 20, backdrop: 'color' }),
      'FILM.srt': Buffer.from(`1\r\n00:00:00,000 --> 00:00:02,500\r\n${cover}\r\n`, 'latin1'),
      'autoplay.bsp': text('film.mp4', 'stop'),
    });
    const whitePixels = ({ pixels }) =>
      pixels.subarray(560 * 1280 * 4).filter((part, at) => at % 4 === 1 && part > 200).length;
    await player.says(/play film/);
    const grab = await until('a subtitle', () => [screen.grab()].find((each) => whitePixels(each) > 2000));
    expect(nameOf(grab.at(20, 20))).toBe('black');
    await patiently.poll(() => whitePixels(screen.grab())).toBe(0);
  },
);

const OLD = COLOURS.amber;
const BACKGROUND = [0, 60, 60];
const picture = (x, y) =>
  COLOURS[
    [
      ['red', 'green'],
      ['blue', 'white'],
    ][Number(y > 0.5)][Number(x > 0.5)]
  ];
const mix = (from, to, share) => from.map((part, index) => part + (to[index] - part) * share);
const reveal = (isNew) => (x, y, done) => (isNew(x, y, done) ? picture(x, y) : OLD);
const slide = (dx, dy) => (x, y, done) => {
  const [u, v] = [x - dx * (1 - done), y - dy * (1 - done)];
  return u > 0 && u < 1 && v > 0 && v < 1 ? picture(u, v) : OLD;
};
const comb = (across, along, done) => (Math.floor(across * 12) % 2 ? 1 - along : along) < done;

/** The colour at x, y (0 to 1) when each transition is `done` of the way through. */
const TRANSITIONS = {
  1: reveal((x, y, done) => y < done),
  2: reveal((x, y, done) => 1 - y < done),
  3: reveal((x, y, done) => x < done),
  4: reveal((x, y, done) => 1 - x < done),
  5: reveal((x, y, done) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < done / 2),
  6: reveal((x, y, done) => Math.max(x, y) < done),
  7: reveal((x, y, done) => Math.max(1 - x, y) < done),
  8: reveal((x, y, done) => Math.max(x, 1 - y) < done),
  9: reveal((x, y, done) => Math.max(1 - x, 1 - y) < done),
  10: reveal((x, y, done) => (x * 12) % 1 < done),
  11: reveal((x, y, done) => (y * 12) % 1 < done),
  12: reveal((x, y, done) => comb(x, y, done)),
  13: reveal((x, y, done) => comb(y, x, done)),
  14: (x, y, done) =>
    done < 0.5 ? mix(OLD, BACKGROUND, 2 * done) : mix(BACKGROUND, picture(x, y), 2 * done - 1),
  15: (x, y, done) => mix(OLD, picture(x, y), done),
  16: slide(0, -1),
  17: slide(0, 1),
  18: slide(-1, 0),
  19: slide(1, 0),
};

const POINTS = Array.from({ length: 600 }, (_, n) => [(n * 0.754877 + 0.01) % 1, (n * 0.56984 + 0.01) % 1]);
const MIDWAY = Array.from({ length: 51 }, (_, step) => 0.25 + step / 100);

test(
  'each transition has its own shape midway, and ends on the new picture',
  SLOW_ALONE,
  async ({ play, screen }) => {
    const numbers = Object.keys(TRANSITIONS);
    const groups = numbers.flatMap((number) => [
      ['transition 0', 'old.png'],
      [`transition ${number}`, 'new.png'],
    ]);
    groups[0].unshift(`backgroundscreencolor ${BACKGROUND.join(':')}`);
    const player = play({
      'old.png': flat('0xffa000'),
      'new.png': quarters('1280x720'),
      'autoplay.bsp': stepwise(groups),
    });
    const sample = () => {
      const { at } = screen.grab();
      return POINTS.map(([x, y]) => at(x * 1280, y * 720));
    };
    const matches = (seen, colourAt, done) =>
      POINTS.filter(([x, y], n) => !isNear(seen[n], colourAt(x, y, done))).length < POINTS.length * 0.06;

    for (const [index, number] of numbers.entries()) {
      await stepDone(player, 2 * index);
      await until('the old picture', () => matches(sample(), () => OLD));
      pressButton(screen);
      const frames = [];
      await until(
        `transition ${number} to end`,
        () => frames.push(sample()) && matches(frames.at(-1), picture),
      );
      const isSeen = frames.some((seen) => MIDWAY.some((done) => matches(seen, TRANSITIONS[number], done)));
      expect.soft(isSeen, `transition ${number}`).toBe(true);
      await stepDone(player, 2 * index + 1);
      pressButton(screen);
    }
    expect(problemsIn(player)).toEqual([]);
  },
);
