import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clip, made, still, text, tone } from '../../../e2e/rig/media.js';
import { checkCard } from '../../core/check/check-card';
import { LIMITS } from '../../core/limits';
import { realCard, scratch } from '../testing/scratch';

const small = { size: '320x180' };
const picture = (extension) => () => still(1, { ...small, extension });
const film = (options) => () => clip(1, { ...small, ...options });

const SAMPLES = {
  png: picture('png'),
  jpg: picture('jpg'),
  bmp: picture('bmp'),
  gif: picture('gif'),
  webp: picture('webp'),
  tif: picture('tif'),
  mp4: film(),
  m4v: film({ extra: '-movflags faststart' }),
  mpg: film({ codec: 'mpeg2' }),
  mpeg: film({ codec: 'mpeg1' }),
  ts: film({ extension: 'ts' }),
  mkv: film({ extension: 'mkv' }),
  avi: film({ extension: 'avi' }),
  wmv: () => made('wmv', ['-i', film()()]),
  mp3: () => tone('mp3', 440, 1),
  wav: () => tone('wav', 440, 1),
};

async function inspect(name, content, options) {
  const { media, findings } = await (await realCard({ [name]: content }, options)).card.media.inspect(name);
  return { ...media, plays: media !== null, codes: findings.map(({ code }) => code) };
}

describe.each(Object.keys(SAMPLES))('a .%s file', (extension) => {
  it('plays with no remark when it is whole', async () => {
    expect(await inspect(`a.${extension}`, SAMPLES[extension]())).toMatchObject({ plays: true, codes: [] });
  });

  it('gives one problem when it is cut off', async () => {
    const whole = readFileSync(SAMPLES[extension]());
    const { codes } = await inspect(`a.${extension}`, whole.subarray(0, Math.floor(whole.length * 0.6) | 1));
    expect(codes).toEqual([extension === 'tif' ? 'bad-media' : 'cut-off']);
  });
});

it('notices an MPEG file that stops at the edge of a block, and plays what there is', async () => {
  const part = readFileSync(SAMPLES.mpg()).subarray(0, 32 * 2048);
  expect(await inspect('a.mpg', part)).toMatchObject({ plays: true, codes: ['cut-off'] });
});

it('takes a photo with a video after it for whole', async () => {
  const motionPhoto = Buffer.concat([readFileSync(SAMPLES.jpg()), Buffer.alloc(5000, 1)]);
  expect(await inspect('a.jpg', motionPhoto)).toMatchObject({ plays: true, codes: [] });
});

it.each([
  ['mpg', 'a.jpg', 'video'],
  ['jpg', 'a.mpg', 'still'],
  ['mp3', 'a%d.png', 'audio'],
  ['wav', 'a.mp4', 'audio'],
])('plays a .%s named %s as what it is', async (real, name, kind) => {
  expect(await inspect(name, SAMPLES[real]())).toMatchObject({ kind, codes: ['wrong-extension'] });
});

it('takes an MP3 with cover art for sound', async () => {
  const withCover = made('mp3', ['-i', SAMPLES.mp3(), '-i', SAMPLES.jpg(), '-map 0 -map 1 -c copy']);
  expect(await inspect('a.mp3', withCover)).toMatchObject({ kind: 'audio', codes: [] });
});

it.each([
  ['empty-file', Buffer.alloc(0)],
  ['bad-media', text('just words')],
  ['cut-off', Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic')],
])('refuses a file with %s', async (code, content) => {
  expect(await inspect('a.mpg', content)).toMatchObject({ plays: false, codes: [code] });
});

it.each([
  ['concat', (other) => text('ffconcat version 1.0', `file ${other}`)],
  ['HLS', (other) => text('#EXTM3U', '#EXT-X-TARGETDURATION:1', '#EXTINF:1,', other, '#EXT-X-ENDLIST')],
])('reads nothing else for a %s list named as a video', async (_, list) => {
  const { card } = await realCard({ 'x.mpg': list('other.ts'), 'other.ts': SAMPLES.ts() });
  expect((await card.media.inspect('x.mpg')).media).toBeNull();
});

it('refuses a picture past the limits from its header', async () => {
  const vast = readFileSync(SAMPLES.png());
  vast.writeUInt32BE(20_000, 16);
  vast.writeUInt32BE(20_000, 20);
  expect(await inspect('a.png', vast)).toMatchObject({ plays: false, codes: ['too-large'] });

  const root = scratch({ 'a.bmp': SAMPLES.bmp() });
  truncateSync(join(root, 'a.bmp'), LIMITS.stillBytes + 1);
  expect(await inspect('a.bmp', undefined, { root })).toMatchObject({ plays: false, codes: ['too-large'] });
});

it.skipIf(process.platform === 'win32')(
  'follows a link within the card and no other, and opens no pipe',
  async () => {
    const root = scratch({ 'a.png': SAMPLES.png() });
    symlinkSync('a.png', join(root, 'inside.png'));
    symlinkSync(SAMPLES.png(), join(root, 'outside.png'));
    symlinkSync('nowhere', join(root, 'dangling.png'));
    execFileSync('mkfifo', [join(root, 'pipe.mpg')]);
    const { problems } = await checkCard((await realCard({}, { root })).card);
    expect(problems.map(({ file, code }) => `${file} ${code}`).sort()).toEqual([
      'dangling.png unreadable-file',
      'outside.png outside-card',
      'pipe.mpg unreadable-file',
    ]);
  },
);

it.each(['mp4', 'mpg', 'mpeg', 'ts', 'mkv', 'mp3', 'wav'])('measures a second of .%s', async (extension) => {
  const { durationMs } = await inspect(`a.${extension}`, SAMPLES[extension](), { exactLengths: true });
  expect(Math.abs(durationMs - 1000)).toBeLessThan(2);
});

it("gives a clip with longer sound its picture's length, and a note", async () => {
  const found = await inspect('a.mp4', film({ soundSeconds: 5 })(), { exactLengths: true });
  expect(found).toMatchObject({ durationMs: 1000, codes: ['long-sound'] });
});
