import { setTimeout as sleep } from 'node:timers/promises';
import { clip, still } from '../../e2e/rig/media.js';
import { interruptions, showings, shows } from '../../e2e/rig/showings.js';
import { bursts, RATE } from '../../e2e/rig/speaker.js';
import { now, until } from '../../e2e/rig/wait.js';
import { timeClick } from '../clicks.js';
import { chosen, median, row, spread } from '../figures.js';
import { broadcastClip } from '../heavy-video.js';
import { lengthsOfSeams } from '../seams.js';
import { coloursAndShape, similarity } from './fidelity.js';
import { byTurns, PLAYERS } from './players.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const SEAMS = 9;
const CLICKS = 8;
const WATCH_MS = 8000;
/** A screen of 60 Hz cannot show a frame between two of its own. */
const REFRESH_MS = 1000 / 60;
/** What the measuring itself is out by. */
const NOISE_MS = 2;

const KINDS = {
  'H.264': ['h264', 'h264', 'h264'],
  'MPEG-2': ['mpeg2', 'mpeg2', 'mpeg2'],
  mixed: ['h264', 'mpeg2', 'vp9'],
};
const ENDINGS = { h264: 'mp4', mpeg2: 'mpg', vp9: 'webm' };

async function watchSeams({ sights, speaker }) {
  // The first clip is left out, with whatever a player does as it starts.
  await until('the seams', async () => (await sleep(200), showings(sights).length > SEAMS + 2));
  const shown = showings(sights).slice(1, SEAMS + 2);
  const heard = bursts(speaker.samples(), 0.25);
  const silences = heard
    .slice(1)
    .map(({ start }, at) => ({ at: speaker.timeOf(start), ms: ((start - heard[at].end) * 1000) / RATE }));
  const middles = shown.map(({ frames }) => (frames[0].at + frames.at(-1).at) / 2);
  const silenceBetween = (from, to) =>
    silences.reduce((sum, { at, ms }) => sum + (at > from && at <= to ? ms : 0), 0);
  return {
    lengths: lengthsOfSeams(shown),
    silences: middles.slice(1).map((middle, at) => silenceBetween(middles[at], middle)),
    black: interruptions(sights).filter(({ at }) => at > middles[0] && at < middles.at(-1)).length,
  };
}

async function* seams() {
  const silences = PLAYERS.map(() => []);
  for (const [kind, codecs] of Object.entries(KINDS))
    for (const rate of [25, 30, 60]) {
      const files = Object.fromEntries(
        codecs.map((codec, at) => [`${at}.${ENDINGS[codec]}`, clip(at + 1, { codec, rate, frames: rate })]),
      );
      const results = (await byTurns({ files }, watchSeams)).flat();
      for (const [at, result] of results.entries()) silences[at].push(...result.silences);
      const [own, mpv] = results.map(({ lengths }) => median(lengths));
      const frameMs = Math.ceil(1000 / rate / REFRESH_MS - 0.01) * REFRESH_MS;
      const cells = results.map(({ lengths, black }) => spread(lengths) + (black ? `, ${black} black` : ''));
      const isMet = own <= Math.min(frameMs, Math.max(mpv, 1000 / rate)) + NOISE_MS && !results[0].black;
      yield row(
        `Seam: ${kind}, ${rate} frames a second`,
        cells,
        `one frame (${Math.round(1000 / rate)} ms); mpv's`,
        isMet,
      );
    }
  yield row(
    'Silence at those seams',
    silences.map((all) => spread(all)),
    "a quarter of mpv's",
    median(silences[0]) <= median(silences[1]) / 4,
  );
}

async function* clicks() {
  const files = Object.fromEntries([1, 2, 3].map((id) => [`${id}.mp4`, clip(id, { frames: 150 })]));
  const measure = async ({ sights, click }) => {
    await shows(sights, 1);
    await sleep(1000);
    const times = [];
    for (let round = 1; round <= CLICKS; round++)
      times.push(await timeClick(sights, click, 1 + (round % 3), round));
    return times;
  };
  const times = (await byTurns({ files, onClick: true }, measure, ROUNDS)).map((rounds) => rounds.flat());
  yield row(
    'Click to a new video',
    times.map((all) => spread(all)),
    "half of mpv's",
    median(times[0]) <= median(times[1]) / 2,
  );
}

const watchLoad =
  (rate, settleMs = 3000) =>
  async ({ sights, total }) => {
    await shows(sights, 1);
    await sleep(settleMs);
    const [from, start, before] = [sights.length, now(), total('processorSeconds')];
    await sleep(WATCH_MS);
    const seconds = (now() - start) / 1000;
    const frames = showings(sights.slice(from)).flatMap((showing) => showing.frames);
    const load = (100 * (total('processorSeconds') - before)) / seconds;
    return {
      load,
      shown: Math.min(100, (100 * frames.length) / Math.floor(seconds * rate)),
      megabytes: total('megabytes'),
    };
  };

function* rowsOf(results, ...rows) {
  for (const [what, key, unit, target, isMet] of rows) {
    const values = results.map((rounds) => rounds.map((round) => round[key]));
    yield row(
      what,
      values.map((all) => spread(all, unit, unit === '%' ? 1 : 0)),
      target,
      isMet(...values.map(median)),
    );
  }
}

async function* playing(name, scene, { rate, times, megabytes }) {
  yield* rowsOf(
    await byTurns(scene, watchLoad(rate), ROUNDS),
    [`Frames shown: ${name}`, 'shown', '%', '99%', (own) => own >= 99],
    [`Share of a core: ${name}`, 'load', '%', `${times} times mpv's`, (own, mpv) => own <= times * mpv],
    [`Memory: ${name}`, 'megabytes', 'MB', `${megabytes} MB`, (own) => own <= megabytes],
  );
}

async function* resting() {
  const results = await byTurns({ files: { 'a.png': still(1) } }, watchLoad(1, 10_000), ROUNDS);
  yield* rowsOf(results, ['Share of a core: a still', 'load', '%', '2%', (own) => own < 2]);
}

async function* launch() {
  const firstPicture = async ({ sights, startedAt }) =>
    (await until('a picture', () => sights.find(({ clip }) => clip === 1))).at - startedAt;
  for (const [name, files] of [
    ['a still', { 'a.png': still(1) }],
    ['a video', { 'a.mp4': clip(1, { frames: 150 }) }],
  ]) {
    const times = await byTurns({ files, hasRunBefore: true }, firstPicture, ROUNDS, [
      ...PLAYERS,
      'blank Electron',
    ]);
    const blank = times.pop();
    yield row(
      `Launch to ${name}`,
      times.map((all) => spread(all)),
      `1.25 times a blank Electron window's ${spread(blank)}`,
      median(times[0]) <= 1.25 * median(blank),
    );
  }
}

export async function* sideBySide() {
  for (const [, rows] of chosen([
    ['seams', seams],
    ['clicks', clicks],
    [
      '720p',
      () =>
        playing(
          '720p H.264',
          { files: { 'a.mp4': clip(1, { frames: 600 }) } },
          { rate: 30, times: 1.2, megabytes: 320 },
        ),
    ],
    [
      '1080i',
      () =>
        playing(
          '1080i MPEG-2',
          { files: { 'a.mpg': broadcastClip() }, interlaced: true },
          { rate: 29.97, times: 1.5, megabytes: 380 },
        ),
    ],
    ['still', resting],
    ['launch', launch],
    ['ssim', similarity],
    ['colours', coloursAndShape],
  ]))
    yield* rows();
}
