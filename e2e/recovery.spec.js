import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, played, problemsIn, SLOW, test } from './fixtures.js';
import { nameOf } from './rig/colours.js';
import { clip, flat, longFilm, still, text, tone } from './rig/media.js';
import { isRunning, set, vitrine } from './rig/player.js';
import { moves, order, shows } from './rig/showings.js';
import { pressButton } from './rig/steps.js';
import { slots } from './rig/sticks.js';
import { updateMaker } from './rig/updates.js';
import { until } from './rig/wait.js';

const short = (id, options) => clip(id, { size: '640x360', frames: 15, ...options });
const IMPATIENT = set({ 'recovery.hangSeconds': 5 });

/** Sends a signal to one part of a player, and waits for the line that follows, if any, and a moving picture. */
async function harm(player, sights, part, signal, line) {
  await moves(sights);
  await until(part, () => player.part(part));
  const [pids, from] = [player.parts(part), player.output.length];
  for (const pid of pids) process.kill(pid, signal);
  if (line) await until(line, () => line.test(player.output.slice(from)));
  await until(`the old ${part} to be gone`, () => pids.some((pid) => !isRunning({ pid })));
  await moves(sights);
}

test('the picture moves again after its renderer, GPU process or main process is killed', async ({
  play,
  screen,
  folder,
}) => {
  const sights = await screen.watch();
  const player = play({ 'autoplay.mp4': short(1) });
  const isElectron = test.info().project.name === 'electron';
  await harm(
    player,
    sights,
    'renderer',
    'SIGKILL',
    isElectron ? /The stage stopped \(killed\)/ : /The stage stopped \(the browser/,
  );
  await harm(player, sights, 'gpu', 'SIGKILL');
  expect(problemsIn(player)).toEqual([]);
  if (isElectron) expect(player.output.match(/Started in/g)).toHaveLength(1);

  const [, ...old] = player.processes();
  await harm(player, sights, 'main', 'SIGKILL', /warning: the player: it stopped \(it ended with SIGKILL\)/);
  await patiently.poll(() => old.filter(isRunning).map(({ command }) => command)).toEqual([]);
  expect(readFileSync(join(folder, 'data/logs/events.jsonl'), 'utf8')).toContain('player-restarted');
});

test(
  'the picture moves again after its renderer or main process freezes, and no second player gets in',
  SLOW,
  async ({ play, screen, folder }) => {
    const sights = await screen.watch();
    const player = play({ 'autoplay.mp4': short(1) }, { args: IMPATIENT });
    await harm(player, sights, 'renderer', 'SIGSTOP', /The stage stopped \(it did not answer\)/);
    const [, ...old] = player.processes();
    await harm(player, sights, 'main', 'SIGSTOP', /it did not answer for 5 s/);
    await patiently.poll(() => old.filter(isRunning).map(({ command }) => command)).toEqual([]);

    // With its supervisor held, the player stays away, and has no socket to be found by.
    player.child.kill('SIGSTOP');
    await player.kill(player.processes().slice(1));
    const second = vitrine(['play', '--data-dir', join(folder, 'data')]);
    player.child.kill('SIGCONT');
    expect([second.status, second.stderr]).toEqual([1, expect.stringContaining('already running')]);
    await moves(sights);
  },
);

test(
  'a video that stalls, for want of its sound service or of frames on the screen, moves again',
  SLOW,
  async ({ play, screen, speaker }) => {
    const sights = await screen.watch();
    const player = play({ 'autoplay.mp4': short(1) }, { args: IMPATIENT, env: speaker.env });
    await harm(player, sights, 'gpu', 'SIGSTOP', /The stage stopped/);
    await harm(player, sights, 'sound', 'SIGSTOP', /the sound device cannot be used/);
    expect(problemsIn(player)).toHaveLength(1);
  },
);

test('a film goes on after its ffmpeg is killed, or stands still', async ({ play, screen }) => {
  const sights = await screen.watch();
  const player = play({ 'autoplay.mpg': longFilm(1) });
  await harm(player, sights, 'ffmpeg', 'SIGKILL', /was interrupted \(it was stopped\)/);
  await harm(player, sights, 'ffmpeg', 'SIGSTOP', /was interrupted \(ffmpeg stood still\)/);
  expect(problemsIn(player)).toEqual([]);
});

test('a file that crashes the stage each time is skipped after three tries, and reported', async ({
  play,
  screen,
}) => {
  const sights = await screen.watch();
  const player = play({ 'a.mp4': short(1), 'b.mp4': short(2, { frames: 150 }), 'c.mp4': short(3) });
  const crashes = () => player.output.match(/The stage stopped/g)?.length ?? 0;
  for (let crash = 0; crash < 3; crash++) {
    await moves(sights, 2);
    expect(problemsIn(player)).toEqual([]);
    process.kill(player.part('renderer'), 'SIGKILL');
    await until('the crash', () => crashes() > crash && sights.at(-1).clip !== 2);
  }
  const from = sights.length;
  await until('three passes', () => order(sights.slice(from)).length >= 6);
  expect(order(sights.slice(from)).slice(0, 6)).toEqual([3, 1, 3, 1, 3, 1]);
  expect(problemsIn(player)).toEqual([
    expect.stringContaining('error: b.mp4: "b.mp4" stopped the stage 3 times, and is skipped.'),
  ]);
});

/** With these, pictures are kept on the GPU, as they are on a real machine. */
const ON_THE_GPU = '--use-gl=angle --use-angle=swiftshader --ignore-gpu-blocklist --enable-gpu-rasterization';

test('after a reset of the GPU, a still, its rollovers and what was preloaded are drawn again', async ({
  play,
  screen,
}) => {
  const isElectron = test.info().project.name === 'electron';
  const player = play(
    {
      'autoplay.csv': text(
        'EVENTS,,relor:0:0:200:200:1:on.png:off.png:-1:-1',
        'STATE,a.png,b.png',
        'STATE,b.png,a.png',
      ),
      ...{
        'a.png': still(1),
        'b.png': still(2),
        'on.png': flat('0x2828c8', '90x90'),
        'off.png': flat('0xc82828', '90x90'),
      },
    },
    { args: isElectron ? set({ 'browser.flags': ON_THE_GPU }) : [] },
  );
  const sights = await screen.watch();
  const showsWithRollover = async (id) => {
    await shows(sights, id);
    await patiently.poll(() => nameOf(screen.grab().at(30, 30))).toBe('red');
  };
  await screen.point(900, 600, () => showsWithRollover(1));
  for (const resets of isElectron ? [1, 2, 3] : [1]) {
    process.kill(player.part('gpu'), 'SIGKILL');
    await until('a new stage', () => player.output.match(/Hardware video decoding/g).length > resets);
    await showsWithRollover(2 - (resets % 2));
    screen.click(200, 150);
    await screen.point(900, 600, () => showsWithRollover(1 + (resets % 2)));
  }
  expect(player.output).toContain('The stage stopped (the graphics were reset)');
  // Chromium's own way back to the processor would show here.
  const gpu = player.processes().find(({ pid }) => pid === player.part('gpu'));
  if (isElectron) expect(gpu.command).toContain('--use-angle=swiftshader ');
  expect(problemsIn(player)).toEqual([]);
});

test('a new stage shows the picture that a sound followed, and the one that a table stopped on', async ({
  play,
  screen,
}) => {
  const sights = await screen.watch();
  const player = play({
    'autoplay.csv': text(
      'EVENTS,,button:0,videoend',
      'STATE,a.png,b.mp3',
      'STATE,b.mp3,c.mp4',
      'STATE,c.mp4,,stop',
    ),
    ...{ 'a.png': still(1), 'b.mp3': tone('mp3', 440, 30), 'c.mp4': short(3) },
  });
  const comesBack = async (sight) => {
    await patiently.poll(() => sights.at(-1)).toMatchObject(sight);
    const from = sights.length;
    for (const pid of player.parts('renderer')) process.kill(pid, 'SIGKILL');
    await until('the picture to go', () => sights.length > from);
    await patiently.poll(() => sights.at(-1)).toMatchObject(sight);
  };
  await shows(sights, 1);
  pressButton(screen);
  await player.says(/play b.mp3/);
  await comesBack({ clip: 1 });
  pressButton(screen);
  await comesBack({ clip: 3, frame: 14 });
  expect(played(player)).toEqual(['a.png', 'b.mp3', 'c.mp4']);
});

const DAMAGES = {
  'cut short': (bytes) => bytes.subarray(0, bytes.length / 2),
  empty: () => '',
  garbled: (bytes) => bytes.map((byte, at) => byte ^ (at * 7 + 1)),
};

test(
  'with every stored file cut short, empty or garbled, it plays from the last good copies',
  SLOW,
  async ({ play, screen, folder }) => {
    const { args, insert, pull } = slots(folder);
    const dataDir = join(folder, 'data');
    const command = (...words) => vitrine([...words, '--data-dir', dataDir]).stdout;
    const { publicKey, make } = updateMaker(folder);
    command('settings', 'set', 'update.key', publicKey);
    command('settings', 'set', 'drives.keep', 'true');
    const card = (id) => ({
      'autoplay.csv': text('EVENTS,,button:0', 'STATE,a.mpg,:counter(Seen)'),
      'a.mpg': short(id, { codec: 'mpeg2' }),
      'boot.brs': text('print "booted"'),
    });
    const sights = await screen.watch();
    let player = play(null, { args });
    insert('good', card(1));
    await moves(sights, 1);
    pull('good');
    vitrine(['shell', '--data-dir', dataDir], {}, 'bootscript boot.brs\nregistry write User Seen 7\n');

    for (const [round, [how, damage]] of Object.entries(DAMAGES).entries()) {
      insert(how, card(2 + round));
      await shows(sights, 2 + round);
      pull(how);
      await player.close();
      expect(command('update', 'install', make(`9.0.${round}`))).toContain('is installed');
      const stored = readdirSync(dataDir, { recursive: true }).filter((name) =>
        statSync(join(dataDir, name), { throwIfNoEntry: false })?.isFile(),
      );
      for (const name of stored.filter((one) => !/good|damaged|^kept-v1\/1\//.test(one)))
        writeFileSync(join(dataDir, name), damage(readFileSync(join(dataDir, name))));

      player = play(null, { args });
      await moves(sights, 1);
      expect([command('registry', '--json'), command('settings', 'get', 'update.key')]).toEqual([
        '{"User":{"Seen":"7"}}\n',
        `${publicKey}\n`,
      ]);
      expect(readFileSync(join(dataDir, 'boot-v1/boot-script.brs'), 'utf8')).toBe('print "booted"\n');
      await patiently
        .poll(() => readdirSync(dataDir, { recursive: true }).filter((name) => /damaged[^/]*$/.test(name)))
        .toEqual(
          expect.arrayContaining([
            'settings.damaged.json',
            expect.stringMatching(/^registry\.damaged/),
            'boot-v1/damaged-boot-script.brs',
            `kept-v1/${2 + round}.damaged`,
            `updates-v1/${1 + round}.damaged`,
          ]),
        );
    }
  },
);
