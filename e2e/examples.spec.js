import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, played, problemsIn, SLOW, test as base } from './fixtures.js';
import { isNear } from './rig/colours.js';
import { writeDemoCard } from './rig/demo-cards.js';
import { text, writeCard } from './rig/media.js';
import { vitrine } from './rig/player.js';

/** The colour of one pixel of a picture, or of a film's first frame. */
function pixelOf(path, x, y) {
  const filter = `scale=in_color_matrix=${/\.jpg$/.test(path) ? 'bt601' : 'bt709'},format=rgb24,crop=1:1:${x}:${y}`;
  return [
    ...execFileSync('ffmpeg', [
      '-v',
      'error',
      '-i',
      path,
      '-vf',
      filter,
      '-frames:v',
      '1',
      '-f',
      'rawvideo',
      '-',
    ]),
  ];
}

const test = base.extend({
  /** Writes a card with `vitrine demo`, checks it and plays it. */
  async example({ folder, play, screen }, use) {
    const [card, common] = [join(folder, 'example'), ['--data-dir', join(folder, 'data')]];
    let player;
    await use((name, env) => {
      writeDemoCard(card, name, join(folder, 'data'));
      expect(JSON.parse(vitrine(['check', card, '--json', ...common]).stdout).problems).toEqual([]);
      player = play(null, { args: [card], env });
      /** Waits for this file's top left corner, or another of its pixels, at its place on the screen. */
      const shows = async (file, [x, y] = [30, 30], [left, top] = [0, 0]) => {
        const wanted = pixelOf(join(card, file), x, y);
        await patiently
          .poll(() => isNear(screen.grab().at(left + x, top + y), wanted), { message: file, intervals: [20] })
          .toBe(true);
      };
      return { player, shows, card };
    });
    expect(problemsIn(player)).toEqual([]);
  },
});

test(
  'the demo card: its attract loop, menu, rollovers, film, slide show, music and counters',
  SLOW,
  async ({ example, screen }) => {
    const { player, shows } = example();
    await shows('sea.mpg');
    screen.click(640, 100);
    await shows('menu.png');
    await screen.point(220, 600, () => shows('buttons/film-on.png', [30, 30], [96, 440]));
    screen.click(220, 600);
    await shows('night.mp4');
    screen.click(640, 100);
    await shows('menu.png');
    screen.click(500, 600);
    for (const file of ['hills.jpg', 'dunes.bmp']) await shows(file);
    screen.click(640, 100);
    await shows('menu.png');
    screen.click(780, 600);
    await player.says(/play chimes.mp3/);
    await screen.point(640, 100, () => shows('buttons/playing.png', [30, 30], [652, 440]));
    const bars = () => screen.grab().pixels.toString('hex', 4 * (1280 * 495 + 750), 4 * (1280 * 495 + 810));
    const before = bars();
    await patiently.poll(bars).not.toBe(before);
    screen.click(1050, 600);
    await shows('buttons/back.png', [30, 20], [96, 590]);
    screen.click(200, 620);
    await shows('menu.png');
    expect(player.output.match(/(?<=counter )\w+/g)).toEqual(['Visitors', 'Film', 'Slides', 'Music']);
  },
);

test('the playlist example plays through', SLOW, async ({ example }) => {
  await example('playlist').player.says(/welcome.png.*sea.mpg.*night.mp4.*hills.jpg.*chimes.mp3.*dunes.bmp/s);
});

test('the slideshow example goes round by itself', SLOW, async ({ example }) => {
  const { shows } = example('slideshow');
  for (const file of ['one.jpg', 'two.jpg', 'three.jpg', 'one.jpg']) await shows(file);
});

test('the touch-slideshow example goes on and back', SLOW, async ({ example, screen }) => {
  const { shows } = example('touch-slideshow');
  await shows('one.jpg');
  for (const [x, file] of [
    [1000, 'two.jpg'],
    [200, 'one.jpg'],
    [200, 'three.jpg'],
  ]) {
    screen.click(x, 500);
    await shows(file);
  }
});

test(
  'the buttons example plays a film for each button, and lights its lamp',
  SLOW,
  async ({ example, screen }) => {
    const { player, shows } = example('buttons');
    await shows('menu.jpg');
    for (const [key, file] of [
      ['F1', 'sea.mp4'],
      ['F2', 'night.mp4'],
    ]) {
      screen.xdotool('key', key);
      await shows(file);
    }
    await shows('menu.jpg');
    expect(player.output.match(/(?<=lights on: ).*/g)).toEqual(['0, 1', '0', '1', '0, 1']);
  },
);

test(
  'the rollovers example lights and follows a rectangle and a circle',
  SLOW,
  async ({ example, screen }) => {
    const { shows } = example('rollovers');
    for (const [name, left] of [
      ['hills', 96],
      ['dunes', 400],
    ]) {
      await shows('menu.jpg');
      await screen.point(left + 90, 600, () => shows(`${name}-on.png`, [20, 90], [left, 440]));
      screen.click(left + 90, 600);
      await shows(`${name}.jpg`);
      screen.click(1200, 100);
    }
  },
);

test(
  'the opening-hours example is closed at night and on Mondays, and open otherwise',
  SLOW,
  async ({ example, folder }) => {
    // A time zone in which it is now three in the morning.
    const behind = (new Date().getUTCHours() - 3 + 24) % 24;
    const { player, shows, card } = example('opening-hours', {
      TZ: behind > 12 ? `Etc/GMT-${24 - behind}` : `Etc/GMT+${behind}`,
    });
    await shows('closed.jpg');
    await patiently.poll(() => played(player)).toEqual(['closed.jpg']);
    const at = (time) =>
      JSON.parse(
        vitrine(['simulate', card, '--at', time, '--for', '1', '--json', '--data-dir', folder]).stdout,
      ).file;
    expect(['2031-12-22T10:00', '2031-12-23T10:00', '2031-12-25T10:00'].map(at)).toEqual([
      'closed.jpg',
      'welcome.jpg',
      'closed.jpg',
    ]);
  },
);

test(
  'the script-kiosk example plays and counts the film that is touched',
  SLOW,
  async ({ example, screen, folder }) => {
    const { shows } = example('script-kiosk');
    for (const [x, file] of [
      [1000, 'night.mp4'],
      [200, 'sea.mp4'],
    ]) {
      await shows('menu.jpg');
      screen.click(x, 500);
      await shows(file);
      screen.click(x, 500);
    }
    await shows('menu.jpg');
    expect(JSON.parse(vitrine(['registry', '--json', '--data-dir', join(folder, 'data')]).stdout)).toEqual({
      User: { 'night.mp4': '1', 'sea.mp4': '1' },
    });
  },
);

test(
  'the script-zones example has a film, slides, a clock and a ticker that all move',
  SLOW,
  async ({ example, screen }) => {
    const { shows } = example('script-zones');
    await shows('sea.mp4', [2, 2]);
    for (const file of ['dunes', 'hills']) await shows(`slides/${file}.jpg`, [640, 2], [512, 96]);
    const rowAt = (y, left, right) =>
      screen.grab().pixels.toString('hex', 4 * (1280 * y + left), 4 * (1280 * y + right));
    for (const row of [
      [400, 0, 1024],
      [48, 1024, 1280],
      [650, 0, 1280],
    ]) {
      const before = rowAt(...row);
      await patiently.poll(() => rowAt(...row) !== before, { message: `row ${row[0]}` }).toBe(true);
    }
  },
);

test(
  'the script-classic example shows a line and lights a lamp for each press',
  SLOW,
  async ({ example, screen }) => {
    const { player, shows } = example('script-classic');
    await shows('sea.mpg');
    for (const light of [0, 1]) {
      screen.xdotool('key', 'F1');
      await player.says(new RegExp(`lights on: ${light}`));
    }
    await patiently.poll(() => screen.grab().at(800, 612)).toEqual([0, 0, 0]);
    const { at } = screen.grab();
    expect(Array.from({ length: 400 }, (_, x) => at(100 + x, 612)).some(([red]) => red > 200)).toBe(true);
  },
);

test(
  'the foyer example has a film, posters, a logo and a ticker that moves',
  SLOW,
  async ({ example, screen }) => {
    const { player } = example('foyer');
    await player.says(/sea.mp4[^]*posters\/2.jpg/);
    expect(screen.grab().at(40, 35)).toEqual([255, 255, 255]);
    for (const [y, left, right] of [
      [500, 0, 896],
      [690, 0, 1280],
    ]) {
      const row = () => screen.grab().pixels.toString('hex', 4 * (1280 * y + left), 4 * (1280 * y + right));
      const before = row();
      await patiently.poll(() => row() !== before, { message: `row ${y}` }).toBe(true);
    }
  },
);

test(
  'the film-kiosk example has 12 films in two languages, in 16 rows',
  SLOW,
  async ({ example, screen }) => {
    // Encoding a dozen films on a share of two cores takes minutes.
    test.slow();
    const { shows, card, player } = example('film-kiosk');
    expect(readFileSync(join(card, 'autoplay.csv'), 'utf8').trim().split('\n')).toHaveLength(16);
    expect(readdirSync(card).filter((name) => name.endsWith('.mp4'))).toHaveLength(12);
    await shows('menu.png', [860, 60]);
    screen.click(1100, 70);
    await shows('menu.de.png', [860, 60]);
    screen.click(1100, 600);
    await shows('night.mp4');
    await shows('menu.de.png', [860, 60]);
    expect(played(player)).toEqual(['menu.png', 'menu.de.png', 'night.mp4', 'menu.de.png']);
  },
);

test(
  'the quiz example is answered by touch and button, signed and finished',
  SLOW,
  async ({ example, screen }) => {
    const { shows, player } = example('quiz');
    const again = (act, pattern) =>
      patiently.poll(() => (act(), player.output), { intervals: [500] }).toMatch(pattern);
    await shows('start.jpg');
    screen.click(640, 360);
    await player.says(/play quiz.html/);
    await again(() => screen.xdotool('key', 'F3'), /counter Finished/);
    await again(
      () =>
        [
          [400, 200],
          [310, 504],
          [1050, 200],
        ].forEach((at) => screen.click(...at)),
      /counter Signed/,
    );
    await again(() => screen.click(1120, 630), /play quiz.html[^]*play start.jpg/);
  },
);

test('each example has a page that shows its control file as it is', () => {
  const inProject = (path) => new URL(`../${path}`, import.meta.url);
  for (const name of readdirSync(inProject('assets/cards')).filter((name) => name !== 'demo')) {
    const control = readdirSync(inProject(`assets/cards/${name}`), { recursive: true }).find((file) =>
      /(^|\/)auto/.test(file),
    );
    const [page, file] = [`docs/examples/${name}.md`, `assets/cards/${name}/${control}`].map((path) =>
      readFileSync(inProject(path), 'utf8'),
    );
    expect(page).toContain(file);
  }
});

test('demo overwrites nothing', ({ folder }) => {
  const card = writeCard(join(folder, 'card'), { 'AUTOPLAY.CSV': text('mine') });
  expect(vitrine(['demo', card, '--data-dir', join(folder, 'data')])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already holds AUTOPLAY.CSV'),
  });
  expect(readdirSync(card).map((name) => readFileSync(join(card, name), 'utf8'))).toEqual(['mine\n']);
});

test('the triptych example has three screens that match, and plays the first', SLOW, async ({ example }) => {
  const { player, shows } = example('triptych');
  await shows('screen1/1-day.mp4');
  await player.says(/play 2-night.mp4/);
  await shows('screen1/2-night.mp4');
});
