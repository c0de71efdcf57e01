import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, patiently, problemsIn, SLOW, test } from './fixtures.js';
import { cachedFiles, cacheFolder } from './rig/cache.js';
import { clip, still, text, writeCard } from './rig/media.js';
import { set, startPlayer, vitrine } from './rig/player.js';
import { startScreen } from './rig/screen.js';
import { interruptions, moves, showings, shows } from './rig/showings.js';
import { hears, RATE } from './rig/speaker.js';
import { pressButton } from './rig/steps.js';
import { now, until } from './rig/wait.js';

const film = (id, options) => clip(id, { size: '640x360', frames: 120, ...options });
const stages = (player) => player.output.match(/Hardware video decoding/g)?.length ?? 0;
const filled = (dataDir) =>
  until('the cache', () => Object.keys(cachedFiles(dataDir)).length && cachedFiles(dataDir));

test(
  'a film plays on silently while the sound server is frozen, and its sound returns',
  SLOW,
  async ({ play, screen, speaker, folder }) => {
    const sights = await screen.watch();
    const player = play({ 'autoplay.mp4': film(1) }, { env: speaker.env });
    await hears(speaker, 1000);
    const cached = await filled(join(folder, 'data'));
    speaker.signalServer('SIGSTOP');
    await player.says(/the sound device cannot be used/);
    const from = sights.length;
    await until('three loops', () => showings(sights.slice(from)).length > 3);
    speaker.signalServer('SIGCONT');
    await hears(speaker, 1000);
    await moves(sights);
    expect([stages(player), problemsIn(player).length, cachedFiles(join(folder, 'data'))]).toEqual([
      1,
      1,
      cached,
    ]);
  },
);

test(
  'a cache that is damaged or deleted in play is made again the same, and commands reach an emptied data folder',
  SLOW,
  async ({ play, screen, folder }) => {
    const [sights, dataDir] = [await screen.watch(), join(folder, 'data')];
    const player = play({ 'autoplay.mp4': film(1) });
    const cached = await filled(dataDir);
    const path = join(cacheFolder(dataDir), Object.keys(cached)[0]);
    writeFileSync(path, readFileSync(path).fill(0, 300_000, 310_000), { flag: 'r+' });
    await patiently.poll(() => cachedFiles(dataDir)).toEqual(cached);
    await moves(sights);

    for (const name of readdirSync(dataDir)) rmSync(join(dataDir, name), { recursive: true, maxRetries: 5 });
    const { stdout } = vitrine(['settings', 'set', 'sound.volume', '40', '--data-dir', dataDir]);
    expect(stdout).toContain('The player has taken it.');
    await patiently.poll(() => cachedFiles(dataDir)).toEqual(cached);
    await moves(sights);
    expect(existsSync(join(dataDir, 'logs/events.jsonl'))).toBe(true);
    expect(problemsIn(player)).toEqual([expect.stringContaining('in the cache was damaged')]);
    expect(interruptions(sights)).toEqual([]);
  },
);

test("a card's only film plays on after four crashes of the stage", SLOW, async ({ play, screen }) => {
  const sights = await screen.watch();
  const player = play({ 'autoplay.mp4': film(1, { frames: 900 }) });
  for (let crashes = 1; crashes <= 4; crashes++) {
    await moves(sights);
    process.kill(player.part('renderer'), 'SIGKILL');
    await until('a new stage', () => stages(player) > crashes);
  }
  await moves(sights);
});

for (const [name, seconds, options] of [
  ['H.264', 12, { extra: '-vsync vfr' }],
  ['H.264 with no B-frames', 6, { extra: '-vsync vfr -bf 0 -force_key_frames 8.5' }],
  ['HEVC', 6, { extra: '-vsync vfr', codec: 'hevc10' }],
]) {
  test(
    `${name} that holds a frame for ${seconds} s plays through, with its sound`,
    SLOW,
    async ({ play, screen, speaker }) => {
      const frames = 30 * seconds + 150;
      const filter = `select='lt(n,75)+gte(n,${frames - 75})'`;
      const sights = await screen.watch();
      const player = play(
        { 'a.mp4': film(1, { ...options, frames, filter }), 'b.png': still(2) },
        { env: speaker.env },
      );
      await until('the held frame', () => sights.at(-1).frame === 74);
      await hears(speaker, 1000, RATE * (seconds - 2));
      await shows(sights, 2);
      expect(showings(sights)[0].frames.at(-1).frame).toBeGreaterThan(frames - 10);
      expect([stages(player), problemsIn(player), interruptions(sights)]).toEqual([1, [], []]);
    },
  );
}

for (const [name, codec, cacheMegabytes] of [
  ['a.mp4', 'h264', 100],
  ['a.mp4', 'h264', 0],
  ['a.mpg', 'mpeg2', 100],
  ['a.mpg', 'mpeg2', 0],
]) {
  test(
    `a seek in ${codec} ${cacheMegabytes ? 'in the cache' : 'that is not cached'} lands on its frame, and a crash goes on from there`,
    SLOW,
    async ({ play, screen, folder }) => {
      const script = text(
        'v = CreateObject("roVideoPlayer") : p = CreateObject("roMessagePort") : c = CreateObject("roGpioControlPort")',
        `c.SetPort(p) : v.PlayFile("${name}") : wait(0, p) : v.Pause() : v.Seek(41525) : wait(0, p)`,
        'while type(wait(0, p)) <> "roGpioButton" : end while',
      );
      const files = { 'autorun.brs': script, [name]: film(1, { codec, size: '320x180', frames: 1800 }) };
      const sights = await screen.watch();
      const player = play(files, { args: set({ 'media.cacheMegabytes': cacheMegabytes }) });
      await moves(sights);
      if (cacheMegabytes) await filled(join(folder, 'data'));
      pressButton(screen);
      await patiently.poll(() => sights.at(-1).frame).toBe(1245);
      expect(interruptions(sights)).toEqual([]);
      const from = sights.length;
      process.kill(player.part('renderer'), 'SIGKILL');
      await until('the picture to return', () => sights.length > from && sights.at(-1).kind === 'marker');
      expect(sights.at(-1).frame).toBe(1245);
      expect(problemsIn(player).filter((line) => !line.includes('cache'))).toEqual([]);
    },
  );
}

test(
  'a kiosk waits for an X server that is away, and does not count that against itself',
  SLOW,
  async ({ play }) => {
    // Far from the numbers that other tests' servers take.
    let screen = await startScreen(1280, 720, { display: `:${1000 + (process.pid % 9000)}` });
    try {
      const player = play(
        { 'autoplay.mp4': film(1) },
        { args: ['--kiosk'], env: { DISPLAY: screen.display } },
      );
      await moves(await screen.watch());
      await screen.close();
      const backAt = now() + 10_000;
      await player.says(/The display has gone/);
      await until('ten seconds to pass', () => now() > backAt);
      screen = await startScreen(1280, 720, { display: screen.display });
      await moves(await screen.watch());
      expect(problemsIn(player)).toEqual([expect.stringContaining('its display was away')]);
    } finally {
      await screen.close();
    }
  },
);

test(
  'a GPU process that keeps crashing is given up for a while, and the log says so',
  SLOW,
  async ({ play, screen }) => {
    const sights = await screen.watch();
    const player = play({ 'autoplay.mp4': film(1) });
    const crashes = () => player.output.match(/The GPU process ended \(crashed\)/g)?.length ?? 0;
    for (let before = 0; before < 6; before++) {
      await moves(sights);
      process.kill(player.part('gpu'), 'SIGSEGV');
      await until('the crash', () => crashes() > before);
    }
    await player.says(/The graphics driver kept crashing/);
    await moves(sights);
    expect(problemsIn(player)).toEqual([]);
  },
);

test(
  'a sign that stands still after an internal error is started again',
  SLOW,
  async ({ screen, folder }) => {
    const shim = fileURLToPath(new URL('rig/throw-on-signal.cjs', import.meta.url));
    const card = writeCard(join(folder, 'card'), {
      'autoplay.bsp': text('a.png', 'stop'),
      'a.png': still(1),
    });
    const sights = await screen.watch();
    const player = startPlayer(
      [card, '--browser', '--data-dir', join(folder, 'data'), ...set({ 'recovery.hangSeconds': 5 })],
      {
        DISPLAY: screen.display,
        NODE_OPTIONS: `--require ${JSON.stringify(shim)}`,
      },
    );
    try {
      await shows(sights, 1);
      process.kill(player.part('main'), 'SIGUSR2');
      await player.says(
        /warning: the player: it stopped \(it stood still after an internal error: no luck\)[^]*play a.png/,
      );
      await shows(sights, 1);
    } finally {
      await player.close();
    }
  },
);
