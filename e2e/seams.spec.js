import { ALONE, expect, problemsIn, test } from './fixtures.js';
import { clip, still, text, tone } from './rig/media.js';
import { interruptions, order, showings } from './rig/showings.js';
import { RATE, strength } from './rig/speaker.js';
import { until } from './rig/wait.js';

// Five frames a second, so that a frame is missed only if it is never shown, not because the machine is busy.
const FRAMES = 4;
const slow = (id, options) => clip(id, { size: '640x360', rate: 5, frames: FRAMES, ...options });
const everyFrame = Array.from({ length: FRAMES }, (_, frame) => frame);

async function watchFor(count, screen, start) {
  const sights = await screen.watch();
  const player = start();
  await until(`${count} showings`, () => showings(sights).length > count);
  expect(problemsIn(player)).toEqual([]);
  const shown = showings(sights).slice(0, count);
  return { player, sights, shown, frames: shown.map(({ frames }) => frames.map(({ frame }) => frame)) };
}

test('autoplay.mpg loops with every frame, no black and no white flash', ALONE, async ({ play, screen }) => {
  const files = { 'autoplay.mpg': slow(1, { codec: 'mpeg2' }), 'other.png': still(2) };
  const { player, sights, frames } = await watchFor(5, screen, () => play(files));
  expect(frames).toEqual(Array(5).fill(everyFrame));
  expect(interruptions(sights)).toEqual([]);
  expect(sights.filter(({ level }) => level > 100)).toEqual([]);
  expect(player.output.match(/play autoplay.mpg/g)).toHaveLength(1);
  expect(player.output).toMatch(/Hardware video decoding is (not )?in use/);
});

test(
  'with no ffmpeg on the PATH, the bundled one gives every frame too',
  ALONE,
  async ({ play, screen, folder, playFlags }) => {
    test.skip(playFlags.includes('--browser'), 'a browser is found through the PATH');
    const files = {
      'a.mpg': slow(1, { codec: 'mpeg2', frames: 5 }),
      'b.ts': slow(2, { extension: 'ts', sound: null }),
    };
    const { frames } = await watchFor(4, screen, () => play(files, { env: { PATH: folder } }));
    expect(frames).toEqual([[...everyFrame, 4], everyFrame, [...everyFrame, 4], everyFrame]);
  },
);

test(
  'clips of mixed codec, size, shape and sound follow each other whole',
  ALONE,
  async ({ play, screen, speaker }) => {
    const files = {
      '1.mp4': slow(1),
      '2.mpg': slow(2, { codec: 'mpeg2', size: '720x480', sound: null }),
      '3.webm': slow(3, { codec: 'vp9', soundSeconds: 0.2 }),
      '4.mov': slow(4, { codec: 'hevc10', soundSeconds: 6 }),
      '5.mp4': slow(5, { size: '480x360' }),
      '6.mkv': slow(6, { extension: 'mkv', size: '1280x720' }),
    };
    const { sights, shown, frames } = await watchFor(12, screen, () => play(files, { env: speaker.env }));
    expect(shown.map(({ clip }) => clip)).toEqual([1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6]);
    // The ends are what a seam can lose. A frame between them can go to a machine that is converting six clips.
    expect(frames.map((seen) => [seen[0], seen.at(-1)])).toEqual(Array(12).fill([0, FRAMES - 1]));
    expect(interruptions(sights)).toEqual([]);
    const misshapen = sights.filter(
      ({ kind, clip, left }) => kind === 'marker' && Math.abs(left - (clip === 5 ? 160 : 0)) > 3,
    );
    expect(misshapen).toEqual([]);
  },
);

test('stills, sounds, pauses and videos follow each other with no black', ALONE, async ({ play, screen }) => {
  const files = {
    'a.mp4': slow(1),
    'b.jpg': still(2, { extension: 'jpg' }),
    'c.mp3': tone('mp3', 440, 0.5),
    'd.mpg': slow(3, { codec: 'mpeg2' }),
    'e.png': still(4),
    'more.bsp': text('d.mpg', 'pause 0.3', 'a.mp4', 'c.mp3', 'e.png'),
    'autoplay.bsp': text('slideinterval 0.4', 'a.mp4', 'b.jpg', 'c.mp3', 'more.bsp'),
  };
  const { player, sights } = await watchFor(10, screen, () => play(files));
  expect(order(sights).slice(0, 10)).toEqual([1, 2, 3, 1, 4, 1, 2, 3, 1, 4]);
  expect(interruptions(sights)).toEqual([]);
  const pass = ['a.mp4', 'b.jpg', 'c.mp3', 'd.mpg', 'a.mp4', 'c.mp3', 'e.png'];
  expect(player.output.match(/(?<=play ).*/g).slice(0, 14)).toEqual([...pass, ...pass]);
});

test(
  'each item is heard at its own volume, and a muted video not at all',
  ALONE,
  async ({ play, speaker }) => {
    const files = {
      'loud.mpg': slow(1, { codec: 'mpeg2', sound: 500, frames: 6 }),
      'muted.mp4': slow(2, { sound: 1000 }),
      'half.mp3': tone('mp3', 1500, 1.2),
      'quiet.wav': tone('wav', 2000, 1.2),
    };
    const lines = [
      'loud.mpg',
      'audiomode 2',
      'muted.mp4',
      'volume 50',
      'half.mp3',
      'volume 20',
      'quiet.wav',
      'print done',
      'stop',
    ];
    await play({ ...files, 'autoplay.bsp': text(...lines) }, { env: speaker.env }).says(/print: done/);
    const samples = speaker.samples();
    const window = RATE / 20;
    const usualLevel = (hertz) => {
      const levels = Array.from({ length: samples.length / window }, (_, n) =>
        strength(samples.subarray(n * window, (n + 1) * window), hertz),
      );
      const heard = levels.filter((level) => level > 0.04).sort((a, b) => a - b);
      return heard[Math.floor(heard.length / 2)] ?? 0;
    };
    expect([500, 1000, 1500, 2000].map(usualLevel)).toEqual(
      [0.5, 0, 0.25, 0.1].map((level) => expect.closeTo(level, 1.5)),
    );
  },
);
