import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkCard } from '../check/check-card';
import { check, eventsOf, memoryCard, problemsOf, sound, STILL, story, video } from '../testing/memory-card';
import { findCardFolder } from './card-folder';

const stickOf = (...names) => Object.fromEntries(names.map((name) => [name, contentFor(name)]));

function contentFor(name) {
  if (/\.(jpg|png|heic|bmp)$/i.test(name)) return STILL;
  if (/\.mp3$/.test(name)) return sound(3);
  return /\.(mts|vob|mov|mp4)$/i.test(name) ? video(3) : '1\n00:00:01,000 --> 00:00:02,000\nHello';
}

const played = async (files, seconds) =>
  (await eventsOf(files, seconds)).flatMap(({ type, file }) => (type === 'play' ? file : []));

it.each([
  [['Show/a.jpg', '$RECYCLE.BIN/b.jpg', 'System Volume Information/x', '.Trashes/c.jpg'], 'Show'],
  [['Show/Show/autoplay.csv', 'readme.txt'], 'Show/Show'],
  [['Show/a.jpg', 'b.jpg'], ''],
  [['Show/a.jpg', 'Taxes/b.jpg'], ''],
  [['DCIM/100APPLE/a.jpg'], ''],
])('finds the card among %j', async (names, folder) => {
  expect(await findCardFolder((await memoryCard(stickOf(...names))).files.volume)).toBe(folder);
});

it.each([
  [
    ['DCIM/100CANON/2.JPG', 'DCIM/100CANON/10.MOV', 'DCIM/101CANON/1.HEIC'],
    ['DCIM/100CANON/10.THM', 'MISC/x.jpg'],
  ],
  [
    ['PRIVATE/AVCHD/BDMV/STREAM/00000.MTS', 'PRIVATE/AVCHD/BDMV/STREAM/00001.MTS'],
    ['PRIVATE/AVCHD/BDMV/INDEX.BDM'],
  ],
  [
    ['VIDEO_TS/VTS_01_1.VOB', 'VIDEO_TS/VTS_01_2.VOB'],
    ['VIDEO_TS/VIDEO_TS.VOB', 'VIDEO_TS/VTS_01_0.VOB', 'VIDEO_TS/VTS_01_0.IFO'],
  ],
])("plays a camera's or a DVD's %j", async (files, others) => {
  expect(await played(stickOf(...others, ...files), 3 * files.length + 1)).toEqual([...files, files[0]]);
});

it.each(['list.m3u', 'list.m3u8'])('plays the entries of %s that are on the card', async (name) => {
  const card = {
    ...stickOf('a.mp3', 'b c.mp3', 'd.mp3'),
    [name]: ['#EXTM3U', 'b%20c.mp3', 'gone.mp3', 'E:\\a.mp3'],
  };
  expect(await story(card, 7)).toEqual(['0 b c.mp3', '3 a.mp3', '6 b c.mp3']);
  expect(await problemsOf(card)).toEqual([`${name}:3 missing-file`]);
});

it.each([
  [{}, { file: 'talk.pptx', severity: 'warning' }],
  [
    { 'autoplay.csv': 'EVENTS,,button:0\nSTATE,a.jpg,talk.pptx\nSTATE,talk.pptx,a.jpg' },
    { file: 'autoplay.csv' },
  ],
])('says what slides are, and what to export them as, beside %j', async (control, problem) => {
  expect((await check({ ...stickOf('a.jpg', 'talk.pptx'), ...control })).problems).toMatchObject([
    { ...problem, message: expect.stringContaining('PDF') },
  ]);
});

it('mentions the music folder where a sound lies among pictures', async () => {
  expect(await problemsOf(stickOf('a.jpg', 'b.mp3'))).toEqual(['b.mp3 sound-among-pictures']);
});

it("plays a camcorder's file from a table, and switches lights from its cell", async () => {
  const table = ['EVENTS,,button:0', 'STATE,00001.MTS,Execute gpiosOn(3)'];
  const card = { ...stickOf('00001.MTS'), 'autoplay.csv': table };
  expect(await story(card, 2, [1])).toEqual(['0 00001.MTS', '1 lights[3]']);
  expect(await problemsOf(card)).toEqual([]);
});

const LITTER = ['Thumbs.db', '._a.jpg', '.DS_Store', 'in/desktop.ini', '$RECYCLE.BIN/a.jpg'];
const NAMES = [
  ...[
    'a.jpg',
    'b c.png',
    'd.HEIC',
    'film.MTS',
    'film.srt',
    'film.de.srt',
    'lost.srt',
    'song.mp3',
    'music/a.mp3',
  ],
  ...[
    'talk.pptx',
    'raw.CR2',
    'notes.txt',
    'README',
    'a.xyz',
    'in/a.jpg',
    'in/deep/b.mov',
    'DCIM/100/a.jpg',
    'x.bsp',
  ],
];
const CONTROLS = {
  none: () => ({}),
  playlist: (names) => ({ 'autoplay.bsp': names }),
  table: (names) => ({
    'autoplay.csv': [
      'EVENTS,,timeout:1',
      ...names.map((name, row) => `STATE,${name},${names[row + 1] ?? names[0]}`),
    ],
  }),
  hours: (names) => ({
    'autoschedule.txt': names.map((name, minute) => `00:0${minute}-00:0${minute + 1} ${name}`),
  }),
};

it('plays, uses or names every file but litter, and never suggests the name that it refused', async () => {
  const typed = fc.uniqueArray(fc.constantFrom(...NAMES, 'a.jpeg', 'film.mp4', 'in/'), {
    minLength: 1,
    maxLength: 4,
  });
  const holds = async (names, litter, control, lines) => {
    const files = { ...stickOf(...names, ...litter), ...CONTROLS[control](lines) };
    const { plays, problems } = await checkCard(await memoryCard(files));
    const said = problems.map(({ file, message }) => `${file} ${message}`).join('\n');
    const events = await eventsOf(files, 300, [], { at: new Date(2031, 0, 1).getTime() });
    const shown = events.flatMap(({ type, file }) => (type === 'play' ? file : []));
    const subtitles = shown.includes('film.MTS')
      ? names
          .filter((name) => /^film.*srt/.test(name))
          .sort()
          .slice(-1)
      : [];
    const unnamed = names.filter((name) => ![...shown, ...subtitles].includes(name) && !said.includes(name));
    // With nothing to play, that is what is said.
    if (plays && shown.length) expect(unnamed, said).toEqual([]);
    else expect(problems).not.toEqual([]);
    expect(litter.filter((name) => said.includes(name))).toEqual([]);
    expect(said).not.toMatch(/("[^"]+").*Did you mean \1/);
  };
  const control = fc.constantFrom(...Object.keys(CONTROLS));
  await fc.assert(fc.asyncProperty(fc.subarray(NAMES), fc.subarray(LITTER), control, typed, holds), {
    seed: 16,
    numRuns: 300,
  });
});
