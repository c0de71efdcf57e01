import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, patiently, problemsIn, SLOW, test } from './fixtures.js';
import { clip, longFilm, text } from './rig/media.js';
import { isRunning, set, vitrine } from './rig/player.js';
import { moves, order, shows } from './rig/showings.js';
import { slots } from './rig/sticks.js';
import { updateMaker } from './rig/updates.js';
import { until } from './rig/wait.js';

const short = (id, options) => clip(id, { size: '640x360', frames: 15, ...options });
const IMPATIENT = set({ 'recovery.hangSeconds': 5 });

/** Sends a signal to one part of a player, and waits for the line that follows, if any, and a moving picture. */
async function harm(player, sights, part, signal, line) {
  await moves(sights);
  const [pid, from] = [await until(part, () => player.part(part)), player.output.length];
  for (const one of part === 'renderer' ? player.parts(part) : [pid]) process.kill(one, signal);
  if (line) await until(line, () => line.test(player.output.slice(from)));
  await until(`the old ${part} to be gone`, () => !isRunning({ pid }));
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
    await harm(player, sights, 'sound', 'SIGSTOP', /The stage stopped \(a clip stood still\)/);
    expect(problemsIn(player)).toEqual([]);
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
