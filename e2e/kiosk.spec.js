import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ALONE, expect, patiently, played, problemsIn, test } from './fixtures.js';
import { clip, still, text, tone, writeCard } from './rig/media.js';
import { vitrine } from './rig/player.js';
import { interruptions, order, showings, shows } from './rig/showings.js';
import { RATE, strength } from './rig/speaker.js';
import { until } from './rig/wait.js';

const run = (folder, ...args) => vitrine([...args, '--data-dir', join(folder, 'data')], { TZ: 'UTC' });
const slow = (id, options) => clip(id, { size: '640x360', rate: 5, frames: 4, ...options });

test(
  'videoend leads on with every frame and no black, and an unwired video loops until a key',
  ALONE,
  async ({ play, screen }) => {
    const sights = await screen.watch();
    const player = play({
      'a.mp4': slow(1),
      'b.mpg': slow(2, { codec: 'mpeg2' }),
      'c.png': still(3),
      'd.mp4': slow(4),
      'autoplay.csv': text(
        'EVENTS,,videoend,timeout:0.5,usbstring:42,keyboard:x',
        ...['STATE,a.mp4,b.mpg', 'STATE,b.mpg,c.png', 'STATE,c.png,,d.mp4', 'STATE,d.mp4,,,a.mp4,c.png'],
      ),
    });
    await until('three loops', () => showings(sights).length > 6);
    const frames = showings(sights)
      .slice(0, 6)
      .map(({ clip, frames }) => `${clip}:${frames.map(({ frame }) => frame).join('')}`);
    expect(frames).toEqual(['1:0123', '2:0123', '3:0', '4:0123', '4:0123', '4:0123']);
    screen.xdotool('key', '4', '2', 'Return');
    await shows(sights, 1);
    expect(played(player).slice(0, 5)).toEqual(['a.mp4', 'b.mpg', 'c.png', 'd.mp4', 'a.mp4']);
    expect([...interruptions(sights), ...problemsIn(player)]).toEqual([]);
  },
);

test(
  'a parallel table is heard together with the video, at its own volume, until it is told to stop',
  ALONE,
  async ({ play, screen, speaker }) => {
    const rows = [
      'EVENTS,,button:0',
      'STATE,a.mp4',
      'NEXT',
      'AUDIOPLAYERAUDIOVOLUME,40',
      'STATE,b.wav,quiet',
      'STATE,quiet',
    ];
    play(
      { 'a.mp4': slow(1, { sound: 500 }), 'b.wav': tone('wav', 2000, 1), 'autoplay.csv': text(...rows) },
      { env: speaker.env },
    );
    const levels = () => [500, 2000].map((hertz) => strength(speaker.samples().subarray(-RATE / 10), hertz));
    const near = (...wanted) => wanted.map((level) => expect.closeTo(level, 1.5));
    await patiently.poll(levels, { intervals: [50] }).toEqual(near(0.5, 0.2));
    screen.xdotool('key', 'F1');
    await patiently.poll(levels, { intervals: [50] }).toEqual(near(0.5, 0));
  },
);

test('counters outlive a killed player, and are listed, exported, cleared and reported', async ({
  play,
  screen,
  folder,
}) => {
  const files = {
    'a.png': still(1),
    '=b.png': still(2),
    'autoplay.csv': text(
      'EVENTS,,button:0',
      'STATE,a.png,=b.png:counter(=Whale)',
      'STATE,=b.png,a.png:counter(Back)',
    ),
  };
  const sights = await screen.watch();
  const press = async (from, to) => {
    await shows(sights, from);
    screen.xdotool('key', 'F1');
    await shows(sights, to);
  };
  const listed = () => JSON.parse(run(folder, 'registry', '--json').stdout);
  const first = play(files);
  await press(1, 2);
  await press(2, 1);
  await press(1, 2);
  await patiently
    .poll(() => readFileSync(join(folder, 'data/registry.json'), 'utf8'))
    .toContain('"=Whale": "2"');
  await patiently
    .poll(() => readFileSync(join(folder, 'data/logs/events.jsonl'), 'utf8').match(/"play"/g))
    .toHaveLength(4);
  await first.kill();
  expect(listed()).toEqual({ User: { '=Whale': '2', Back: '1' } });

  const second = play(files);
  await press(1, 2);
  expect(run(folder, 'registry').stdout).toBe('User\n  =Whale : 3\n  Back : 1\n');
  expect(run(folder, 'registry', 'export').stdout).toBe(`User\r\n"'=Whale",3\r\nBack,1\r\n`);
  expect(run(folder, 'registry', 'clear', 'user', 'nothing').status).toBe(1);
  expect(run(folder, 'registry', 'clear', 'user', 'back').stdout).toBe('Cleared 1 key.\n');
  await press(2, 1);
  await second.close();
  expect(listed()).toEqual({ User: { '=Whale': '3', Back: '1' } });
  run(folder, 'registry', 'clear');
  expect(listed()).toEqual({});

  // What was counted stays in the report, though the registry has been cleared.
  expect(run(folder, 'report', join(folder, 'out')).stdout).toMatch(/^7 plays of 2 files/);
  expect(readFileSync(join(folder, 'out/vitrine-report.csv'), 'utf8')).toMatch(
    /^day,hour,file,plays,section,counter,count\r\n[\d-]{10},\d+,.*,User,Back,2\r\n/s,
  );
  expect(readFileSync(join(folder, 'out/vitrine-report.html'), 'utf8')).toMatch(
    />a.png<\/th><td class="count">4</,
  );
});

test('DisplayRegistry stops a video, and turns the pages of a long registry', async ({
  play,
  screen,
  folder,
}) => {
  const keys = Object.fromEntries(Array.from({ length: 30 }, (_, key) => [`key ${key}`, '1']));
  writeCard(join(folder, 'data'), {
    'registry.json': text(JSON.stringify({ version: 1, sections: { Lobby: keys, Other: keys } })),
  });
  const rows = ['EVENTS,,timeout:0.5', 'STATE,a.mp4,DisplayRegistry-lobby', 'STATE,DisplayRegistry-lobby'];
  await play({ 'a.mp4': slow(1), 'autoplay.csv': text(...rows) }).says(/play a.mp4/);
  const linesOfText = () => {
    const { at } = screen.grab();
    const isLit = (line) =>
      Array.from({ length: 60 }, (_, x) => at(24 + x, 24 + 24 * line + 12)[1]).some((green) => green > 128);
    return at(900, 360).some(Boolean)
      ? 'a picture'
      : Array.from({ length: 29 }, (_, line) => line).filter(isLit).length;
  };
  // A heading and 30 keys: 27 lines on the first page and 4 on the second, each with its number below.
  await patiently.poll(linesOfText, { intervals: [100] }).toBe(28);
  await patiently.poll(linesOfText, { intervals: [100] }).toBe(5);
});

test('a schedule follows a clock that is wrong at boot and then corrected, and switches with no black', async ({
  play,
  screen,
  folder,
}) => {
  const errorFile = join(folder, 'clock error');
  const setClock = (time) => {
    writeFileSync(`${errorFile}.new`, `${Date.parse(time) - Date.now()}`);
    renameSync(`${errorFile}.new`, errorFile);
  };
  const shim = fileURLToPath(new URL('rig/wrong-clock.cjs', import.meta.url));
  const files = {
    'closed.png': still(1),
    'menu.png': still(2),
    'film.mpg': slow(3, { codec: 'mpeg2' }),
    'page.png': still(4),
    'gallery.csv': text('EVENTS,,elo:0:0:1024:768', 'STATE,menu.png,page.png', 'STATE,page.png,menu.png'),
    'autoschedule.txt': text(
      '*/*/*-*-09:00',
      'gallery.csv',
      '*/*/*-*-18:00',
      'closed.png',
      '2031/12/24-*-12:00',
      'film.mpg',
    ),
  };
  setClock('2001-01-01T00:00Z');
  const sights = await screen.watch();
  const player = play(files, {
    env: { TZ: 'UTC', NODE_OPTIONS: `--require "${shim}"`, CLOCK_ERROR_FILE: errorFile },
  });
  await shows(sights, 1);
  setClock('2031-12-24T10:00Z');
  await shows(sights, 2);
  screen.click(640, 600);
  await shows(sights, 4);
  setClock('2031-12-24T11:59:58Z');
  await until('the film to loop', () => order(sights).length > 4);
  expect(order(sights).slice(0, 5)).toEqual([1, 2, 4, 3, 3]);
  expect([...interruptions(sights), ...problemsIn(player)]).toEqual([]);

  const card = join(folder, 'card');
  expect(run(folder, 'check', card, '--at', '2031-12-22T10:00').stdout).toContain(
    'Wednesday 24 December: gallery.csv at 09:00, then film.mpg at 12:00, then closed.png at 18:00.',
  );
  expect(
    run(
      folder,
      'simulate',
      card,
      '--at',
      '2031-12-22T17:59',
      '--for',
      '61',
      '--input',
      '1=touch:5:5',
      '--json',
    ).stdout,
  ).toBe(
    '{"t":0,"type":"play","file":"menu.png"}\n{"t":1000,"type":"play","file":"page.png"}\n{"t":60000,"type":"play","file":"closed.png"}\n',
  );
});
