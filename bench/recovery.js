import { setTimeout as sleep } from 'node:timers/promises';
import { clip, longFilm } from '../e2e/rig/media.js';
import { isRunning } from '../e2e/rig/player.js';
import { moves } from '../e2e/rig/showings.js';
import { now, until } from '../e2e/rig/wait.js';
import { chosen, row, spread } from './figures.js';
import { withPlayer } from './session.js';

const TIMES = 3;
/** Longer than all that the stage holds ahead. */
const BUFFERED_MS = 10_000;
const FAULTS = [
  ['Renderer killed', 'renderer', 'SIGKILL', 5000],
  ['GPU process killed', 'gpu', 'SIGKILL', 5000],
  ['ffmpeg killed', 'ffmpeg', 'SIGKILL', 5000],
  ['Main process killed', 'main', 'SIGKILL'],
  ['Renderer frozen', 'renderer', 'SIGSTOP', 20_000],
  ['Video stalled by a frozen GPU process', 'gpu', 'SIGSTOP', 20_000],
  ['Video stalled by a frozen sound service', 'sound', 'SIGSTOP', 20_000],
  ['Video stalled by a frozen ffmpeg', 'ffmpeg', 'SIGSTOP', 20_000],
  ['Main process frozen', 'main', 'SIGSTOP'],
];

/** The longest that the screen went without a new frame of the video. */
async function longestPause({ player, sights }, part, signal) {
  await moves(sights);
  const pid = await until(part, () => player.part(part));
  const [from, at, said] = [sights.length, now(), player.output.length];
  process.kill(pid, signal);
  await until(`the old ${part} to be gone`, () => !isRunning({ pid }), 120_000);
  if (part === 'ffmpeg')
    await until('the report', () => /was interrupted/.test(player.output.slice(said)), 120_000);
  await moves(sights);
  await sleep(part === 'ffmpeg' ? BUFFERED_MS : 1000);
  const times = [
    at,
    ...sights.slice(from).flatMap((sight) => (sight.kind === 'marker' ? sight.at : [])),
    now(),
  ];
  return Math.max(...times.slice(1).map((time, index) => time - times[index]));
}

export async function* recovery() {
  for (const [what, part, signal, targetMs] of chosen(FAULTS)) {
    const files =
      part === 'ffmpeg' ? { 'autoplay.mpg': longFilm(1) } : { 'autoplay.mp4': clip(1, { frames: 60 }) };
    const pauses = [];
    // A player each, since a file that is there at three crashes is taken for their cause.
    while (pauses.length < TIMES)
      pauses.push(
        await withPlayer((session) => (session.insert(files), longestPause(session, part, signal))),
      );
    const target = targetMs ? `${targetMs} ms` : 'it plays again';
    yield row(what, spread(pauses), target, Math.max(...pauses) <= (targetMs ?? Infinity));
  }
}
