import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { cachedNames } from '../e2e/rig/cache.js';
import { clip, made, still, text } from '../e2e/rig/media.js';
import { moves, showings } from '../e2e/rig/showings.js';
import { now, until } from '../e2e/rig/wait.js';
import { chosen, each, row } from './figures.js';
import { plugInMouse } from './mouse.js';
import { withPlayer } from './session.js';

const PATIENCE_MS = 600_000;
const SEEK_MS = 1000;
/** It repeats every 10 s, which is also how far apart its keyframes are. */
const looped = (codec, extension, hours, extra) => () =>
  made(extension, [
    `-stream_loop ${hours * 360 - 1} -i`,
    clip(1, { codec, frames: 300, extra }),
    `-c copy${codec === 'mpeg2' ? ' -f vob' : ''}`,
  ]);

const h264 = looped('h264', 'mp4', 2, '-b:v 4M -g 300');
const FILMS = [
  ['H.264 in the cache', h264, true],
  ['H.264 that is not cached', h264, false],
  ['MPEG-2 that is not cached', looped('mpeg2', 'mpg', 2, '-q:v 12'), false],
];
/** 1 h 48, 5 min and 1 h, each some way past a keyframe. */
const TARGETS_MS = [6_485_000, 302_000, 3_608_000];

const seeker = (name) =>
  text(
    'p = CreateObject("roMessagePort") : v = CreateObject("roVideoPlayer") : t = CreateObject("roTouchScreen")',
    `t.SetPort(p) : t.AddRectangleRegion(0, 0, 1280, 720, 1) : v.PlayFile("${name}")`,
    `for each ms in [${TARGETS_MS}] : wait(0, p) : v.Seek(ms) : next : wait(0, p)`,
  );

async function seekAbout({ player, screen, sights, insert, dataDir }, path, isCached) {
  const [name, mouse, times] = [`film${path.slice(-4)}`, await plugInMouse(screen.display), []];
  insert({ [name]: path, 'autorun.brs': seeker(name) });
  await moves(sights);
  if (isCached) await until('the copy', () => cachedNames(dataDir).length, PATIENCE_MS);
  // A jump shows as a step in the frame number, so each is made from a place far from its target.
  for (let jumps = 0; jumps < TARGETS_MS.length; jumps++) {
    await until('the start of a round', () => sights.at(-1).frame < 10);
    const [from, at] = [sights.length, now()];
    mouse.click(900, 650);
    const isNew = (sight, index) => index >= from && sight.frame > sights[index - 1].frame + 20;
    times.push((await until('the jump', () => sights.find(isNew), PATIENCE_MS)).at - at);
  }
  mouse.unplug();
  await sleep(1000);
  const at = now();
  process.kill(player.part('renderer'), 'SIGKILL');
  await until('the stage to go', () => sights.at(-1).kind !== 'marker');
  return { times, resumeMs: (await until('the picture', () => sights.at(-1).clip && sights.at(-1))).at - at };
}

export async function* longFilms() {
  for (const [what, film, isCached] of chosen(FILMS)) {
    const path = film();
    const settings = isCached ? {} : { 'media.cacheMegabytes': 0 };
    const { times, resumeMs } = await withPlayer((session) => seekAbout(session, path, isCached), settings);
    const size = `${(statSync(path).size / 1e9).toFixed(1)} GB`;
    const measured = `${each(times)}; after a crash ${resumeMs.toFixed(0)} ms`;
    yield row(`Seeks in ${size} of ${what}`, measured, `${SEEK_MS} ms a seek`, Math.max(...times) < SEEK_MS);
  }
  for (const [what] of chosen([['one keyframe']])) {
    const extra = '-preset ultrafast -b:v 55M -x264-params keyint=infinite:scenecut=0';
    const path = clip(1, { frames: 900, filter: 'noise=alls=12:allf=t', extra });
    const last = await withPlayer(async ({ insert, sights }) => {
      insert({ 'a.mp4': path, 'b.png': still(2) });
      await moves(sights);
      await until('its end', () => sights.at(-1).clip === 2, PATIENCE_MS);
      return showings(sights).at(-2).frames.at(-1).frame + 1;
    });
    yield row(
      `${(statSync(path).size / 1e6).toFixed(0)} MB of H.264 with ${what}`,
      `to frame ${last} of 900`,
      'to its end',
      last > 895,
    );
  }
}
