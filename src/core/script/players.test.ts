import { describe, expect, it } from 'vitest';
import { BROKEN, sound, STILL, touch, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { cardWith, CLASSIC, heard, listening, made, outputOf, PORT, storyOf } from './testing/run-script';

const files = {
  'A.mpg': video(2),
  'b.mp4': video(1),
  's.mp3': sound(3),
  'p.png': STILL,
  'q.png': STILL,
  'bad.mp4': BROKEN,
  'f.ttf': 'x',
};
const VIDEO = `${PORT} : ${heard('v', 'roVideoPlayer')}`;
const IMAGE = made('i', 'roImagePlayer');
const TELL = ['for each msg in port', 'print msg.GetInt(); msg.GetData()', 'next'];
const playing = (...lines) => storyOf([VIDEO, ...lines, ...TELL], { files });
const staged = (source, card, more) =>
  startCard(cardWith([source, 'sleep(99999)'].flat(), { files, ...card }), more);

describe('a video player', () => {
  it.each([
    ['tells of its start and end', 'v.PlayFile("CF:/a.MPG")', ['0 A.mpg', '0  3 0', '2  8 0']],
    [
      'tells of no end for what it replaces or stops',
      'v.PlayFile("a.mpg") : sleep(500) : v.PlayFile({Filename: "b.mp4"}) : sleep(500) : v.Stop()',
      ['0 A.mpg', '0.5 b.mp4', '1  3 0', '1  3 0'],
    ],
    [
      'goes on when the next file is missing',
      'v.PlayFile("a.mpg") : ? v.PlayFile("no" + ".mpg"); v.PlayFile("bad.mp4")',
      ['0 A.mpg', '0 falsefalse', '0  3 0', '2  8 0'],
    ],
    [
      'loops with no end, and passes its timecodes each time',
      'v.AddEvent(7, 500) : v.SetLoopMode(1) : v.PlayFile("a.mpg") : v.AddEvent(1, 0)',
      ['0 A.mpg', '0  3 0', '0  12 1', '0.5  12 7', '2  12 1', '2.5  12 7', '4  12 1', '4.5  12 7'],
    ],
    [
      'can be told of each pass',
      'v.PlayFile("a.mpg") : v.SetLoopMode("LoopButNotSeamless")',
      ['0 A.mpg', '0  3 0', '2  8 0', '4  8 0'],
    ],
    [
      'ends once its loop is switched off',
      'v.SetLoopMode(true) : v.PlayFile("b.mp4") : v.AddEvent(1, 700) : v.ClearEvents() : sleep(1500) : v.SetLoopMode("NoLoop")',
      ['0 b.mp4', '1.5  3 0', '2  8 0'],
    ],
    [
      'pauses and seeks',
      'v.AddEvent(5, 1800) : v.PlayFile("a.mpg") : sleep(500) : v.Pause() : sleep(1000) : ? v.GetPlaybackPosition(); v.GetDuration() : v.Seek(1500) : sleep(500) : v.Resume()',
      ['0 A.mpg', '1.5  500 2000', '2  3 0', '2.3  12 5', '2.5  8 0'],
    ],
    [
      'plays what it has preloaded',
      '? v.Play(); v.PreloadFile("b.mp4") : sleep(1000) : v.Play()',
      ['0 falsetrue', '1 b.mp4', '1  3 0', '2  8 0'],
    ],
    [
      'plays on under an image',
      `v.PlayFile("a.mpg") : ${IMAGE} : i.DisplayFile("p.png")`,
      ['0 A.mpg', '0 p.png', '0  3 0', '2  8 0'],
    ],
    [
      'is mixed with an audio player',
      `${heard('a', 'roAudioPlayer')} : a.PlayFile("s.mp3") : v.PlayFile("b.mp4")`,
      ['0 s.mp3', '0 b.mp4', '0  3 0', '0  3 0', '1  8 0', '3  8 0'],
    ],
  ])('%s', async (_, line, expected) => expect(await playing(line)).toEqual(expected));

  it('loops on one timeline, as a table does', async () => {
    const { items } = await staged(`${VIDEO} : v.SetLoopMode(1) : v.PlayFile("b.mp4")`);
    expect(items().map(({ follows }) => follows)).toEqual([false, ...Array(8).fill(true)]);
  });

  it('tries a file that fails once more, and then lets the script go on', async () => {
    const card = await staged([VIDEO, 'v.PlayFile("b.mp4")', ...TELL]);
    for (const tried of [1, 2]) {
      expect(card.items()[0].id, `try ${tried}`).toBeGreaterThanOrEqual(tried);
      card.run.fromStage({ type: 'failed', item: card.items()[0].id, reason: 'no' });
      await card.wait(0);
    }
    expect(card.logged.flatMap(({ text }) => text ?? [])).toEqual([' 30 0', ' 8 0']);
  });

  it('follows the stage where that differs from the clock', async () => {
    const card = await staged([VIDEO, 'v.AddEvent(1, 1000) : v.PlayFile("a.mpg")', ...TELL]);
    const [{ id: item }] = card.items();
    card.run.fromStage({ type: 'started', item });
    await card.wait(500);
    card.run.fromStage({ type: 'position', item, ms: 300 });
    await card.wait(699);
    expect(card.logged.at(-1).text).toBe(' 3 0');
    await card.wait(1);
    expect(card.logged.at(-1).text).toBe(' 12 1');
  });

  it.each([
    ['v.SetVolume("40")', { gain: 0.4, balance: null }],
    [
      'v.SetVolume(500) : v.SetChannelVolumes(2, 25)',
      { gain: 1, balance: { left: 1, right: 0.25, only: null } },
    ],
    ['v.SetAudioMode(4)', { balance: { only: 'right' } }],
    ['v.SetAudioMode(2)', { gain: 0 }],
    ['v.Hide()', { isHidden: true }],
  ])('changes what is playing: %s', async (line, controls) => {
    expect((await staged(`${VIDEO} : v.PlayFile("b.mp4") : ${line}`)).last('controls')).toMatchObject(
      controls,
    );
  });

  it('routes its sound, and takes a view mode by name', async () => {
    const { items } = await staged(
      `${VIDEO} : v.MapStereoOutput(0) : v.SetAudioMode(0) : v.SetViewMode("FillScreenAndCentered") : v.PlayFile("b.mp4")`,
    );
    expect(items()[0]).toMatchObject({ viewMode: 2, sound: { output: 'jack3', wantsSurround: true } });
  });
});

describe('an object dies with its last reference', () => {
  const START = `${PORT} : v = player(port)\nfunction player(port)\n${heard('v', 'roVideoPlayer')} : v.PlayFile("a.mpg") : return v\nend function`;
  it.each([
    ['v = invalid', false],
    ['k = {list: [v]} : v = 0', true],
    ['k = {list: [v]} : v = 0 : sleep(1) : k.list.Pop()', false],
    ['k = {v: v} : k.self = k : v = 0 : sleep(1) : k = 0', false],
    ['a = [v] : v = 0 : sleep(1) : m.moved = a.Pop()', true],
    ['t = CreateObject("roTimer") : t.SetUserData(v) : v = 0', true],
    ['for each x in [v] : x = 0 : v = 0 : goto out : next\nout:', false],
  ])('%s', async (line, lives) => {
    const told = await storyOf([START, line, ...TELL], { files });
    expect(told.includes('2  8 0')).toBe(lives);
  });

  it('takes its picture with it, unless the script is ending', async () => {
    const show = `sub show()\n${IMAGE} : i.DisplayFile("p.png")\nend sub\nshow()`;
    expect((await staged(show)).last('blank')).toMatchObject({ layer: 0 });
    const ended = await startCard(cardWith(show, { files }));
    await ended.wait(60_000);
    expect([ended.last('blank'), ended.last('reset'), ended.items().length]).toEqual([
      undefined,
      undefined,
      1,
    ]);
  });
});

describe('the screen', () => {
  it('is 1280 by 720 to a classic script, and the real one to a modern one', async () => {
    const source = `${made('s', 'roVideoMode')} : ? s.GetResX(); s.GetResY() : ? s.SetMode("pal-i") = true; s.SetMode("odd") = true : ? s.GetMode(); s.GetSafeHeight()`;
    expect([await outputOf(source, CLASSIC), (await outputOf(source))[0]]).toEqual([
      [' 1280 720', '-1 0', 'pal-i 576'],
      ' 1920 1080',
    ]);
  });

  it('shows one picture at a time without zones: the older goes once the newer is up', async () => {
    const card = await staged(`${VIDEO} : ${IMAGE} : i.DisplayFile("p.png") : v.PlayFile("b.mp4")`);
    const depths = card.told.filter(({ type }) => type === 'controls').map(({ depth }) => depth);
    expect([depths[1] > depths[0], card.last('blank')]).toEqual([true, undefined]);
    card.run.fromStage({ type: 'started', item: card.items()[0].id });
    expect(card.last('blank')).toEqual({ type: 'blank', layer: 0 });
  });

  it('puts images in their rectangles above video with zones', async () => {
    const card = await staged(
      [
        `EnableZoneSupport(true) : ${IMAGE} : ${VIDEO} : ${made('r', 'roRectangle', 0, 0, 640, 720)}`,
        'i.SetRectangle(r) : r.SetX(9) : i.SetDefaultTransition(15) : i.SetTransitionDuration(200)',
        'i.DisplayFileEx("p.png", 2, 10, 20) : v.PlayFile("b.mp4")',
      ],
      CLASSIC,
    );
    const [image, film] = card.told.filter(({ type }) => type === 'controls');
    card.run.fromStage({ type: 'started', item: card.items()[0].id });
    expect([image.depth > film.depth, card.last('blank')]).toEqual([true, undefined]);
    expect(card.plans().find(({ layer }) => layer === image.layer).items[0]).toMatchObject({
      zone: { area: { x: 0, width: 640 } },
      canvas: { width: 640, height: 720, aspect: 8 / 9 },
      imageMode: 2,
      focus: { x: 10, y: 20 },
      transition: 15,
      transitionMs: 200,
      isSeeThrough: true,
    });
  });

  it('loses a preloaded image when another is shown', async () => {
    const source = `${IMAGE} : i.PreloadFile("q.png") : ? i.DisplayPreload() : i.PreloadFile("q.png") : i.DisplayFile("p.png") : ? i.DisplayPreload()`;
    expect(await storyOf(source, { files })).toEqual(['0 q.png', '0 true', '0 p.png', '0 false']);
  });

  it('has what the script names loaded ahead, as it will be asked for', async () => {
    const card = await staged([
      VIDEO,
      IMAGE,
      'v.SetViewMode(2) : i.DisplayFile("p.png") : names = ["q.png"]',
      'wait(0, port) : v.PlayFile("b.mp4")',
    ]);
    expect(card.last('preload').items.map((item) => [card.fileOf(item), item.viewMode])).toEqual([
      ['p.png', undefined],
      ['b.mp4', 2],
      ['q.png', undefined],
    ]);
  });
});

describe('a touch screen', () => {
  const TOUCH = `${PORT} : ${heard('t', 'roTouchScreen')} : t.SetResolution(100, 100)`;

  it('sends an event for each enabled region that is hit, in order', async () => {
    const source = [
      TOUCH,
      't.AddRectangle_region(0, 0, 50, 50, 4) : t.AddCircleRegion(50, 50, 10, 2) : t.AddRectangleRegion(0, 0, 99, 99, 9) : t.EnableRegion(9, 0)',
      ...listening('msg; msg.GetX(); msg.GetY()'),
    ];
    const inputs = [
      [1, touch(45.5, 48)],
      [2, touch(90, 90)],
      [3, touch(55, 55)],
    ];
    expect(await outputOf(source, { inputs })).toEqual([
      'roTouchEvent  4 45 48',
      'roTouchEvent  2 45 48',
      'roTouchEvent  2 55 55',
    ]);
  });

  it('draws rollovers from their corner, and leaves them until the next picture', async () => {
    const card = await staged([
      TOUCH,
      IMAGE,
      't.AddCircleRegion(50, 50, 10, 1) : t.EnableRollover(1, "p.png", "q.png", true, i) : t.EnableCursor(true)',
      'sleep(10) : t.ClearRegions() : sleep(10) : i.DisplayFile("p.png")',
    ]);
    const rollover = () => card.last('layout').regions[1]?.rollover;
    expect([rollover(), card.last('layout').pointer.isShown]).toEqual([
      { on: 'id4', off: 'id5', origin: { x: 40, y: 40 }, isFromCorner: true },
      true,
    ]);
    await card.wait(10);
    expect(rollover()).toMatchObject({ on: 'id5', off: 'id5' });
    await card.wait(10);
    expect(rollover()).toBeUndefined();
  });
});

describe('text', () => {
  it('wraps and scrolls in a field, which PRINT writes to', async () => {
    const source = [
      'f = CreateObject("roTextField", 5, 6, 4, 3, {Size: 1, CharLength: 10, TextColor: &hFF0000})',
      'print #f, "gone" : print f, "abcdé" : f.SendBlock("x")',
      'print #f, @7, "Z"; : f.SetCursorPos(1, 0) : ? f.GetValue(); f.GetWidth(); f.GetHeight()',
    ];
    const { told, logged } = await staged(source);
    expect(told.filter(({ type }) => type === 'widget')).toMatchObject([
      {
        widget: {
          lines: ['abcd', 'é  Z', 'x'],
          cell: { width: 24, height: 20 },
          foreground: [255, 0, 0, 255],
          zone: { area: { x: 5, y: 6, width: 96, height: 60 } },
        },
      },
    ]);
    expect(logged).toEqual([{ type: 'print', text: ' 98 4 3' }]);
  });

  it('is hidden in a widget until it is shown, and goes with it', async () => {
    const card = await staged([
      `${made('r', 'roRectangle', 0, 0, 9, 9)} : w = CreateObject("roTextWidget", r, 1, 1, {PauseTime: 2, Alignment: 1, LineCount: 3})`,
      'w.PushString("a") : w.PushString("<b>") : w.PopStrings(1) : w.SetBackgroundColor(&h80000000) : ? w.SetFont("f.ttf"); w.SetFont("p.png"); w.GetStringCount()',
      'sleep(1) : w.Show() : sleep(1) : w = 0',
    ]);
    expect([card.last('widget').widget, card.logged[0].text]).toEqual([null, 'truefalse 1']);
    await card.wait(1);
    expect(card.last('widget').widget).toMatchObject({
      strings: ['<b>'],
      mode: 'whole',
      pauseMs: 2000,
      alignment: 'center',
      lineCount: 3,
      background: [0, 0, 0, 128],
      font: 'font f.ttf',
    });
    await card.wait(1);
    expect(card.last('widget').widget).toBeNull();
  });
});
