import { setTimeout as sleep } from 'node:timers/promises';
import { clip, made, still, text } from '../e2e/rig/media.js';
import { interruptions, showings } from '../e2e/rig/showings.js';
import { bursts } from '../e2e/rig/speaker.js';
import { until } from '../e2e/rig/wait.js';
import { median, row } from './figures.js';
import { withPlayer } from './session.js';

const ROUNDS = Number(process.env.ROUNDS ?? 500);
const BEEP_FRAME = 6;
const FLAT_WITHIN_MEGABYTES = 25;

export async function* sync() {
  // 14 frames at 29.97 a second are no whole number of samples, so a rounding at the seam would add up.
  const rate = 30000 / 1001;
  const beep = `0.5*sin(2*PI*1000*t)*between(t,${BEEP_FRAME / rate},${(BEEP_FRAME + 2) / rate})`;
  const files = { 'autoplay.mpg': clip(1, { codec: 'mpeg2', rate, frames: 14, sound: beep }) };
  const offsets = await withPlayer(async ({ sights, speaker, insert }) => {
    insert(files);
    await until('the loops', async () => (await sleep(1000), showings(sights).length > ROUNDS + 1), 600_000);
    // The nth beep belongs to the nth showing, however far apart they have drifted.
    const beeps = bursts(speaker.samples(), 100);
    return showings(sights)
      .slice(0, ROUNDS)
      .map(
        ({ frames }, index) =>
          speaker.timeOf(beeps[index].start) - frames.find(({ frame }) => frame === BEEP_FRAME)?.at,
      )
      .filter(Number.isFinite);
  });
  const [first, last] = [median(offsets.slice(0, 20)), median(offsets.slice(-20))];
  const measured = `${first.toFixed(0)} ms at first; ${last.toFixed(0)} ms at the end`;
  yield row(`Sound after picture, over ${ROUNDS} loops`, measured, 'within 40 ms', Math.abs(last) <= 40);
}

const playlistOf = (names) => ({ 'autoplay.bsp': text('slideinterval 0.3', ...names) });

/** It makes a new player for each file, and lets the last one go. */
const scriptOf = (names) => ({
  'autorun.brs': text(
    'port = CreateObject("roMessagePort")',
    `while true : for each name in [${names.map((name) => `"${name}"`)}]`,
    'if instr(1, name, ".mp") then',
    'player = CreateObject("roVideoPlayer") : player.SetPort(port) : player.PlayFile(name)',
    'while wait(0, port) <> 8 : end while',
    'else',
    'player = CreateObject("roImagePlayer") : player.SetDefaultMode(1) : player.DisplayFile(name) : sleep(500)',
    'end if',
    'next : end while',
  ),
});

export const scriptMemory = () => transitions(scriptOf, ' in a script');

async function* transitions(controlOf = playlistOf, where = '') {
  const files = {
    'a.mp4': clip(1, { frames: 10 }),
    'b.jpg': still(2, { extension: 'jpg', size: '4000x3000' }),
    'c.mpg': clip(3, { frames: 10, codec: 'mpeg2' }),
    'd.mp4': clip(4, { frames: 10, size: '640x480' }),
    'e.png': still(5),
  };
  const { samples, gaps } = await withPlayer(async ({ player, sights, insert }) => {
    insert({ ...files, ...controlOf(Object.keys(files)) });
    const samples = [];
    while (showings(sights).length <= ROUNDS) samples.push((await sleep(1000), player.megabytes()));
    return { samples, gaps: interruptions(sights).length };
  });
  const fifth = Math.floor(samples.length / 5);
  const [early, late] = [median(samples.slice(fifth, 2 * fifth)), median(samples.slice(-fifth))];
  const measured = `${early.toFixed(0)} MB in the second fifth; ${late.toFixed(0)} MB in the last; ${gaps} black`;
  yield row(
    `Memory over ${ROUNDS} transitions${where}`,
    measured,
    'flat',
    late - early <= FLAT_WITHIN_MEGABYTES && !gaps,
  );
}

async function* films() {
  const part = clip(1, { frames: 300, filter: 'noise=alls=12:allf=t', extra: '-b:v 12M' });
  const peaks = [];
  for (const times of [2, 20]) {
    const film = made('mp4', [`-stream_loop ${times - 1} -i`, part, '-c copy']);
    const peak = await withPlayer(async ({ player, insert }) => {
      insert({ 'autoplay.mp4': film });
      // Both play for as long as the longer one lasts, so that only the length of the file differs.
      const samples = [];
      while (samples.length < ROUNDS * 0.4) samples.push((await sleep(1000), player.megabytes()));
      return Math.max(...samples.slice(10));
    });
    peaks.push(peak);
  }
  const measured = peaks.map((peak) => `${peak.toFixed(0)} MB`).join('; ');
  yield row(
    'Peak memory for a 30 MB film; for one of 300 MB',
    measured,
    'flat',
    peaks[1] - peaks[0] <= FLAT_WITHIN_MEGABYTES,
  );
}

export async function* memory() {
  yield* transitions();
  yield* films();
}
