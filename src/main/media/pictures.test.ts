import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { made, quarters, still, text, tone } from '../../../e2e/rig/media.js';
import { heic, magick, pdf } from '../../../e2e/rig/office.js';
import { checkCard } from '../../core/check/check-card';
import { LIMITS } from '../../core/limits';
import { needsLinux } from '../testing/needs';
import { realCard } from '../testing/scratch';
import { fetchClip, ffmpeg } from '../testing/served';

const QUARTERS = [200, 40, 40, 40, 200, 40, 40, 40, 200, 220, 220, 220];
const quartersOf = (bytes) => [
  ...ffmpeg(
    bytes,
    '-vf',
    'scale=2:2:flags=neighbor+full_chroma_int+full_chroma_inp',
    '-pix_fmt',
    'rgb24',
    '-f',
    'rawvideo',
  ),
];
const furthest = (got, wanted) => Math.max(...wanted.map((part, at) => Math.abs(part - got[at])));
const problemsOf = async (card) =>
  (await checkCard(card)).problems.map(({ file, code }) => `${file} ${code}`);
const picture = () => quarters('96x64');

it.each([
  ['a.tif', '-compress jpeg'],
  ['a.tif', '-define tiff:tile-geometry=32x32'],
  ['a.tif', '-colorspace CMYK -depth 16'],
  ['a.tif', '-rotate -90 -orient RightTop'],
  ['a.tif', '-flop -orient TopRight -interlace plane -compress lzw'],
  ['a.tiff', '-depth 8', 'TIFF64:'],
  ['a.HEIC'],
  ['heic named.jpg'],
])('shows %s, made with %s, as it would a JPEG', async (name, options, prefix) => {
  needsLinux('ImageMagick and heif-enc');
  const { card } = await realCard({
    [name]: options ? magick('tif', picture(), options, prefix) : heic(picture()),
  });
  expect((await card.media.inspect(name)).media.size).toEqual({ width: 96, height: 64 });
  expect(furthest(quartersOf(await fetchClip(card, name)), QUARTERS)).toBeLessThan(8);
});

it('plays a GIF with zeros after its end, and knows how long it runs', async () => {
  const gif = readFileSync(made('gif', ['-f lavfi -i testsrc=s=32x32:r=10:d=4']));
  const { card } = await realCard({ 'a.gif': Buffer.concat([gif, Buffer.alloc(100)]) });
  expect(await card.media.inspect('a.gif')).toMatchObject({ media: { runMs: 4000 }, findings: [] });
});

it("gives a song's cover as a picture", async () => {
  const song = made('mp3', ['-i', tone('mp3', 440, 1), '-i', picture(), '-map 0 -map 1 -c copy']);
  const { card } = await realCard({ 'a.mp3': song });
  expect(quartersOf(await fetchClip(card, 'a.mp3#cover'))).toEqual(QUARTERS);
});

describe('a PDF', () => {
  it("has each page drawn at the screen's size", async () => {
    const { card, engine } = await realCard({ 'a.pdf': pdf([1, 2]) });
    engine.screen = { width: 640, height: 1000 };
    const greysOf = (input) => [...ffmpeg(input, '-pix_fmt', 'gray', '-f', 'rawvideo')];
    expect([...card.show.uses.keys()]).toEqual(['a.pdf#1', 'a.pdf#2']);
    expect(greysOf(await fetchClip(card, 'a.pdf#2'))).toEqual(greysOf(still(2, { size: '640x360' })));
  });

  it.each([
    ['needs-password', () => pdf([1], { isLocked: true })],
    ['cut-off', () => pdf([1]).subarray(0, 3000)],
    ['bad-media', () => text('%PDF-1.4', 'words', '%%EOF')],
    ['too-large', () => pdf([1], { pages: LIMITS.pdfPages + 1 })],
  ])('gives the one problem %s', async (code, content) => {
    const { card } = await realCard({ 'a.pdf': content(), 'b.png': picture() });
    expect(await problemsOf(card)).toEqual([`a.pdf ${code}`]);
  });

  it('names a page that it does not have', async () => {
    const { card } = await realCard({ 'a.pdf': pdf([1]), 'autoplay.bsp': text('a.pdf#1', 'a.pdf#2') });
    expect(await problemsOf(card)).toEqual(['autoplay.bsp missing-page']);
  });
});

it('stands a HEIC upright that was stored on its side', async () => {
  needsLinux('heif-enc');
  const stored = readFileSync(heic(quarters('96x64', { filter: 'transpose=clock' })));
  // Its box of channel depths, which nothing needs, becomes that of a quarter turn.
  stored.write('irot\x01', stored.indexOf('pixi'), 'latin1');
  const { card } = await realCard({ 'a.heic': stored });
  expect((await card.media.inspect('a.heic')).media.size).toEqual({ width: 96, height: 64 });
  expect(furthest(quartersOf(await fetchClip(card, 'a.heic')), QUARTERS)).toBeLessThan(8);
});

it('refuses a HEIC past the limit from its header', async () => {
  needsLinux('heif-enc');
  const vast = readFileSync(heic(picture()));
  for (const offset of [8, 12]) vast.writeUInt32BE(12_000, vast.indexOf('ispe') + offset);
  expect(await problemsOf((await realCard({ 'a.heic': vast })).card)).toEqual(['a.heic too-large']);
});

it.each([
  ['talk.pptx', /PDF/],
  ['photo.CR2', /JPEG/],
])('says what %s is where a playlist names it', async (name, fix) => {
  const { card } = await realCard({ [name]: Buffer.from('PK\x03\x04words'), 'autoplay.bsp': text(name) });
  expect((await checkCard(card)).problems).toMatchObject([
    { line: 1, code: 'unsupported', message: expect.stringMatching(fix) },
  ]);
});

it('names what lies beside a dragged folder', async () => {
  const beside = { 'talk.pptx': text('x'), 'notes.bin': text('x'), 'vitrine.key': text('x') };
  const { card } = await realCard({ 'Show/a.png': picture(), ...beside });
  expect((await problemsOf(card)).sort()).toEqual(['../notes.bin unused-file', '../talk.pptx unsupported']);
});
