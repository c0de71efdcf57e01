import { describe, expect, it } from 'vitest';
import { BROKEN, check, eventsOf, problemsOf, sound, STILL, story, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';

const MEDIA = {
  ...{
    'a.png': STILL,
    'b.png': STILL,
    'song.mp3': sound(7),
    'songs/1.mp3': sound(7),
    'songs/2.mp3': sound(7),
    'menu.pdf': { ...STILL, pages: 3 },
  },
  ...{ 'photos/10.jpg': STILL, 'photos/2.jpg': STILL, 'photos/3.png': STILL, 'photos/notes.txt': 'x' },
  ...{ 'talk.mp4': video(2), 'mute.mp4': video(2, { isSilent: true }) },
};
const cardOf = (...lines) => ({ ...MEDIA, 'autoplay.bsp': lines });
const filesOf = async (...run) =>
  (await eventsOf(...run)).flatMap(({ type, file }) => (type === 'play' ? file : []));

it.each([
  ['photos/', ['photos/2.jpg', 'photos/3.png', 'photos/10.jpg']],
  ['PHOTOS', ['photos/2.jpg', 'photos/3.png', 'photos/10.jpg']],
  ['photos\\*.JPG', ['photos/2.jpg', 'photos/10.jpg', 'photos/2.jpg']],
  ['menu.pdf', ['menu.pdf#1', 'menu.pdf#2', 'menu.pdf#3']],
])('plays %s in order', async (line, files) => {
  expect(await filesOf(cardOf(line), 8)).toEqual(files);
  expect(await problemsOf(cardOf(line))).toEqual([]);
});

it.each(['photos/*.jpg', 'photos\\*', '"photos/*.jpg"', 'photos/'])(
  'gives %s a length and a date',
  async (name) => {
    const card = cardOf(`${name} for 1 until 2999-01-01`);
    expect((await story(card, 1.5)).map((line) => line.split(' ')[0])).toEqual(['0', '1']);
    expect(await problemsOf(card)).toEqual([]);
  },
);

it.each([
  ['8s', 8],
  ['2,5 Seconds', 2.5],
  ['2 min', 120],
  ['1:30', 90],
])('takes %s for a length of time', async (length, seconds) => {
  const cards = [
    cardOf(`slideinterval ${length}`, 'a.png', 'b.png'),
    cardOf(`a.png for ${length}`, 'b.png'),
    { ...MEDIA, 'autoplay.csv': [`EVENTS;;timeout:${length}`, 'STATE;a.png;b.png', 'STATE;b.png;a.png'] },
  ];
  for (const card of cards) expect(await story(card, seconds + 1)).toEqual(['0 a.png', `${seconds} b.png`]);
});

it('knows a command that is typed as two words', async () => {
  const { problems } = await check(cardOf('slide interval 8', 'a.png'));
  expect(problems[0].message).toContain('Did you mean "slideinterval"?');
});

it.each([
  '"photos/2.jpg"',
  '“photos\\2.jpg”',
  'E:\\photos\\2.jpg',
  '"E:\\photos\\2.jpg"',
  'file:///E:/photos/2.jpg',
  '/Volumes/NO NAME/photos/2.jpg',
  'file:///media/ann/MY%20STICK/photos/2.jpg',
])('finds the pasted path %s', async (line) => {
  expect(await filesOf(cardOf(line), 1)).toEqual(['photos/2.jpg']);
});

it.each([
  ['Screenshot at 9.41.00\u202fAM.png', 'Screenshot at 9.41.00 AM.png'],
  ["Ann's day.png", 'Ann’s\u00a0day.png'],
])('finds %s however its spaces and apostrophes are typed', async (name, typed) => {
  expect(await filesOf({ ...cardOf(typed), [name]: STILL }, 1)).toEqual([name]);
});

it.each(['shuffle.png', 'music for 20.png', 'lunch during may.png', 'transition fade.png'])(
  'takes %s for the file that it is',
  async (name) => {
    expect(await filesOf({ ...cardOf(name), [name]: STILL }, 1)).toEqual([name]);
  },
);

it('plays the bare folder under a playlist of nothing but settings', async () => {
  const card = { 'a.png': STILL, 'b.png': STILL, 'autoplay.bsp': ['slideinterval 8', 'transition cut'] };
  expect(await story(card, 17)).toEqual(['0 a.png', '8 b.png', '16 a.png']);
  expect(await problemsOf(card)).toEqual([]);
});

it.each(Object.entries({ cut: 0, fade: 15, wipe: 3, slide: 19 }))(
  'knows transition %s',
  async (name, number) => {
    const itemsOf = async (word) => (await startCard(cardOf(`transition ${word}`, 'a.png', 'b.png'))).items();
    expect(await itemsOf(name)).toEqual(await itemsOf(number));
    expect(await problemsOf(cardOf(`transition ${name}`, 'a.png'))).toEqual([]);
  },
);

it('shuffles: each once a pass, never twice running, and the same for one seed', async () => {
  const card = cardOf('a.png', 'shuffle', 'photos/');
  const run = (seed) => filesOf(card, 3 * 80 - 1, [], { seed });
  const files = await run(5);
  const passes = Array.from({ length: 20 }, (_, pass) => files.slice(4 * pass, 4 * pass + 4));
  for (const [first, ...rest] of passes)
    expect([first, rest.sort()]).toEqual(['a.png', ['photos/10.jpg', 'photos/2.jpg', 'photos/3.png']]);
  expect(await run(5)).toEqual(files);
  expect(await run(6)).not.toEqual(files);
  const alone = await filesOf(cardOf('shuffle', 'photos/'), 600);
  expect(alone.filter((file, index) => file === alone[index - 1])).toEqual([]);
});

describe('a line with terms', () => {
  const at = (...date) => ({ at: new Date(2031, 0, ...date).getTime() });

  it('lasts as long as it says, a film too', async () => {
    expect(await story(cardOf('a.png for 20', 'talk.mp4 for 1', 'b.png'), 25)).toEqual([
      ...['0 a.png', '20 talk.mp4', '21 b.png', '24 a.png'],
    ]);
  });

  it.each([
    ['until 2031-01-15', [15, 23, 58], [16]],
    ['from 15 Jan', [15], [14, 23, 58]],
    ['for 1 from 2031-01-10 until 2031-01-15', [10], [16]],
    ['during Mon-Fri 11:30-14:00', [15, 11, 30], [15, 14]],
    ['during weekends until 2031-01-15', [12], [18]],
  ])('plays only %s', async (terms, inside, outside) => {
    const card = cardOf(`a.png ${terms}`, 'b.png');
    expect(await filesOf(card, 5, [], at(...inside))).toContain('a.png');
    expect(await filesOf(card, 5, [], at(...outside))).not.toContain('a.png');
  });

  it('waits for its time where no other line plays', async () => {
    const told = await story(cardOf('a.png during 10:00-11:00'), 61, [], at(15, 9, 59));
    expect(told).toEqual(['60 a.png']);
  });

  it('names a term that cannot be read', async () => {
    expect((await check(cardOf('a.png until 03/04/2031', 'b.png'))).problems).toMatchObject([
      { line: 1, message: expect.stringContaining('2031-04-03') },
    ]);
  });
});

describe('music', () => {
  it('loops behind the pictures, whatever pass they are in', async () => {
    expect(await story(cardOf('music songs/', 'a.png for 8', 'b.png'), 15)).toEqual([
      ...['0 a.png', '0 songs/1.mp3', '7 songs/2.mp3', '8 b.png', '11 a.png', '14 songs/1.mp3'],
    ]);
  });

  it.each([
    ['talk.mp4', 9],
    ['mute.mp4', 7],
  ])('beside %s ends its first song at %i s', async (film, end) => {
    const told = await story(cardOf('music songs/', 'a.png', film, 'b.png for 20'), 10);
    expect(told.filter((line) => line.endsWith('.mp3'))).toEqual(['0 songs/1.mp3', `${end} songs/2.mp3`]);
  });

  it('stops at music off', async () => {
    expect(await filesOf(cardOf('music songs/', 'a.png', 'music off', 'b.png for 20'), 20)).toEqual([
      ...['a.png', 'songs/1.mp3', 'b.png'],
    ]);
  });

  it("comes from a bare folder's music folder, past a broken song", async () => {
    const card = { 'a.png': STILL, 'b.png': STILL, 'Music/1.mp3': BROKEN, 'Music/2.mp3': sound(4) };
    expect(await filesOf(card, 5)).toEqual(['a.png', 'Music/2.mp3', 'b.png', 'Music/2.mp3']);
  });
});

it('sends text, bytes and OSC', async () => {
  const lines = ['serialsend PWR ON', 'serialsendhex 02 50 03', 'udpsend go', 'oscsend /cue/1 0.5', 'a.png'];
  expect(await story(cardOf(...lines), 1)).toEqual([
    '0 serial:PWR ON',
    '0 serial:02 50 03',
    '0 udp:go',
    '0 udp:/cue/1 0.5',
    '0 a.png',
  ]);
});

it.each([
  ['musik song.mp3', /"music"/],
  ['shufle', /"shuffle"/],
  ['photos/*.gif', /photos/],
])('explains %s', async (line, message) => {
  expect((await check(cardOf(line, 'a.png'))).problems).toMatchObject([
    { line: 1, message: expect.stringMatching(message) },
  ]);
});

it('lets a moving picture run through once', async () => {
  const card = { 'a.gif': { ...STILL, animated: true, runMs: 5000 }, 'b.png': STILL };
  expect(await story(card, 6)).toEqual(['0 a.gif', '5 b.png']);
});

it.each([
  ['serialsendhex 0x02,50 3', '025003'],
  ['tcpsend 127.0.0.1:23 Go', '476f0d'],
  ['tcpsend localhost:23 \\x02Go\\r\\n', '02476f0d0a'],
  ['oscsend /go 1 0.5 "a b"', '2f676f00' + '2c69667300000000' + '00000001' + '3f000000' + '61206200'],
])('sends the bytes of %s', async (line, bytes) => {
  const sent = [];
  await startCard(cardOf(line, 'a.png'), {
    send: (message) => sent.push(Buffer.from(message.bytes).toString('hex')),
  });
  expect(sent).toEqual([bytes]);
});

it('shows a song that comes before any picture with the first still', async () => {
  const { plans, fileOf } = await startCard({ '1.mp3': sound(5), '2.png': STILL, '3.png': STILL });
  const firsts = new Map(plans().map(({ layer, items }) => [layer, items[0]]));
  expect([...firsts.values()].map(fileOf).sort()).toEqual(['1.mp3', '2.png']);
});
