import { setTimeout as sleep } from 'node:timers/promises';
import { clip, still, text } from '../e2e/rig/media.js';
import { showings } from '../e2e/rig/showings.js';
import { now, until } from '../e2e/rig/wait.js';
import { median, percentile, row } from './figures.js';
import { withPlayer } from './session.js';

const FRAMES = 300;
const PASSES = 4;
const TICKER_ROW = 690;

const seconds = (player) =>
  player.processes().reduce((sum, { processorSeconds }) => sum + processorSeconds, 0);

/** The milliseconds between changes of a row of the ticker. */
async function tickerSteps(screen) {
  const [steps, end] = [[], now() + 5000];
  for (let [before, at] = []; now() < end; await sleep(1)) {
    const pixels = screen.row(TICKER_ROW);
    if (before?.equals(pixels)) continue;
    steps.push(now() - at);
    [before, at] = [pixels, now()];
  }
  return steps.slice(2);
}

function watch(files, afterwards = () => undefined) {
  return withPlayer(async ({ player, sights, insert, screen }) => {
    const passes = (count) =>
      until('a pass', async () => (await sleep(200), showings(sights).length > count), 120_000);
    insert(files);
    await passes(1);
    const [before, from] = [seconds(player), now()];
    await passes(1 + PASSES);
    const load = (100_000 * (seconds(player) - before)) / (now() - from);
    const shown = showings(sights)
      .slice(1, 1 + PASSES)
      .flatMap(({ frames }) => frames);
    const due = Math.max(PASSES * FRAMES, Math.floor((shown.at(-1).at - shown[0].at) * 0.03));
    return { load, share: (100 * shown.length) / due, more: await afterwards(screen) };
  });
}

export async function* zones() {
  const film = clip(1, { frames: FRAMES });
  const alone = await watch({ 'autoplay.mp4': film });
  const itsZone = ['videomode 1280x720x60p', 'DefineZone Video 0,54,960,540', 'film.mp4'];
  const inZone = await watch({ 'film.mp4': film, 'autoplay.bsp': text(...itsZone) });
  const lines = [
    'clock top-right',
    'ticker Welcome. The next guided tour leaves from the main stairs at half past two.',
    ...itsZone,
    'DefineZone Images 0,594,1280,68',
    'imagemode 2',
    'slides/',
  ];
  const files = {
    'film.mp4': film,
    'slides/a.png': still(2),
    'slides/b.png': still(3),
    'autoplay.bsp': text(...lines),
  };
  const { load, share, more: steps } = await watch(files, tickerSteps);
  const what = '720p video beside slides, a clock and a ticker';
  yield row(`${what}: frames shown`, `${share.toFixed(1)}%`, '99%', share >= 99);
  for (const [where, { load: base }] of [
    ['in its zone', inZone],
    ['on the whole screen', alone],
  ]) {
    const times = `${load.toFixed(0)}% of a core against ${base.toFixed(0)}%: ${(load / base).toFixed(2)} times`;
    yield row(`${what}: processor, against the video alone ${where}`, times, '1.5 times', load <= 1.5 * base);
  }
  const measured = `median ${median(steps).toFixed(0)} ms; 99th percentile ${percentile(steps, 0.99).toFixed(0)} ms`;
  yield row('Between steps of the ticker', measured, 'under 50 ms', percentile(steps, 0.99) < 50);
}
