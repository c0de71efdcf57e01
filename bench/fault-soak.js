import { closeSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { cachedFiles, cachedNames, cacheFolder } from '../e2e/rig/cache.js';
import { clip, still, text } from '../e2e/rig/media.js';
import { isRunning, startCommand } from '../e2e/rig/player.js';
import { hears } from '../e2e/rig/speaker.js';
import { now, until } from '../e2e/rig/wait.js';
import { row, spread } from './figures.js';
import { withPlayer } from './session.js';

const COUNT = Number(process.env.FAULTS ?? 300);
const SEED = Number(process.env.SEED ?? 1);
const BOUND_MS = 20_000;
/** Only to end a run that would hang. */
const PATIENCE_MS = 60_000;
const MOVING_FRAMES = 15;

const film = (id, codec) => clip(id, { size: '640x360', frames: 45, codec });
const SCRIPT = text(
  'p = CreateObject("roMessagePort") : v = CreateObject("roVideoPlayer") : v.SetPort(p)',
  'while true : for each name in ["a.mp4", "b.mpg"] : v.PlayFile(name)',
  'while wait(0, p).GetInt() <> 8 : end while',
  'next : end while',
);

/** Each shows the four numbers from `first` on, and no other card does. */
const cards = () =>
  [
    (n) => ({ 'autoplay.mp4': film(n) }),
    (n) => ({ 'autoplay.mpg': film(n, 'mpeg2') }),
    (n) => ({
      'a.mp4': film(n),
      'b.mpg': film(n + 1, 'mpeg2'),
      'c.png': still(n + 2),
      'autoplay.bsp': text('slideinterval 0.3', 'a.mp4', 'b.mpg', 'c.png'),
    }),
    (n) => ({
      'a.mp4': film(n),
      'b.mpg': film(n + 1, 'mpeg2'),
      'autoplay.csv': text('EVENTS,,videoend', 'STATE,a.mp4,b.mpg', 'STATE,b.mpg,a.mp4'),
    }),
    (n) => ({ 'a.mp4': film(n), 'b.mpg': film(n + 1, 'mpeg2'), 'autorun.brs': SCRIPT }),
  ].map((files, index) => ({ first: 1 + 4 * index, files: files(1 + 4 * index) }));

const clipsOn = ({ files }) => Object.keys(files).filter((name) => /\.mp[4g]$/.test(name)).length;

/** A frozen process is left for the player to end. */
const signal =
  (part, name) =>
  async ({ player }) => {
    const pid = await until(part, () => player.part(part));
    process.kill(pid, name);
    await until(`the ${part} to go`, () => !isRunning({ pid }), PATIENCE_MS);
  };

const deleteCache = ({ dataDir }) =>
  rmSync(join(dataDir, 'cache'), { recursive: true, force: true, maxRetries: 5 });

/** ffmpeg runs only when something is not in the cache, and is soon done, so it is frozen in order to be caught. */
const signalFfmpeg = (name) => async (sign) => {
  const pid = await until('ffmpeg', () => {
    const found = sign.player.part('ffmpeg');
    if (!found && cachedNames(sign.dataDir).length) deleteCache(sign);
    try {
      return found && process.kill(found, 'SIGSTOP') && found;
    } catch {
      return undefined;
    }
  });
  if (isRunning({ pid })) process.kill(pid, name);
  await until('ffmpeg to go', () => !isRunning({ pid }), PATIENCE_MS);
};

function zeroCache({ dataDir }, chance) {
  for (const name of cachedNames(dataDir)) {
    const path = join(cacheFolder(dataDir), name);
    const file = openSync(path, 'r+');
    writeSync(file, Buffer.alloc(4096), 0, 4096, Math.floor(chance * 0.9 * statSync(path).size));
    closeSync(file);
  }
}

const SETTINGS = [
  ['touch.ignoreFlip', 'true', 'false'],
  ['drives.keep', 'true', 'false'],
  ['sound.volume', '60', '100'],
];

async function changeSetting({ dataDir, changed }, chance) {
  const [key, on, off] = SETTINGS[Math.floor(chance * SETTINGS.length)];
  const value = changed.delete(key) ? off : changed.add(key) && on;
  const command = startCommand(['settings', 'set', key, value, '--data-dir', dataDir]);
  await command.ended;
  if (!command.output.includes('The player has taken it')) throw new Error(command.output);
}

/** The newest stick goes in beside the last, and the one before that comes out. */
function swapSticks(sign, chance) {
  const others = sign.deck.filter((card) => card !== sign.card);
  sign.card = others[Math.floor(chance * others.length)];
  // Each name sorts after the last, so the right stick is never the first by name.
  sign.insert(sign.card.files, `stick ${++sign.sticks}`);
  if (sign.sticks > 2) sign.pull(`stick ${sign.sticks - 2}`);
}

const FAULTS = {
  ...Object.fromEntries(
    ['renderer', 'gpu', 'sound', 'main'].flatMap((part) => [
      [`Process killed: ${part}`, signal(part, 'SIGKILL')],
      [`Process frozen: ${part}`, signal(part, 'SIGSTOP')],
    ]),
  ),
  'Process killed: ffmpeg': signalFfmpeg('SIGKILL'),
  'Process frozen: ffmpeg': signalFfmpeg('SIGSTOP'),
  'Process frozen for 3 s: supervisor': async ({ player }) => {
    player.child.kill('SIGSTOP');
    await sleep(3000);
    player.child.kill('SIGCONT');
  },
  'Sound server killed for up to 5 s': ({ speaker }, chance) =>
    speaker.replaceServer(() => sleep(5000 * chance)),
  'Sound server frozen for up to 10 s': async ({ speaker }, chance) => {
    speaker.signalServer('SIGSTOP');
    await sleep(10_000 * chance);
    speaker.signalServer('SIGCONT');
  },
  'Cache deleted': deleteCache,
  'Cache partly zeroed': zeroCache,
  'Setting changed': changeSetting,
  'Sticks swapped': swapSticks,
};

/** Resolves once the right card moves, sounds, and has all its clips in the cache as they first were. */
async function recovered({ sights, card, speaker, dataDir, sums }) {
  const from = sights.length;
  const isRight = ({ clip }) => clip >= card.first && clip < card.first + 4;
  await until(
    'the right picture',
    () => sights.length > from + MOVING_FRAMES && sights.slice(-MOVING_FRAMES).every(isRight),
    PATIENCE_MS,
  );
  await hears(speaker, 1000, undefined, PATIENCE_MS);
  await until(
    'the cached bytes of before',
    async () => {
      await sleep(100);
      const cached = cachedFiles(dataDir);
      const known = Object.keys(sums.get(card) ?? {});
      return known.every((name) => cached[name] === sums.get(card)[name]);
    },
    PATIENCE_MS,
  );
}

/** The longest stretch since `at` with no new frame of the right card. */
function longestWrong({ sights, card }, at) {
  const right = sights.filter(
    (sight) => sight.at > at && sight.clip >= card.first && sight.clip < card.first + 4,
  );
  const times = [at, ...right.map((sight) => sight.at)];
  return Math.max(...times.slice(1).map((time, index) => time - times[index]));
}

/** Plays each card once, to learn what it puts in the cache. */
async function learnCache(sign) {
  const { deck, dataDir, sums } = sign;
  for (const card of deck) {
    const before = cachedNames(dataDir);
    sign.insert(card.files, `card ${card.first}`);
    await until('its clips', () => cachedNames(dataDir).length === before.length + clipsOn(card));
    sums.set(
      card,
      Object.fromEntries(Object.entries(cachedFiles(dataDir)).filter(([name]) => !before.includes(name))),
    );
    sign.pull(`card ${card.first}`);
  }
}

async function drive(session) {
  const sign = { ...session, deck: cards(), sums: new Map(), changed: new Set(), sticks: 0 };
  const { player, dataDir, sums, sights } = sign;
  await learnCache(sign);
  swapSticks(sign, 0);
  await recovered(sign);
  const pauses = new Map(Object.keys(FAULTS).map((name) => [name, []]));
  const names = [...pauses.keys(), 'Sticks swapped'];
  const draws = fc.sample(fc.noBias(fc.tuple(fc.constantFrom(...names), fc.nat(999), fc.nat(1500))), {
    seed: SEED,
    numRuns: COUNT,
  });
  for (const [number, [name, chance, waitMs]] of draws.entries()) {
    await sleep(waitMs);
    const [at, said] = [now(), player.output.length];
    try {
      await FAULTS[name](sign, chance / 1000);
      await recovered(sign);
      const known = new Set([...sums.values()].flatMap(Object.keys));
      if (cachedNames(dataDir).some((one) => !known.has(one)))
        throw new Error('a clip was converted in another way');
    } catch (thrown) {
      throw new Error(
        `fault ${number + 1} of seed ${SEED}, "${name}". The player said:\n${player.output.slice(said - 1500)}`,
        { cause: thrown },
      );
    }
    pauses.get(name).push(longestWrong(sign, at));
    sights.splice(0, sights.length - MOVING_FRAMES);
  }
  return {
    pauses,
    blamed:
      player.output.match(
        /.*(could not be played|converted from now on|is skipped|Internal error|Safe mode).*/g,
      ) ?? [],
  };
}

export async function* faultSoak() {
  const startMs = now();
  const { pauses, blamed } = await withPlayer(drive);
  for (const [name, times] of pauses)
    if (times.length)
      yield row(
        `${name}, ${times.length} times`,
        spread(times),
        `${BOUND_MS} ms`,
        Math.max(...times) <= BOUND_MS,
      );
  const run = `${COUNT} faults from seed ${SEED} in ${((now() - startMs) / 60_000).toFixed(0)} minutes`;
  yield row(`Files blamed, in ${run}`, String(blamed.length), 'none', !blamed.length);
}
