import { describe, expect, it } from 'vitest';
import { LIMITS } from '../limits';
import {
  BROKEN,
  check,
  LINK_OUT,
  memoryCard,
  problemsOf,
  sound,
  STILL,
  story,
  video,
} from '../testing/memory-card';

describe('which file wins', () => {
  it('prefers the playlist to autoplay.mpg, and warns of the loser', async () => {
    const card = { 'AUTOPLAY.BSP': 'a.bmp', 'autoplay.mpg': video(2), 'a.bmp': STILL };
    expect((await check(card)).plays).toBe('AUTOPLAY.BSP');
    expect(await problemsOf(card)).toEqual(['autoplay.mpg outranked']);
  });

  it('does not warn of an autoplay.mpg that the playlist plays', async () => {
    expect(await problemsOf({ 'autoplay.bsp': 'autoplay.mpg', 'autoplay.mpg': video(2) })).toEqual([]);
  });

  it('loops autoplay.mpg alone, and tells of it once', async () => {
    expect(await story({ 'autoplay.mp4': video(1), 'autoplay.mpg': video(2), 'a.bmp': STILL }, 60)).toEqual([
      '0 autoplay.mpg',
    ]);
  });

  it.each(
    [
      ['autoplay.bsp', '', 'empty-file'],
      ['autoplay.bsp', '{\\rtf1 a.bmp}', 'not-text'],
      ['autoplay.bsp', 'x'.repeat(LIMITS.textFileBytes + 1), 'too-large'],
      ['autoplay.bsp', LINK_OUT, 'outside-card'],
      ['autoplay.mpg', BROKEN, 'bad-media'],
    ].map(([name, content, code]) => ({ name, content, code })),
  )('passes over $name for $code', async ({ name, content, code }) => {
    const card = { [name]: content, 'a.bmp': STILL };
    expect(await problemsOf(card)).toEqual([`${name} ${code}`]);
    expect(await story(card, 1)).toEqual(['0 a.bmp']);
  });

  it.each([
    'autoplay.bsp.txt',
    'Autoplay.csv.csv',
    'autoplay.txt',
    'auto play.bsp',
    'autoplay (1).bsp',
    'autoplay.bps',
  ])('points out %s and does not play it', async (name) => {
    const card = { [name]: 'b.bmp', 'a.bmp': STILL, 'b.bmp': STILL };
    expect(await problemsOf(card)).toEqual([`${name} near-miss`]);
    expect(await story(card, 1)).toEqual(['0 a.bmp']);
  });

  it('says so when there is nothing to play', async () => {
    expect(await check({ 'work/a.jpg': STILL, 'home/a.jpg': STILL })).toMatchObject({
      plays: null,
      problems: [
        { severity: 'error', code: 'nothing-playable', message: expect.stringContaining('"home", "work"') },
      ],
    });
    expect(await problemsOf({ 'autoplay.bsp': 'rem nothing' })).toEqual(['autoplay.bsp nothing-playable']);
  });
});

describe('a bare folder', () => {
  it("plays in a file manager's order, round and round", async () => {
    const card = { '10.jpg': STILL, 'b.mp3': sound(1), '2.jpg': STILL, 'A 2.mp4': video(2), 'a.PNG': STILL };
    expect(await story(card, 13)).toEqual([
      '0 2.jpg',
      '3 10.jpg',
      '6 a.PNG',
      '9 A 2.mp4',
      '11 b.mp3',
      '12 2.jpg',
    ]);
  });

  it('passes over litter without a word', async () => {
    const litter = [
      '._a.jpg',
      '._autoplay.bsp',
      '.DS_Store',
      'Thumbs.db',
      'autorun.inf',
      'cursor.bmp',
      '$RECYCLE.BIN/b.jpg',
    ];
    const card = { 'a.jpg': STILL, ...Object.fromEntries(litter.map((name) => [name, BROKEN])) };
    expect(await problemsOf(card)).toEqual([]);
    expect(await story(card, 4)).toEqual(['0 a.jpg', '3 a.jpg']);
  });

  it('is loaded without looking into any of its files', async () => {
    const card = await memoryCard(
      Object.fromEntries(Array.from({ length: 10_000 }, (_, n) => [`${n}.jpg`, STILL])),
    );
    expect(card.show.uses.size).toBe(10_000);
    expect(card.inspected).toEqual([]);
  });
});

describe('a name in a playlist', () => {
  const decomposed = 'Cafe\u0301.jpg';
  it.each([
    ['FILMS\\Whale.MPG', 'films/whale.mpg'],
    ['cf:/films/whale.mpg', 'films/whale.mpg'],
    ['USB1:/films/../films/./whale.mpg', 'films/whale.mpg'],
    ['"/films/whale.mpg"', 'films/whale.mpg'],
    ['CAF\u00c9.jpg', decomposed],
    [decomposed, 'caf\u00e9.jpg'],
    ['-50% #1?.jpg', '-50% #1?.jpg'],
  ])('%s finds %s', async (written, file) => {
    expect(await story({ 'autoplay.bsp': written, [file]: STILL }, 1)).toEqual([`0 ${file}`]);
  });

  it.each(['../a.jpg', 'sd:/x/../../a.jpg', '..\\..\\etc\\passwd', 'link.jpg', 'link.jpg/b.jpg'])(
    '%s may not leave the card',
    async (written) => {
      const card = { 'autoplay.bsp': [written, 'a.jpg'], 'a.jpg': STILL, 'link.jpg': LINK_OUT };
      expect(await problemsOf(card)).toEqual(['autoplay.bsp:1 outside-card']);
      expect(await story(card, 1)).toEqual(['0 a.jpg']);
    },
  );

  it.each([
    ['whael.mpg', 'whale.mpg'],
    ['whale.mp4', 'whale.mpg'],
    ['whale', 'whale.mpg'],
    ['whale.mgp', 'whale.mpg'],
    ['slideintervall 5', 'slideinterval'],
  ])('%s brings the suggestion %s', async (written, meant) => {
    const { problems } = await check({ 'autoplay.bsp': [written, 'whale.mpg'], 'whale.mpg': video(1) });
    expect(problems).toMatchObject([
      { line: 1, message: expect.stringContaining(`Did you mean "${meant}"?`) },
    ]);
  });
});
