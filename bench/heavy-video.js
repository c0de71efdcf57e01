import { setTimeout as sleep } from 'node:timers/promises';
import { clip } from '../e2e/rig/media.js';
import { showings } from '../e2e/rig/showings.js';
import { until } from '../e2e/rig/wait.js';
import { chosen, row } from './figures.js';
import { withPlayer } from './session.js';

const FRAMES = 600;

/** 20 s of 1080i MPEG-2 at 25 Mbit/s with 5.1 AC-3. The grain makes it use its whole bit rate. */
export const broadcastClip = () =>
  clip(1, {
    codec: 'mpeg2hd',
    size: '1920x1080',
    rate: 30000 / 1001,
    frames: FRAMES,
    filter: 'noise=alls=6:allf=t,setfield=tff',
  });

export async function* heavyVideo() {
  const files = { 'autoplay.mpg': broadcastClip() };
  const [converting, , cached] = await withPlayer(async ({ sights, insert }) => {
    insert(files);
    await until('three passes', async () => (await sleep(500), showings(sights).length > 3), 300_000);
    return showings(sights);
  });
  for (const [name, { frames }, limit] of [
    ['while it converts', converting, 95],
    ['once cached', cached, 99],
  ]) {
    // A stall loses no frame, so frames are counted against the time that the pass took.
    const due = Math.max(FRAMES, Math.floor((frames.at(-1).at - frames[0].at) * 0.02997));
    const share = (100 * frames.length) / due;
    yield row(`1080i MPEG-2 frames shown ${name}`, `${share.toFixed(1)}%`, `${limit}%`, share >= limit);
  }
}

/** Each field is a frame of the marker, so the screen tells how many were shown. */
export async function* fields() {
  for (const [name, size, rate, bitRate] of chosen([
    ['576i', '720x576', 50, '8M'],
    ['1080i', '1920x1080', 60000 / 1001, '25M'],
  ])) {
    const filter = 'noise=alls=6:allf=t,tinterlace=interleave_top,setfield=tff';
    const extra = `-flags +ildct+ilme -q:v 0 -b:v ${bitRate} -aspect 16:9`;
    const files = { 'autoplay.mpg': clip(1, { codec: 'mpeg2', size, rate, frames: FRAMES, filter, extra }) };
    const measure = async ({ sights, insert }) => {
      insert(files);
      await until('three passes', async () => (await sleep(500), showings(sights).length > 3), 300_000);
      return showings(sights)[2];
    };
    const { frames } = await withPlayer(measure, { 'media.deinterlace': 'fields' });
    const due = Math.max(FRAMES, Math.floor(((frames.at(-1).at - frames[0].at) * rate) / 1000));
    const share = (100 * frames.length) / due;
    yield row(`${name} MPEG-2 fields shown, once cached`, `${share.toFixed(1)}%`, '95%', share >= 95);
  }
}
