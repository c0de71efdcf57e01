import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { clip, still, text, tone, writeCard } from './rig/media.js';
import { vitrine } from './rig/player.js';

const run = (folder, ...args) => vitrine([...args, '--data-dir', join(folder, 'data')], { TZ: 'UTC' });
const jsonLines = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const cardIn = (folder, ...lines) =>
  writeCard(join(folder, 'card'), {
    'Intro.mpg': clip(1, { codec: 'mpeg2', size: '640x360' }),
    'a.png': still(2),
    'b.mp3': tone('mp3', 440, 1.5),
    'autoplay.bsp': text(...lines),
  });

test('every command has help, and wrong usage exits with 2', ({ folder }) => {
  for (const command of [
    'play',
    'check',
    'simulate',
    'prepare',
    'demo',
    'settings',
    'registry',
    'report',
    'studio',
    'doctor',
    'install-kiosk',
    'update',
  ]) {
    expect(vitrine([command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--data-dir'),
    });
  }
  for (const args of [
    ['chek', folder],
    ['check'],
    ['check', folder, '--set', 'display.rotate=45'],
    ['check', folder, '--set', 'no.such=1'],
    ['simulate', folder, '--for', 'long'],
    ['simulate', folder, '--at', '2031-02-30T10:00'],
    ['simulate', folder, '--input', '1=button:13'],
    ['simulate', folder, '--input', '1=wave'],
    ['settings', 'set', 'sound.volume'],
  ]) {
    expect(run(folder, ...args), args.join(' ')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('error:'),
    });
  }
});

test('check tells a technician the place, the cause and the fix', ({ folder }) => {
  const card = cardIn(folder, 'intro.mpg', 'intor.mpg', 'volume loud');
  expect(run(folder, 'check', card)).toMatchObject({
    status: 1,
    stdout: `This card plays autoplay.bsp, with 1 media file.

error: autoplay.bsp, line 2: there is no file "intor.mpg" on the card. Did you mean "Intro.mpg"?
warning: autoplay.bsp, line 3: volume takes a number from 0 to 100, not "loud". The line is ignored until that is mended.
note: a.png: this file is not used. Nothing that autoplay.bsp plays names it.
note: b.mp3: this file is not used. Nothing that autoplay.bsp plays names it.

1 error, 1 warning, 2 notes.
`,
  });
  const { plays, problems } = JSON.parse(run(folder, 'check', card, '--json').stdout);
  expect([plays, problems[0]]).toEqual([
    'autoplay.bsp',
    {
      severity: 'error',
      code: 'missing-file',
      file: 'autoplay.bsp',
      line: 2,
      column: null,
      message: expect.any(String),
    },
  ]);
  expect(run(folder, 'check', cardIn(folder, 'a.png', 'volume loud')).status).toBe(0);
  expect(run(folder, 'check', join(folder, 'absent'))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('not there'),
  });
});

test('simulate uses real lengths, and writes nothing', ({ folder }) => {
  const card = cardIn(
    folder,
    'intro.mpg',
    'lighton 20',
    'b.mp3',
    'waitbuttonany',
    'print \u001b[2Jhello',
    'a.png',
  );
  const args = [
    'simulate',
    card,
    '--for',
    '8.5',
    '--input',
    '1=button:0',
    '--input',
    '5.25=button:12',
    '--input',
    '3=udp:a=b:c',
  ];
  expect(jsonLines(run(folder, ...args, '--json'))).toEqual([
    { t: 0, type: 'play', file: 'Intro.mpg' },
    { t: 1000, type: 'lights', on: [3] },
    { t: 1000, type: 'play', file: 'b.mp3' },
    { t: 5250, type: 'print', text: '\u001b[2Jhello' },
    { t: 5250, type: 'play', file: 'a.png' },
    { t: 8250, type: 'play', file: 'Intro.mpg' },
  ]);
  expect(run(folder, ...args, '--at', '2031-12-22T10:00').stdout).toContain(
    '10:00:05     5.250 s  print: \ufffd[2Jhello\n',
  );
  expect([readdirSync(card).length, existsSync(join(folder, 'data'))]).toEqual([4, false]);
});

test('prepare fills the cache, and the player then needs to convert nothing', async ({ folder, play }) => {
  const card = cardIn(folder, 'intro.mpg', 'a.png', 'b.mp3');
  const cache = () => readdirSync(join(folder, 'data/cache/v2'));
  expect(run(folder, 'prepare', card)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('3 of 3 files ready'),
    stderr: expect.stringContaining('100%'),
  });
  const prepared = cache();
  expect(prepared).toHaveLength(2);
  await play(null, { args: [card] }).says(/play b.mp3/);
  expect(cache()).toEqual(prepared);
});

test('settings are listed, changed and unset with no player running', ({ folder }) => {
  expect(run(folder, 'settings', 'network.lan=true').status).toBe(0);
  expect(JSON.parse(run(folder, 'settings', '--json', '--set', 'sound.volume=5').stdout)).toMatchObject({
    'network.lan': true,
    'sound.volume': 5,
  });
  run(folder, 'settings', 'unset', 'network.lan');
  expect(run(folder, 'settings').stdout).toMatch(/sound.volume = 100\n.*network.lan = false\n/s);
});

test('devices light fails for a light with no wire, and names its setting', ({ folder }) => {
  const { status, stdout, stderr } = run(
    folder,
    'devices',
    'light',
    '3',
    '--for',
    '1',
    '--set',
    'hid.auto=false',
  );
  expect(stdout).toContain('Switching light 3 (light.3 is not set) on');
  expect([status, stderr]).toEqual([1, expect.stringContaining('light 3 reached no device')]);
});
