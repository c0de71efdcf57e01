import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { COLOURS } from '../../e2e/rig/colours.js';
import { clip, CODECS, quarters } from '../../e2e/rig/media.js';
import { until } from '../../e2e/rig/wait.js';
import { row } from '../figures.js';
import { broadcastClip } from '../heavy-video.js';
import { withPeer } from './players.js';

const MOST_LEVELS_OUT = 4;

/** Frame by frame, over the first 120. An interlaced source is deinterlaced first, as it is for the screen. */
function ssim(converted, source, filter) {
  const counted = 'settb=1/30,setpts=N';
  const graph = `[0:v]${counted}[a];[1:v]${filter},${counted}[b];[a][b]ssim`;
  const { stderr } = spawnSync('ffmpeg', [
    '-i',
    converted,
    '-i',
    source,
    '-an',
    '-lavfi',
    graph,
    ...'-frames:v 120 -f null -'.split(' '),
  ]);
  return Number(/All:([\d.]+)/.exec(stderr)[1]);
}

export async function* similarity() {
  const found = [];
  for (const [source, filter] of [
    [clip(1, { codec: 'mpeg2', size: '720x480', frames: 120 }), 'null'],
    [clip(1, { codec: 'mpeg2', frames: 120 }), 'null'],
    [broadcastClip(), 'bwdif=mode=send_frame'],
  ])
    await withPeer('Vitrine', { files: { 'a.mpg': source } }, ({ home }) => {
      const cache = join(home, 'cache', 'v2');
      found.push(ssim(join(cache, readdirSync(cache)[0]), source, filter));
    });
  const measured = found.map((one) => one.toFixed(3)).join('; ');
  yield row(
    'SSIM of converted MPEG-2: 480p; 720p; grainy 1080i',
    [measured, '', ''],
    '0.98',
    Math.min(...found) >= 0.98,
  );
}

export async function* coloursAndShape() {
  const seen = [];
  for (const [size, filter, matrix, width] of [
    ['720x480', 'setdar=4/3', 'smpte170m', 960],
    ['720x576', 'setdar=16/9', 'bt470bg', 1280],
    ['1280x720', 'scale=out_color_matrix=bt709', 'bt709', 1280],
  ]) {
    const film = quarters(size, {
      extension: 'mpg',
      seconds: 2,
      filter,
      extra: `${CODECS.mpeg2[1]} -pix_fmt yuv420p -colorspace ${matrix}`,
    });
    await withPeer('Vitrine', { files: { 'a.mpg': film } }, async ({ screen }) => {
      await until('the picture', () => screen.grab().at(400, 200)[0] > 100);
      const { at } = screen.grab();
      const places = { red: [400, 200], green: [880, 200], blue: [400, 520], white: [880, 520] };
      const levels = Object.entries(places).flatMap(([name, place]) =>
        at(...place).map((level, part) => Math.abs(level - COLOURS[name][part])),
      );
      const lit = Array.from({ length: screen.width }, (_, x) => Math.max(...at(x, 200))).filter(
        (level) => level > 60,
      );
      seen.push({ levels: Math.max(...levels), pixels: Math.abs(lit.length - width) });
    });
  }
  const [levels, pixels] = ['levels', 'pixels'].map((key) => Math.max(...seen.map((one) => one[key])));
  const measured = `within ${levels} of 255 levels; within ${pixels} pixels`;
  yield row(
    'Colours and width of converted MPEG-2 on the screen',
    [measured, '', ''],
    'unchanged',
    levels <= MOST_LEVELS_OUT && pixels <= 1,
  );
}
