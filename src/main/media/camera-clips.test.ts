import { basename } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { clip, made, text, writeCard } from '../../../e2e/rig/media.js';
import { hdrBars } from '../../../e2e/rig/office.js';
import { strength } from '../../../e2e/rig/speaker.js';
import { checkCard } from '../../core/check/check-card';
import { realCard, scratch } from '../testing/scratch';
import { fetchClip, ffmpeg, frameHashes, open } from '../testing/served';
import { bundledPath } from './tools';

const silent = () => clip(1, { size: '320x180', rate: 25, frames: 25, sound: null });
const waves = (pitches, layout) => [
  '-f lavfi -i',
  `aevalsrc='${pitches.map((pitch) => `0.5*sin(2*PI*${pitch}*t)`).join('|')}'${layout ? `:c=${layout}` : ''}:s=48000:d=1`,
];

/** Of these pitches, the ones that each speaker plays. */
const heardIn = (bytes, pitches) =>
  [0, 1].map((side) => {
    const raw = ffmpeg(bytes, '-map', 'a:0', '-af', `pan=mono|c0=c${side}`, '-f', 's16le');
    const samples = new Int16Array(new Uint8Array(raw).buffer);
    return pitches.filter((pitch) => strength(samples, pitch) > 0.05);
  });

it.each([
  ['MTS', '-f mpegts -mpegts_m2ts_mode 1 -c:v libx264 -c:a ac3'],
  ['m2t', '-f mpegts'],
  ['MOD', '-f vob -c:v mpeg2video'],
  ['TOD', '-f mpegts'],
  ['mxf', '-f mxf'],
  ['3gp', '-c:v h263 -s 176x144 -c:a aac'],
  ['flv', '-ar 44100'],
  ['ogv', '-f ogg -c:v libvpx -deadline realtime -c:a libopus'],
  ['dv', '-target pal-dv'],
  ['aif', '-vn'],
  ['aiff', '-vn'],
  ['wma', '-vn'],
])('plays a .%s with no remark', async (extension, options) => {
  const name = `00001.${extension}`;
  const { card } = await realCard({
    [name]: made(extension, ['-i', silent(), ...waves([400, 900]), options]),
  });
  expect(await checkCard(card)).toEqual({ plays: 'folder', problems: [] });
  expect(heardIn(await fetchClip(card, name), [400, 900])).toEqual([[400], [900]]);
});

describe.each([
  ["the system's ffmpeg", {}],
  ['the bundled ffmpeg', { 'media.ffmpeg': bundledPath('ffmpeg'), 'media.ffprobe': bundledPath('ffprobe') }],
])('with %s', (_, tools) => {
  const through = async (name, source, settings) =>
    fetchClip((await realCard({ [name]: source }, { settings: { ...tools, ...settings } })).card, name);

  it.each(['arib-std-b67', 'smpte2084'])('shows bars in %s as they look in SDR', async (transfer) => {
    const bars = [
      [255, 255, 255],
      [191, 191, 0],
      [0, 191, 191],
      [0, 191, 0],
      [191, 0, 0],
      [0, 0, 191],
      [200, 150, 120],
      [60, 60, 60],
    ];
    const shrink = 'scale=8:1:flags=neighbor+full_chroma_int+full_chroma_inp';
    const shown = ffmpeg(
      await through('a.mov', hdrBars(bars, transfer)),
      '-vf',
      shrink,
      '-pix_fmt',
      'rgb24',
      '-f',
      'rawvideo',
    );
    // A part that should be dark is hidden by the bright ones beside it.
    const errors = bars.flat().map((part, at) => Math.abs(shown[at] - part) / (part ? 1 : 2));
    expect(Math.max(...errors), String([...shown.subarray(0, 24)])).toBeLessThan(16);
  });

  it.each([10, 12])('plays the first two of %i channels', async (count) => {
    const pitches = Array.from({ length: count }, (_, channel) => 300 + 200 * channel);
    const film = made('mov', ['-i', silent(), ...waves(pitches), '-c:v prores -c:a pcm_s24le']);
    expect(heardIn(await through('a.mov', film), pitches)).toEqual([[300], [500]]);
  });

  it('plays two mono tracks that are marked left and right as stereo', async () => {
    const tracks = [...waves([900], 'FR'), ...waves([400], 'FL')];
    const film = made('mov', ['-i', silent(), ...tracks, '-map 0 -map 1 -map 2 -c:v copy -c:a pcm_s16le']);
    expect(heardIn(await through('a.mov', film), [400, 900])).toEqual([[400], [900]]);
  });

  it.each([
    ['auto', 50],
    ['fields', 50],
    ['frames', 25],
  ])('with media.deinterlace %s, makes %i frames of 50 fields', async (choice, frames) => {
    const woven = { filter: 'tinterlace=interleave_top,setfield=tff', extra: '-flags +ildct+ilme' };
    const source = clip(1, { codec: 'mpeg2', size: '320x192', rate: 50, frames: 50, ...woven });
    const hashes = frameHashes(await through('a.mpg', source, { 'media.deinterlace': choice }));
    expect(new Set(hashes).size).toBe(frames);
  });
});

it.each([
  ['mkv', '-c:s ass -disposition:s default', true],
  ['mp4', '-c:s mov_text', true],
  ['mkv', '-c:s srt -disposition:s forced', true],
  ['mkv', '-c:s srt -disposition:s 0 -default_mode passthrough', false],
])('takes the text track of a .%s with %s: %s', async (extension, options, isShown) => {
  const words = text('1', '00:00:00,200 --> 00:00:00,800', '<i>Café</i>');
  const name = `a.${extension}`;
  const { card } = await realCard({
    [name]: made(extension, ['-i', silent(), '-f srt -i pipe:0 -c:v copy', options], words),
  });
  expect(Boolean((await card.media.inspect(name)).media.hasSubtitles)).toBe(isShown);
  if (!isShown) return;
  const { bytes } = await open(card, name, { wantsSubtitles: true });
  expect(JSON.parse(bytes)).toEqual([{ startMs: 200, endMs: 800, text: 'Café' }]);
});

it('asks ffprobe again only about a film that has changed', async () => {
  const [dataDir, root] = [scratch(), scratch({ 'a.mp4': silent(), 'b.mp4': clip(2, { size: '320x180' }) })];
  async function probed() {
    const { card, engine } = await realCard({}, { dataDir, root });
    const probe = vi.spyOn(engine.tools, 'probe');
    expect((await checkCard(card)).problems).toEqual([]);
    return probe.mock.calls.map(([{ path }]) => basename(path)).sort();
  }
  expect([await probed(), await probed()]).toEqual([['a.mp4', 'b.mp4'], []]);
  writeCard(root, { 'b.mp4': clip(3, { size: '320x180' }) });
  expect(await probed()).toEqual(['b.mp4']);
});

it('plays the sound and subtitles that are tagged with a language, and otherwise the usual ones', async () => {
  const srt = text('1', '00:00:00,000 --> 00:00:01,000', 'Hallo');
  const tags = '-metadata:s:a:0 language=eng -metadata:s:a:1 language=ger -metadata:s:s:0 language=deu';
  const film = made(
    'mkv',
    [
      '-i',
      silent(),
      waves([500]),
      waves([900]),
      '-f srt -i pipe:0 -map 0 -map 1 -map 2 -map 3 -c:v copy',
      tags,
    ],
    srt,
  );
  const { card } = await realCard({ 'film.mkv': film });
  const found = [];
  for (const name of ['film.mkv#en', 'film.mkv#de', 'film.mkv#fr'])
    found.push([
      heardIn(await fetchClip(card, name), [500, 900])[0],
      (await card.media.inspect(name)).media.hasSubtitles,
    ]);
  expect(found).toEqual([
    [[500], false],
    [[900], true],
    [[500], false],
  ]);
});
