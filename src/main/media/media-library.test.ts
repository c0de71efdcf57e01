import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { clip, made, still, tone, turnedClockwise } from '../../../e2e/rig/media.js';
import { ClipParser } from '../../core/mp4/clip-parser';
import { realCard, scratch } from '../testing/scratch';
import { bytesOf, fetchClip, ffmpeg, frameHashes, open } from '../testing/served';
import { prepareCard } from './open-card';
import { bundledPath } from './tools';

const small = (id, options) => clip(id, { size: '320x180', ...options });
const noisy = (id) => clip(id, { size: '640x360', codec: 'mpeg2', filter: 'noise=alls=10:allf=t' });

async function isServedFromCache(card, name) {
  const { file, stream } = await open(card, name);
  await (file?.close() ?? stream.cancel());
  return file !== undefined;
}
const REFUSED = { cause: 'decoder', reason: 'decode error' };
const BROKEN_OFF = { cause: 'transfer', reason: 'network error' };

async function prepareAll(card) {
  const prepared = [];
  for await (const each of prepareCard(card)) prepared.push(each);
  return prepared;
}

function cached({ converter: { cache } }) {
  return existsSync(cache.folder) ? readdirSync(cache.folder).sort() : [];
}

/** The clip as the stage sees it: where each track starts and ends. */
function spans(bytes) {
  const found = {};
  for (const { track, start, end, keyframes } of new ClipParser().push(bytes)) {
    (found[track.kind] ??= { start, startsOnKeyframe: keyframes[0] === start }).end = end;
  }
  return found;
}

describe.each([
  ["the system's ffmpeg", {}],
  ['the bundled ffmpeg', { 'media.ffmpeg': bundledPath('ffmpeg'), 'media.ffprobe': bundledPath('ffprobe') }],
])('with %s', (_, settings) => {
  async function through(name, source) {
    const { card, reported } = await realCard({ [name]: source }, { settings });
    const bytes = await fetchClip(card, name);
    expect(reported).toEqual([]);
    return bytes;
  }

  it.each([
    ['a.mpg', { codec: 'mpeg1' }],
    ['a.mpg', { codec: 'mpeg2', extra: '-ac 6' }],
    ['a.vob', { codec: 'mpeg2pcm' }],
    ['a.mov', { codec: 'hevc10' }],
    ['a.avi', { extension: 'avi' }],
    ['a.mp4', { extra: '-pix_fmt yuv444p' }],
    ['-a #1 %d?.mp4', { extra: '-ar 44100 -ac 1' }],
  ])('keeps every frame of %s %j, and its sound', async (name, options) => {
    const bytes = await through(
      name.replace('?', process.platform === 'win32' ? '' : '?'),
      small(1, options),
    );
    const { picture, sound } = spans(bytes);
    expect(frameHashes(bytes)).toHaveLength(30);
    expect(picture.startsOnKeyframe).toBe(true);
    expect(picture.end - picture.start).toBeCloseTo(1, 2);
    expect(sound.start).toBeLessThanOrEqual(picture.start);
    expect(sound.end).toBeGreaterThan(picture.start + 0.9);
  });

  it.each([{}, { extension: 'mkv' }, { extension: 'ts' }, { codec: 'vp9' }])(
    'copies %j without encoding it again',
    async (options) => {
      const source = small(1, options);
      expect(frameHashes(await through('a.mp4', source))).toEqual(frameHashes(source));
    },
  );

  it('copies HEVC for a stage that decodes it', async () => {
    const source = small(1, { codec: 'hevc10' });
    const { card, engine } = await realCard({ 'a.mov': source }, { settings });
    engine.codecs = ['hevc'];
    expect(frameHashes(await fetchClip(card, 'a.mov'))).toEqual(frameHashes(source));
  });

  it('leaves out what was trimmed from the start of a clip', async () => {
    const trimmed = made('mp4', ['-ss 0.5 -i', small(1), '-c copy']);
    expect(frameHashes(await through('a.mp4', trimmed))).toHaveLength(15);
  });

  it('keeps the length of a clip of one frame a second', async () => {
    const { picture } = spans(await through('a.mp4', small(1, { rate: 1, frames: 2 })));
    expect(picture.end - picture.start).toBeCloseTo(2, 2);
  });

  it('keeps the timing of a variable frame rate', async () => {
    const uneven = small(1, {
      codec: 'hevc10',
      filter: "select='lt(n,10)+not(mod(n,3))+gt(n,26)'",
      extra: '-vsync vfr',
    });
    const bytes = await through('a.mov', uneven);
    const { picture } = spans(bytes);
    expect(frameHashes(bytes)).toHaveLength(frameHashes(uneven).length);
    expect(picture.end - picture.start).toBeCloseTo(1, 1);
  });

  it.each(['mpeg2', 'h264'])('deinterlaces %s', async (codec) => {
    // The two fields are a dark and a light picture, which woven together make stripes.
    const fields =
      "color=s=320x240:r=60:d=1,geq=lum='if(mod(N,2),50,200)+mod(N,7)*5':cb=128:cr=128,tinterlace=interleave_top,setfield=tff";
    const encoder = codec === 'mpeg2' ? '-c:v mpeg2video -f vob' : '-c:v libx264';
    const source = made('mp4', ['-f lavfi -i', fields, '-flags +ildct+ilme -top 1', encoder]);
    const stripes = (input) => {
      const column = ffmpeg(
        input,
        '-vf',
        'select=eq(n\\,10),format=gray,crop=1:2:100:100',
        '-frames:v',
        '1',
        '-f',
        'rawvideo',
      );
      return Math.abs(column[0] - column[1]);
    };
    expect(stripes(source)).toBeGreaterThan(100);
    expect(stripes(await through('a.mp4', source))).toBeLessThan(20);
  });

  it.each(['mp3', 'wav', 'm4a', 'ogg', 'opus', 'flac', 'aac', 'ac3'])(
    'turns .%s into sound alone',
    async (extension) => {
      const { picture, sound } = spans(await through(`a.${extension}`, tone(extension, 440, 1)));
      expect(picture).toBeUndefined();
      expect(Math.abs(sound.end - sound.start - 1)).toBeLessThan(extension === 'mp3' ? 0.001 : 0.05);
    },
  );

  it.each([
    ['1280x720', 'bt709'],
    ['720x576', 'bt601'],
  ])('leaves the colours of untagged MPEG-2 of %s as they are', async (size, matrix) => {
    const source = made('mpg', [
      `-f lavfi -i color=red:s=${size}:d=0.2,format=rgb24,scale=out_color_matrix=${matrix} -pix_fmt yuv420p -q:v 2 -c:v mpeg2video -f vob`,
    ]);
    const levels = (input) => [
      ...ffmpeg(input, '-vf', 'crop=2:2', '-frames:v', '1', '-f', 'rawvideo').subarray(3),
    ];
    expect(levels(await through('a.mpg', source))).toEqual(
      levels(source).map((level) => expect.closeTo(level, -0.5)),
    );
  });

  it.each([
    ['a.mp4', { extra: '-g 30' }],
    ['a.ts', { extra: '-g 30', extension: 'ts' }],
    ['a.mpg', { codec: 'mpeg2' }],
  ])('serves %s from a time on, at the times that its frames have in the whole', async (name, options) => {
    const { card } = await realCard({ [name]: small(1, { frames: 600, ...options }) }, { settings });
    const fromLater = async () => {
      const body = await open(card, name, { from: 15 });
      return { clipStart: body.clipStart, ...spans(await bytesOf(body)).picture };
    };
    const uncached = await fromLater();
    const whole = spans(await fetchClip(card, name)).picture;
    for (const { clipStart, start, end } of [uncached, await fromLater()]) {
      expect([clipStart, end]).toEqual([expect.closeTo(whole.start, 2), expect.closeTo(whole.end, 1)]);
      expect(start - clipStart).toBeGreaterThan(10);
      expect(start - clipStart).toBeLessThanOrEqual(15.001);
    }
  });

  it('turns a TIFF into a PNG', async () => {
    expect(
      (await through('a.tif', still(1, { extension: 'tif', size: '320x180' }))).toString('latin1', 1, 4),
    ).toBe('PNG');
  });

  it('makes silence', async () => {
    const { sound } = spans(await (await realCard({}, { settings })).engine.silence());
    expect(sound.end - sound.start).toBeCloseTo(1, 3);
  });
});

it('at a later start, serves what is stored without starting ffmpeg, and looks for it afresh for the rest', async () => {
  const first = await realCard({ 'a.mp4': small(1), 'b.mp4': small(2) });
  await first.engine.findFfmpegAhead(new Promise(() => {}));
  await first.card.media.prepare('a.mp4');
  const silence = await first.engine.silence();

  const { card, engine } = await realCard({}, { root: first.root, dataDir: first.dataDir });
  const looks = vi.spyOn(engine.tools, 'ffmpeg');
  void engine.findFfmpegAhead(new Promise(() => {}));
  expect([await isServedFromCache(card, 'a.mp4'), await engine.silence()]).toEqual([true, silence]);
  expect(looks).not.toHaveBeenCalled();
  expect(await card.media.prepare('b.mp4')).toBe('ready');
  expect(looks).toHaveBeenCalled();
});

it('tells the shape of a turned clip and of one with oblong pixels', async () => {
  const { card } = await realCard({
    'phone.mov': turnedClockwise(small(1), 90),
    'dvd.mpg': clip(1, { codec: 'mpeg2', size: '720x576', rate: 25, extra: '-aspect 16:9' }),
  });
  expect((await card.media.inspect('phone.mov')).media).toMatchObject({
    rotation: 90,
    size: { width: 180, height: 320 },
  });
  expect((await card.media.inspect('dvd.mpg')).media.size.width).toBeCloseTo(1024);
});

describe('the cache', () => {
  it('is keyed by content, and leaves the card as it was', async () => {
    const first = await realCard({ 'a.mpg': noisy(1) });
    await prepareAll(first.card);
    const second = await realCard({ 'renamed.vob': noisy(1), 'a.mpg': noisy(2) }, { dataDir: first.dataDir });
    expect(await isServedFromCache(second.card, 'renamed.vob')).toBe(true);
    expect(cached(second.engine)).toHaveLength(1);
    await prepareAll(second.card);
    expect(cached(second.engine)).toHaveLength(2);
    expect(readdirSync(first.root)).toEqual(['a.mpg']);
  });

  it('notices an edit in the middle of a long file', async () => {
    const long = readFileSync(tone('wav', 440, 30));
    const { card, root, engine } = await realCard({ 'a.wav': long });
    await prepareAll(card);
    writeFileSync(join(root, 'a.wav'), long.fill(0, 500_000, 501_000));
    utimesSync(join(root, 'a.wav'), 1e9, 1e9);
    await prepareAll(card);
    expect(cached(engine)).toHaveLength(2);
  });

  it('gives a reader the same bytes while it converts as afterwards', async () => {
    const { card } = await realCard({ 'a.mpg': noisy(1) });
    const [one, two] = await Promise.all([fetchClip(card, 'a.mpg'), fetchClip(card, 'a.mpg')]);
    expect(one.equals(two)).toBe(true);
    expect([await isServedFromCache(card, 'a.mpg'), one.equals(await fetchClip(card, 'a.mpg'))]).toEqual([
      true,
      true,
    ]);
  });

  async function sizeOfOne() {
    const { card } = await realCard({ 'a.mpg': noisy(1) });
    return (await fetchClip(card, 'a.mpg')).length;
  }

  it("keeps to its limit by dropping an earlier card's clips, never the playing card's", async () => {
    const limit = 2.5 * (await sizeOfOne());
    const settings = { 'media.cacheMegabytes': limit / 2 ** 20 };
    const earlier = await realCard({ 'a.mpg': noisy(1), 'b.mpg': noisy(2) }, { settings });
    await prepareAll(earlier.card);
    const before = cached(earlier.engine);

    const files = { 'c.mpg': noisy(3), 'd.mpg': noisy(4), 'e.mpg': noisy(5) };
    const { card, engine, reported } = await realCard(files, { settings, dataDir: earlier.dataDir });
    expect((await prepareAll(card)).map(({ isReady }) => isReady)).toEqual([true, true, false]);
    expect(cached(engine).filter((name) => before.includes(name))).toEqual([]);
    expect(
      cached(engine).reduce((sum, name) => sum + statSync(join(engine.converter.cache.folder, name)).size, 0),
    ).toBeLessThan(limit);
    expect(reported).toMatchObject([{ code: 'cache-full' }]);
    expect(frameHashes(await fetchClip(card, 'e.mpg'))).toHaveLength(30);
  });

  it('plays a clip to its end when it runs out of room half-way', async () => {
    const size = await sizeOfOne();
    const settings = { 'media.cacheMegabytes': (0.9 * size) / 2 ** 20 };
    const { card, engine } = await realCard({ 'a.mpg': noisy(1) }, { settings });
    expect(await fetchClip(card, 'a.mpg')).toHaveLength(size);
    await expect.poll(() => cached(engine)).toEqual([]);
  });

  it('is done without when it cannot be written', async () => {
    const dataDir = scratch({ cache: Buffer.from('a file is in the way') });
    const { card, reported } = await realCard({ 'a.mpg': noisy(1) }, { dataDir });
    for (let pass = 0; pass < 2; pass++) expect(frameHashes(await fetchClip(card, 'a.mpg'))).toHaveLength(30);
    expect(reported).toMatchObject([{ code: 'cache-unwritable' }]);
  });

  it('is not blamed when it is emptied just as a conversion begins', async () => {
    const { card, engine, reported } = await realCard({ 'a.mpg': noisy(1) });
    const { cache } = engine.converter;
    vi.spyOn(cache, 'index').mockImplementationOnce(() => rmSync(cache.folder, { recursive: true }));
    for (let pass = 0; pass < 2; pass++) expect(frameHashes(await fetchClip(card, 'a.mpg'))).toHaveLength(30);
    expect([reported, cached(engine).length]).toEqual([[], 1]);
  });

  // Windows does not let a file go while ffmpeg reads it.
  it.skipIf(process.platform === 'win32')(
    'keeps nothing of a file that goes away while it is converted',
    async () => {
      const { card, engine, root } = await realCard({ 'a.mpg': noisy(1) });
      const { stream } = await open(card, 'a.mpg');
      const reading = async () => {
        for await (const chunk of stream) if (chunk.length) rmSync(join(root, 'a.mpg'), { force: true });
      };
      await expect(reading()).rejects.toThrow();
      expect(card.media.reportFailure('a.mpg', BROKEN_OFF).why).toContain(
        'went away while it was being read',
      );
      await expect.poll(() => cached(engine)).toEqual([]);
    },
  );

  it('keeps a clip whose stick is pulled just as it is asked for', async () => {
    const { card, engine, root } = await realCard({ 'a.mp4': small(1) });
    const { id } = (await card.media.inspect('a.mp4')).media;
    await prepareAll(card);
    rmSync(join(root, 'a.mp4'));
    await expect(card.media.open(id)).rejects.toThrow();
    expect(card.media.reportFailure('a.mp4', REFUSED)).toEqual({
      why: 'it can no longer be read',
      goesOn: true,
    });
    expect(cached(engine)).toHaveLength(1);
  });

  it.each([
    ['deleted', (path) => rmSync(dirname(dirname(path)), { recursive: true })],
    ['zeroed in the middle', (path) => writeFileSync(path, readFileSync(path).fill(0, 300_000, 310_000))],
    ['zeroed at its start', (path) => writeFileSync(path, readFileSync(path).fill(0, 0, 100))],
    ['cut short', (path) => writeFileSync(path, readFileSync(path).subarray(0, 300_000))],
  ])('is made again, with the same bytes, when a copy in it is %s', async (_, damage) => {
    const { card, engine } = await realCard({ 'a.mp4': clip(1, { frames: 60 }) });
    const [whole, names] = [await fetchClip(card, 'a.mp4'), cached(engine)];
    damage(join(engine.converter.cache.folder, names[0]));
    const again = await fetchClip(card, 'a.mp4').catch(() => {
      expect(card.media.reportFailure('a.mp4', BROKEN_OFF)).not.toHaveProperty('finding');
      return fetchClip(card, 'a.mp4');
    });
    expect([again.equals(whole), cached(engine)]).toEqual([true, names]);
  });

  it('is as quick to notice that ffmpeg hangs, once the clip that it hung on has been made', async () => {
    const { card, engine } = await realCard({ 'a.mp4': small(1) });
    const { converter } = engine;
    const store = converter.store.bind(converter);
    const waits = [];
    converter.store = async (job) => {
      converter.hung(job);
      waits.push(converter.patienceFor(job));
      const isStored = await store(job);
      waits.push(converter.patienceFor(job));
      return isStored;
    };
    await prepareAll(card);
    expect(waits).toEqual([32, 8]);
  });

  it('clears away the cache of an earlier release', async () => {
    const dataDir = scratch({ 'cache/v1/old': Buffer.alloc(10) });
    await prepareAll((await realCard({ 'a.mp4': small(1) }, { dataDir })).card);
    expect(readdirSync(join(dataDir, 'cache'))).toEqual(['facts-v1', 'v2']);
  });

  it('clears away what a dead process left half written', async () => {
    const dataDir = scratch({ 'cache/v2/left.999999999.part': Buffer.alloc(10) });
    const { card, engine } = await realCard({ 'a.mpg': noisy(1) }, { dataDir });
    await prepareAll(card);
    expect(cached(engine)).toEqual([expect.stringMatching(/^\w{32}$/)]);
  });
});

it('converts a clip that the stage could not play as it is, then rests one that keeps failing', async () => {
  const source = small(1);
  const { card } = await realCard({ 'a.mp4': source });
  await fetchClip(card, 'a.mp4');
  const refuse = () => card.media.reportFailure('a.mp4', REFUSED).finding?.code;
  // One refusal may be the decoder's own fault, and is forgotten once the clip has played through.
  expect([refuse(), card.media.playedThrough('a.mp4'), refuse(), refuse()]).toEqual([
    undefined,
    undefined,
    undefined,
    'needs-converting',
  ]);
  expect(frameHashes(await fetchClip(card, 'a.mp4'))).not.toEqual(frameHashes(source));
  for (let tries = 0; tries < 4; tries++) refuse();
  expect(await card.media.inspect('a.mp4')).toMatchObject({
    media: null,
    findings: [{ code: 'play-failed' }],
  });
});

it('serves nothing for a name, or an id that it did not give out', async () => {
  const { card } = await realCard({ 'a.mp4': small(1) });
  await card.media.inspect('a.mp4');
  expect(await card.media.open('a.mp4')).toBeUndefined();
});
