import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, test } from './fixtures.js';
import { isIdleScreen } from './rig/colours.js';
import { clip, longFilm, still, text, writeCard } from './rig/media.js';
import { vitrine } from './rig/player.js';
import { interruptions, shows } from './rig/showings.js';
import { slots, withExfatStick } from './rig/sticks.js';
import { until } from './rig/wait.js';

const idles = (screen) => until('the idle screen', () => isIdleScreen(screen.grab()));

test('the first stick by name plays, then the newest that has something to play', async ({
  play,
  screen,
  folder,
}) => {
  const { watched, args, insert, pull } = slots(folder);
  insert('stick 10', { 'a.png': still(1) });
  insert('stick 2', { 'autoplay.mpg': clip(2, { codec: 'mpeg2', size: '640x360' }) });
  const sights = await screen.watch();
  const player = play(null, { args });
  await shows(sights, 2);

  insert('visitor', { 'DCIM/private.jpg': still(9, { extension: 'jpg' }), 'broken.mp4': text('no') });
  await player.says(/"visitor" has nothing to play/);
  expect(readdirSync(join(watched, 'stick 2'))).toEqual(['autoplay.mpg']);
  expect(player.output.match(/Playing/g)).toHaveLength(1);

  insert('z', { 'a.png': still(3) });
  await shows(sights, 3);
  pull('stick 2');
  pull('z');
  await shows(sights, 1);
  expect(interruptions(sights)).toEqual([]);

  pull('stick 10');
  await idles(screen);
  await player.says(/Idle: Nothing to play on "visitor"/);
  pull('visitor');
  await player.says(/Idle: Plug in a USB stick/);
  expect(sights.filter(({ clip }) => clip === 9)).toEqual([]);
});

test('the fallback card plays while there is no stick, and an edit to a card is picked up', async ({
  play,
  screen,
  folder,
}) => {
  const { watched, args, insert, pull } = slots(folder);
  const sights = await screen.watch();
  play(null, { args: [...args, '--fallback', writeCard(join(folder, 'demo'), { 'a.png': still(1) })] });
  await shows(sights, 1);
  insert('stick', { 'autoplay.bsp': text('a.png'), 'a.png': still(2), 'b.png': still(3) });
  await shows(sights, 2);
  writeCard(join(watched, 'stick'), { 'autoplay.bsp': text('rem edited', 'b.png') });
  await shows(sights, 3);
  pull('stick');
  await shows(sights, 1);
});

test('a stick pulled in mid-conversion leaves nothing behind, and plays when it is back', async ({
  play,
  screen,
  folder,
}) => {
  const { args, insert, pull } = slots(folder);
  const long = longFilm(1);
  const sights = await screen.watch();
  const player = play(null, { args });
  const converters = () => player.processes().filter(({ command }) => command.includes('pipe:1'));
  await idles(screen);
  insert('stick', { 'autoplay.mpg': long });
  await shows(sights, 1);
  // Held still, so that it is in mid-conversion however fast the machine is.
  process.kill(converters()[0].pid, 'SIGSTOP');
  pull('stick');
  await idles(screen);
  await patiently.poll(() => [...converters(), ...readdirSync(join(folder, 'data/cache/v2'))]).toEqual([]);
  insert('stick', { 'autoplay.mpg': long });
  await shows(sights, 1);
});

test('on Linux, an exFAT stick is found, mounted read-only, played and let go', async ({
  play,
  screen,
  folder,
}) => {
  const files = {
    'AUTOPLAY.BSP': text('caf\u00e9.mpg'),
    'Cafe\u0301.MPG': readFileSync(clip(4, { codec: 'mpeg2', size: '640x360' })),
  };
  await withExfatStick(folder, files, async ({ env, mounts, plugIn, pull }) => {
    const sights = await screen.watch();
    const player = play(null, { env });
    await idles(screen);
    expect(mounts()).toEqual([]);
    plugIn();
    await shows(sights, 4);
    expect(mounts()).toEqual([expect.stringMatching(/ ro,/)]);
    expect(player.output).toContain('Playing "MUSEUM": AUTOPLAY.BSP');
    pull();
    await idles(screen);
    await patiently.poll(mounts).toEqual([]);
  });
});

test('a stick whose table has CopyRegistry is mounted for writing, and its export does not restart it', async ({
  play,
  folder,
}) => {
  const rows = [
    'EVENTS,,mstimeout:100,timeout:3',
    'STATE,a.png,Execute CopyRegistry(counts.csv):counter(K),b.png',
    'STATE,b.png,,a.png',
  ];
  const files = {
    'autoplay.csv': text(...rows),
    'a.png': readFileSync(still(1)),
    'b.png': readFileSync(still(2)),
  };
  await withExfatStick(folder, files, async ({ env, mounts, plugIn, pull }) => {
    plugIn();
    const player = play(null, { env });
    await player.says(/written to "counts.csv" on the card.*play b.png/s);
    expect(readFileSync(join(mounts()[0].split(' ')[1], 'counts.csv'), 'utf8')).toBe('User\r\nK,1\r\n');
    expect(player.output.match(/Playing/g)).toHaveLength(1);
    pull();
    await patiently.poll(mounts).toEqual([]);
  });
});

test('the shell deletes from a stick that was mounted read-only, and a script writes to it', async ({
  play,
  folder,
}) => {
  const files = {
    'a.png': readFileSync(still(1)),
    'old.txt': text('old'),
    'log.brs': text('CreateObject("roAppendFile", "log.txt").SendLine("ran")'),
  };
  await withExfatStick(folder, files, async ({ env, mounts, plugIn, pull }) => {
    plugIn();
    await play(null, { env }).says(/play a.png/);
    const { stdout } = vitrine(
      ['shell', '--data-dir', join(folder, 'data')],
      {},
      'delete old.txt\nscript log.brs\n',
    );
    expect(stdout).toContain('Deleted old.txt.');
    await patiently
      .poll(() => readdirSync(mounts()[0].split(' ')[1]).sort())
      .toEqual(['a.png', 'log.brs', 'log.txt']);
    pull();
    await patiently.poll(mounts).toEqual([]);
  });
});
