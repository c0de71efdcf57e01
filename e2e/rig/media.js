import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BLOCKS, markerBlocks } from './marker.js';

const STORE = fileURLToPath(new URL('../../.cache/test-media', import.meta.url));

export const CODECS = {
  h264: ['mp4', '-c:v libx264 -preset veryfast -pix_fmt yuv420p -c:a aac'],
  mpeg1: ['mpg', '-c:v mpeg1video -q:v 3 -c:a mp2'],
  mpeg2: ['mpg', '-c:v mpeg2video -q:v 3 -bf 2 -c:a ac3 -f vob'],
  mpeg2pcm: ['vob', '-c:v mpeg2video -q:v 3 -c:a pcm_s16be -f vob'],
  mpeg2hd: [
    'mpg',
    '-c:v mpeg2video -flags +ildct+ilme -top 1 -bf 2 -b:v 25M -minrate 25M -maxrate 25M -bufsize 9M -c:a ac3 -ac 6 -f vob',
  ],
  hevc10: [
    'mov',
    '-c:v libx265 -preset ultrafast -x265-params log-level=none -pix_fmt yuv420p10le -tag:v hvc1 -c:a aac',
  ],
  vp9: ['webm', '-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -b:v 2M -pix_fmt yuv420p -c:a libopus'],
};

/** Calls `make` with a path, unless it has been called for this `recipe` before. Gives the path of what it made. */
export function madeBy(extension, recipe, make, input = '') {
  const hash = createHash('sha1').update(recipe.join('\n')).update(input).digest('hex');
  const path = join(STORE, `${hash}.${extension}`);
  if (existsSync(path)) return path;
  mkdirSync(STORE, { recursive: true });
  const draft = join(STORE, `draft-${process.pid}.${extension}`);
  make(draft);
  renameSync(draft, path);
  return path;
}

/** What ffmpeg makes with these arguments. */
export function made(extension, args, input) {
  const list = args.flat().flatMap((part) => (part.startsWith('-') ? part.split(' ') : part));
  const run = (draft) =>
    execFileSync('ffmpeg', ['-v', 'error', '-y', ...list, draft], { input, stdio: 'pipe', maxBuffer: 1e9 });
  return madeBy(extension, list, run, input);
}

function marked(id, { size, rate, frames, filter = 'null', backdrop = 'testsrc2' }) {
  const [width, height] = size.split('x').map(Number);
  const blocks = Array.from({ length: frames }, (_, frame) => markerBlocks(id, frame));
  const band = `[0]scale=${width}:${Math.round(height / 8) * 2}:flags=neighbor[band]`;
  return {
    input: Buffer.from(blocks.flat()),
    inputs: [
      `-f rawvideo -pix_fmt gray -s ${BLOCKS}x1 -r ${rate} -i pipe:0`,
      `-f lavfi -i ${backdrop}=s=${size}:r=${rate}`,
    ],
    graph: ['-filter_complex', `${band};[1][band]overlay=0:(H-h)/2:shortest=1,setsar=1,${filter}`],
  };
}

/** A video that shows its own `id` and frame number. `sound` is a pitch, an expression of t, six of them, or null. */
export function clip(id, options = {}) {
  const { codec = 'h264', size = '1280x720', rate = 30, frames = 30, sound = 1000, extra = [] } = options;
  const seconds = options.soundSeconds ?? frames / rate;
  const [extension, encoding] = CODECS[codec];
  const { input, inputs, graph } = marked(id, { ...options, size, rate, frames });
  const audio = sound === null ? [] : toneInput(sound, seconds);
  return made(options.extension ?? extension, [inputs, audio, graph, encoding, extra], input);
}

function toneInput(sound, seconds) {
  const waveOf = (one) => (typeof one === 'number' ? `0.5*sin(2*PI*${one}*t)` : one);
  const wave = [sound].flat().map(waveOf).join('|');
  return [
    '-f lavfi -i',
    `aevalsrc='${wave}':c=${Array.isArray(sound) ? '5.1' : 'stereo'}:s=48000,atrim=0:${seconds}`,
  ];
}

export const tone = (extension, hertz, seconds) => made(extension, [toneInput(hertz, seconds)]);

export function still(id, { extension = 'png', size = '1280x720', filter, extra = [] } = {}) {
  const { input, inputs, graph } = marked(id, { size, rate: 1, frames: 1, filter });
  return made(extension, [inputs, graph, '-frames:v 1', extra], input);
}

export const flat = (colour, size = '640x360') =>
  made('png', [`-f lavfi -i color=${colour}:s=${size},format=rgb24 -frames:v 1`]);

/** Red, green over blue, white: shows shape, turn and colour at once. A video if `seconds` is given. */
export function quarters(size, { extension = 'png', seconds, filter = 'null', extra = [] } = {}) {
  const pixels = Buffer.from([200, 40, 40, 40, 200, 40, 40, 40, 200, 220, 220, 220]);
  const graph = `scale=${size}:flags=neighbor+full_chroma_inp+full_chroma_int,format=rgb24,setsar=1,${filter}`;
  const frames = seconds ? seconds * 25 : 1;
  const input = Buffer.concat(Array(frames).fill(pixels));
  return made(extension, ['-f rawvideo -pix_fmt rgb24 -s 2x2 -r 25 -i pipe:0 -vf', graph, extra], input);
}

/** A phone's way of saying that a clip is to be turned clockwise. */
export function turnedClockwise(path, degrees) {
  const isNew = execFileSync('ffmpeg', ['-hide_banner', '-h', 'full'], { maxBuffer: 1e8 }).includes(
    '-display_rotation',
  );
  const [before, after] = isNew
    ? [[`-display_rotation ${-degrees}`], []]
    : [[], [`-metadata:s:v rotate=${-degrees}`]];
  return made('mov', [before, '-i', path, '-c copy', after]);
}

/** Some of a clip's AC-3 frames, as they go over S/PDIF. */
export function ac3Bursts(path, first, count) {
  return readFileSync(made('spdif', ['-i', path, '-map a -c copy'])).subarray(
    first * 6144,
    (first + count) * 6144,
  );
}

export const text = (...lines) => Buffer.from(`${lines.join('\n')}\n`);

/** Writes a card. Each value is the path of a file to copy, or the bytes themselves. */
export function writeCard(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === 'string') copyFileSync(content, path);
    else writeFileSync(path, content);
  }
  return folder;
}

/** Takes long enough to convert that ffmpeg can be caught at it. */
export const longFilm = (id) =>
  made('mpg', ['-stream_loop 59 -i', clip(id, { codec: 'mpeg2', frames: 60 }), '-c copy -f vob']);
