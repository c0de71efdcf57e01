import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, problemsIn, test } from './fixtures.js';
import { clip, still, text } from './rig/media.js';
import { interruptions, order } from './rig/showings.js';
import { withExfatStick } from './rig/sticks.js';
import { until } from './rig/wait.js';

const short = (id, options) => clip(id, { size: '640x360', frames: 15, ...options });
const timesShown = (sights, id) => order(sights).filter((shown) => shown === id).length;

test('each bad file gives one problem in the log, and the rest plays with no black', async ({
  play,
  screen,
  folder,
}) => {
  const whole = readFileSync(short(3));
  const garbled = readFileSync(still(3));
  const files = {
    'a.mp4': short(1),
    'b.mpg': short(2, { codec: 'mpeg2' }),
    'empty.mpg': Buffer.alloc(0),
    'cut.mp4': whole.subarray(0, whole.length / 2),
    'garbled.png': garbled.fill(7, 33, garbled.length - 12),
    'autoplay.bsp': text(
      'gone.mpg',
      'a.mp4',
      'empty.mpg',
      'cut.mp4',
      'garbled.png',
      '../a.mp4',
      'b.mpg',
      'autoplay.bsp',
    ),
  };
  const sights = await screen.watch();
  const player = play(files);
  await until('four passes', () => timesShown(sights, 2) >= 4);
  expect(order(sights).slice(0, 8)).toEqual([1, 2, 1, 2, 1, 2, 1, 2]);
  expect(interruptions(sights)).toEqual([]);
  await player.close();
  const logged = readFileSync(join(folder, 'data/logs/events.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(
    logged
      .filter(({ type }) => type === 'problem')
      .map(({ line, code }) => `${line} ${code}`)
      .sort(),
  ).toEqual([
    '1 missing-file',
    '3 empty-file',
    '4 cut-off',
    '5 play-failed',
    '6 outside-card',
    '8 playlist-cycle',
  ]);
});

test('a clip that the decoder refuses is converted, and the card plays on', async ({ play, screen }) => {
  const damaged = readFileSync(clip(2, { extra: '-g 10 -movflags faststart', sound: null }));
  const middle = Math.floor(damaged.length / 2);
  const sights = await screen.watch();
  const player = play({ 'a.mp4': short(1), 'b.mp4': damaged.fill(0xff, middle, middle + 80_000) });
  await player.says(/"b.mp4" did not play as it is/);
  const before = timesShown(sights, 2);
  await until('the damaged clip to play again', () => timesShown(sights, 2) >= before + 2);
  expect(sights.slice(sights.findIndex(({ clip }) => clip)).filter(({ kind }) => kind === 'black')).toEqual(
    [],
  );
});

for (const [state, options, cause] of [
  ['read-only', 'ro', /read-only/],
  ['full', 'size=16k', /the disk is full/],
]) {
  test(`a ${state} data folder is reported, and video that needs converting plays`, async ({
    play,
    screen,
    folder,
  }) => {
    const dataDir = join(folder, 'disk');
    mkdirSync(dataDir);
    test.skip(
      spawnSync('mount', ['-t', 'tmpfs', '-o', options, 'none', dataDir]).status !== 0,
      'needs the right to mount',
    );
    try {
      spawnSync('dd', ['if=/dev/zero', `of=${dataDir}/filler`, 'count=100']);
      const sights = await screen.watch();
      const player = play({ 'autoplay.mpg': short(1, { codec: 'mpeg2' }) }, { dataDir });
      await until('four loops', () => timesShown(sights, 1) >= 4);
      expect(interruptions(sights)).toEqual([]);
      expect(problemsIn(player).filter((problem) => problem.includes('the cache'))).toEqual([
        expect.stringMatching(cause),
      ]);
    } finally {
      spawnSync('umount', ['--lazy', dataDir]);
    }
  });
}

test('after a read error on the stick, the rest of the card plays on, and the log says so', async ({
  play,
  screen,
  folder,
}) => {
  const files = {
    'a.mp4': readFileSync(short(1)),
    'b.mpg': readFileSync(short(2, { codec: 'mpeg2' })),
  };
  await withExfatStick(folder, files, async ({ env, plugIn, spoilFrom }) => {
    spoilFrom('b.mpg');
    plugIn();
    const sights = await screen.watch();
    const player = play(null, { env });
    await player.says(/error: b.mpg: .*read or write error/);
    const before = timesShown(sights, 1);
    await until('more loops', () => timesShown(sights, 1) >= before + 3);
    expect([interruptions(sights), timesShown(sights, 2)]).toEqual([[], 0]);
    await player.close();
  });
});
