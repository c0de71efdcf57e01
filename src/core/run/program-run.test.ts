import { describe, expect, it } from 'vitest';
import { BROKEN, button, sound, STILL, touch, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';

const media = {
  'a.png': STILL,
  'b.png': { ...STILL, size: { width: 1000, height: 500 } },
  'c.png': STILL,
  'film.mpg': video(5),
  'loop.mpg': video(2),
  'slow.mpg': video(2, { needsConverting: true }),
  'bad.mpg': BROKEN,
  'bad.png': BROKEN,
  'song.mp3': sound(3),
};
const start = (rows, more, files) => startCard({ ...media, ...files, 'autoplay.csv': rows }, more);

describe('the stage is told', () => {
  it('what follows a videoend, and then the loop, so that it can join them', async () => {
    const { items, fileOf, run } = await start([
      'EVENTS,,videoend',
      'STATE,film.mpg,loop.mpg',
      'STATE,loop.mpg',
    ]);
    const [first, second] = items();
    expect(
      items()
        .slice(0, 3)
        .map((item) => [fileOf(item), item.follows]),
    ).toEqual([
      ['film.mpg', false],
      ['loop.mpg', true],
      ['loop.mpg', true],
    ]);
    const later = items()
      .slice(1)
      .map(({ id }) => id);
    run.fromStage({ type: 'ended', item: first.id });
    expect(items().map(({ id }) => id)).toEqual(later);
    expect(items()[0].id).toBe(second.id);
  });

  it('of nothing past a broken file, since that takes a second', async () => {
    const { items, fileOf } = await start([
      'EVENTS,,videoend',
      'STATE,film.mpg,bad.mpg',
      'STATE,bad.mpg,film.mpg',
    ]);
    expect(items().map(fileOf)).toEqual(['film.mpg']);
  });

  it('to keep the same video going through a state that is not media, but to stop a sound', async () => {
    const rows = (file) => ['EVENTS,,button:0', `STATE,${file},pause`, 'STATE,pause'];
    const film = await start(rows('film.mpg'));
    const before = film.items();
    film.run.input(button(0));
    expect(film.items()).toEqual(before);
    const song = await start(rows('song.mp3'));
    song.run.input(button(0));
    expect(song.items()).toEqual([]);
  });

  it('to replace a video with the registry, as it is after the count', async () => {
    const { run, items } = await start([
      'EVENTS,,videoend',
      'STATE,film.mpg,DisplayRegistry:counter(K)',
      'STATE,DisplayRegistry',
    ]);
    run.fromStage({ type: 'ended', item: items()[0].id });
    await run.settled();
    expect(items()).toMatchObject([{ kind: 'text', lines: ['User', 'K : 1'] }]);
  });

  it('to try a failed loop again', async () => {
    const { run, items, wait, fileOf } = await start([
      'EVENTS,,button:0',
      'STATE,loop.mpg,a.png',
      'STATE,a.png',
    ]);
    run.fromStage({ type: 'failed', item: items()[0].id, reason: 'a loose stick' });
    expect(items()).toEqual([]);
    await wait(1000);
    expect(fileOf(items()[0])).toBe('loop.mpg');
  });
});

describe('regions', () => {
  const rows = [
    'EVENTS,,elo:0:0:9:9,elo:9:0:9:9,timeout:1',
    'STATE,a.png,idle:counter(K),,b.png',
    'STATE,b.png,idle:counter(K),,c.png',
    'STATE,c.png,a.png',
    'STATE,idle,,a.png',
  ];

  it('switch with every state, even one that is not media', async () => {
    const { run, last } = await start(rows);
    expect(last('regions').active).toEqual([0]);
    run.input(touch(1, 1));
    expect(last('regions')).toMatchObject({ active: [1], withLayer: null });
  });

  it('drop a touch that was aimed at a state already left', async () => {
    const { run, last, registry } = await start(['EVENTS,,elo:0:0:9:9', 'STATE,a.png,a.png:counter(K)']);
    const { scene } = last('regions');
    run.input({ ...touch(1, 1), scene });
    run.input({ ...touch(1, 1), scene });
    expect(registry.toJSON()).toEqual({ User: { K: '1' } });
  });

  it('keep a touch across a timer only if it would do the same in both states', async () => {
    const { run, last, items, wait } = await start(rows);
    const scenes = [];
    for (let step = 0; step < 3; step++) {
      scenes.push(last('regions').scene);
      run.fromStage({ type: 'shown', item: items()[0].id });
      await wait(1000);
    }
    expect(scenes).toEqual([1, 1, 2]);
  });

  it.each([
    ['the first good still', ['bad.png', 'film.mpg', 'b.png', 'a.png'], [], {}, { width: 1000, aspect: 2 }],
    ['the first video', ['song.mp3', 'film.mpg'], [], {}, { width: 1280 }],
    ['the video mode', ['b.png'], ['VIDEOMODE,640x480x60p'], {}, { width: 640 }],
    ["the operator's mode", ['b.png'], [], { defaultCanvas: { width: 800 } }, { width: 800 }],
  ])('lie on a canvas the size of %s', async (_, names, keywords, more, canvas) => {
    const { last } = await start(
      [...keywords, 'EVENTS,,elo:0:0:9:9', ...names.map((name) => `STATE,${name},${names.at(-1)}`)],
      more,
    );
    expect(last('layout').canvas).toMatchObject(canvas);
    expect(last('preload').items[0].canvas).toMatchObject(canvas);
  });

  it('name their pictures and the cursor by id, and keep an explicit origin when flipped', async () => {
    const rows = ['FLIPELO', 'EVENTS,,reloc:24:68:10:1:B.PNG:bad.png:5:6', 'STATE,a.png,a.png'];
    const { last } = await start(rows, {}, { 'CURSOR.BMP': STILL });
    expect(last('layout')).toMatchObject({
      cursor: 'id9',
      regions: [
        {
          shape: { x: 1000, y: 700, radius: 10 },
          rollover: { on: 'id1', off: null, origin: { x: 5, y: 6 } },
        },
      ],
    });
  });
});

it('fills the screen when a table has no regions', async () => {
  const { items } = await start(['EVENTS,,button:0', 'STATE,a.png']);
  expect(items()[0].canvas).toBe('screen');
});

it('erases on loading, and exports after counting', async () => {
  const sections = { Lobby: { Old: '5', Kept: '1' }, Gone: { K: '1' } };
  const rows = [
    'DELETEREGISTRYKEY,old',
    'REGISTRYSECTION,LOBBY',
    'DELETEREGISTRYSECTION,gone',
    'EVENTS,,button:0',
    'STATE,a.png,Execute(CopyRegistry cf:/out.txt):counter(kept)',
  ];
  const { run, exports } = await start(rows, { sections });
  run.input(button(0));
  expect(exports).toEqual([['out.txt', 'Lobby\r\nKept,2\r\n']]);
});
