import { describe, expect, it } from 'vitest';
import { check, PAGE, problemsOf, sound, STILL, story, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';

const MEDIA = {
  'a.png': STILL,
  'b.png': STILL,
  'c.mp4': video(2),
  'd.mp4': video(3),
  'e.mp3': sound(9),
  'p.html': PAGE,
};
const cardOf = (...lines) => ({ ...MEDIA, 'autoplay.bsp': lines });
const widgetsOf = ({ told }) => [
  ...new Map(told.filter(({ type }) => type === 'widget').map(({ id, widget }) => [id, widget])).values(),
];
const firstItems = ({ plans }) =>
  [...new Map(plans().map(({ layer, items }) => [layer, items[0]]))]
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

describe('zones', () => {
  it('each loop by themselves, with a pause that holds only its own, and a lone still that stays', async () => {
    const card = cardOf(
      ...['rem Comments may come first.', 'EnableZones', 'slideinterval 1'],
      ...['DefineZone Video 0,0,640,360', 'c.mp4'],
      ...['DefineZone VideoOrImages 640,0,640,360', 'd.mp4', 'pause 1'],
      ...['definezone images 0, 360, 640, 360', 'a.png'],
      'DefineZone StaticImage 640,360,640,360 b.png',
    );
    expect(await problemsOf(card)).toEqual([]);
    expect(await story(card, 5)).toEqual([
      '0 c.mp4',
      '0 d.mp4',
      '0 a.png',
      '0 b.png',
      '2 c.mp4',
      '4 d.mp4',
      '4 c.mp4',
    ]);
  });

  it('lie above earlier ones, start with view mode 2 and the defaults, and join their clips', async () => {
    const run = await startCard(
      cardOf('volume 50', 'DefineZone Video 0,0,1920,900', 'c.mp4', 'DefineZone Images 10,10,99,99', 'a.png'),
    );
    const canvas = { width: 1920, height: 1080, aspect: 16 / 9 };
    expect(firstItems(run)).toMatchObject([
      { viewMode: 2, gain: 0.5, zone: { canvas, area: { x: 0, y: 0, width: 1920, height: 900 } } },
      { kind: 'still', isSeeThrough: true, zone: { canvas } },
    ]);
    expect(run.told.filter(({ type }) => type === 'controls').map(({ depth }) => depth)).toEqual([1, 2]);
    const { items } = run.plans().findLast((plan) => plan.items[0].kind === 'video');
    expect(items.map(({ follows }) => follows)).toEqual([false, ...Array(8).fill(true)]);
  });

  it('of text and clocks take their style from the defaults and their own lines', async () => {
    const run = await startCard({
      ...cardOf(
        ...['Language German', 'BackgroundTextColor 1:2:3', 'DefineZone Clock 0,0,300,50 0'],
        ...['DefineZone Text 0,600,1280,120 2,0,7 1 2', 'String <b>One</b>', 'String Two, too', 'Font f.ttf'],
        ...['ForegroundTextColor #ffaa00', 'SafeTextRegion 1,2,3,4', 'BackgroundBitmap a.png 1'],
      ),
      'f.ttf': 'font',
    });
    expect(widgetsOf(run)).toMatchObject([
      {
        kind: 'clock',
        shows: 'date',
        language: 'de',
        depth: 1,
        foreground: [160, 160, 160, 255],
        background: [1, 2, 3, 255],
      },
      {
        ...{
          kind: 'text',
          strings: ['<b>One</b>', 'Two, too'],
          lineCount: 2,
          mode: 'typed',
          pauseMs: 7000,
          depth: 2,
        },
        ...{ quarterTurns: 1, alignment: 'right', foreground: [255, 170, 0, 255], font: 'font f.ttf' },
        ...{ textArea: { x: 1, y: 2, width: 3, height: 4 }, backdrop: { isStretched: true } },
      },
    ]);
    expect(firstItems(run)).toMatchObject([{ form: 'plain' }]);
  });

  it('of text alone make a card that plays', async () => {
    expect(await check({ 'autoplay.bsp': ['DefineZone Text 0,0,99,99', 'String Hello'] })).toEqual({
      plays: 'autoplay.bsp',
      problems: [],
    });
  });

  it('show a feed’s kept items at once, refresh it, and keep its items when it fails', async () => {
    const answers = [['new'], new Error('it is down'), ['newer']];
    const fetch = async () => {
      if (answers[0] instanceof Error) throw answers.shift();
      return answers.shift();
    };
    const run = await startCard(
      cardOf('DefineZone RSS 0,0,99,99 1 1 5 http://127.0.0.1/feed?a=1,2', 'NetworkTimerPeriodic 2 RSS'),
      { feeds: { kept: async (address) => [address], fetch } },
    );
    const seen = [];
    for (const ms of [0, 120_000, 60_000]) {
      await run.wait(ms);
      await new Promise((resolve) => setTimeout(resolve));
      seen.push(widgetsOf(run)[0].strings[0]);
    }
    expect(seen).toEqual(['new', 'new', 'newer']);
    expect(run.logged).toMatchObject([
      { code: 'bad-feed', line: 1, message: expect.stringContaining('it is down') },
    ]);
  });

  it.each([
    ['DefineZone Vidoe 0,0,9,9', '1 bad-zone', /Did you mean "Video"/],
    ['DefineZone Video 0,0,9', '1 bad-zone', /x,y,width,height/],
    ['DefineZone Text 0,0,9,9 1 7 5', '1 bad-value', /a mode from 0 to 3/],
    ['DefineZone RSS 0,0,9,9 1 1 5', '1 bad-value', /a feed's address/],
    ['DefineZone StaticImage 0,0,9,9 gone.png', '1 missing-file', /no file "gone.png"/],
    ['DefineZone Text 0,0,9,9\nb.png', '2 misplaced-line', /in a zone that plays media/],
    ['DefineZone Images 0,0,9,9\nString Hello', '2 misplaced-line', /DefineZone Text/],
    ['DefineZone Clock 0,0,9,9\nFont gone.ttf', '2 missing-extra', /no file "gone.ttf"/],
    ['DefineZone Clock 0,0,9,9\nLanguage Elvish', '2 bad-value', /such as German/],
  ])('tell what is wrong with %j, and the others play', async (lines, problem, message) => {
    const card = cardOf(lines, 'DefineZone Images 0,0,9,9', 'a.png');
    const { problems } = await check(card);
    expect(problems.map(({ line, code }) => `${line} ${code}`)).toEqual([problem]);
    expect(problems[0].message).toMatch(message);
    expect(await story(card, 1)).toEqual(['0 a.png']);
  });
});

describe('overlays', () => {
  it('lie over a bare folder, which leaves out the logo', async () => {
    const card = {
      'a.png': STILL,
      'b.png': STILL,
      'autoplay.bsp': ['logo b.png Bottom right', 'clock 12h top-left', 'ticker Open from 10 until 5'],
    };
    expect([await problemsOf(card), await story(card, 4)]).toEqual([[], ['0 a.png', '3 a.png']]);
    expect(widgetsOf(await startCard(card))).toEqual([
      { kind: 'logo', corner: 'bottom-right', picture: 'id1' },
      { kind: 'corner-clock', corner: 'top-left', hours: 12 },
      { kind: 'ticker', strings: ['Open from 10 until 5'] },
    ]);
  });

  it('are left alone on later passes, and go with off', async () => {
    const run = await startCard(cardOf('clock', 'logo b.png', 'pause 1', 'logo off', 'pause 1'));
    await run.wait(2500);
    const told = run.told.filter(({ type }) => type === 'widget');
    expect(told.map(({ widget }) => widget?.kind)).toEqual(['corner-clock', 'logo', undefined, 'logo']);
  });

  it('follow a ticker’s file as it changes, and keep its lines while it is away', async () => {
    const files = { ...cardOf('ticker news.txt', 'a.png'), 'news.txt': ['One', '', 'Two'] };
    const run = await startCard(files, { filesMayChange: true });
    const stringsAfter = async (change) => {
      change();
      for (let looks = 0; looks < 2; looks++)
        await run.wait(2000).then(() => new Promise((resolve) => setTimeout(resolve)));
      return widgetsOf(run)[0].strings;
    };
    expect(widgetsOf(run)[0].strings).toEqual(['One', 'Two']);
    expect(await stringsAfter(() => (files['news.txt'] = 'Three'))).toEqual(['Three']);
    expect(await stringsAfter(() => delete files['news.txt'])).toEqual(['Three']);
  });

  it.each([
    ['logo gone.png top-left', 'missing-extra'],
    ['logo c.mp4', 'bad-value'],
    ['logo b.png middle', 'bad-value'],
    ['clock somewhere', 'bad-value'],
    ['clock tower.jpg', 'missing-file'],
    ['ticker gone.txt', 'missing-extra'],
    ['ticker', 'bad-value'],
    ['pageallow *', 'bad-value'],
  ])('tell what is wrong with "%s"', async (line, code) => {
    expect(await problemsOf(cardOf(line, 'a.png'))).toEqual([`autoplay.bsp:1 ${code}`]);
  });

  it('do not take a file for a command', async () => {
    const card = {
      'logo 2.png': STILL,
      'ticker tape.png': STILL,
      'autoplay.bsp': ['logo 2.png', 'ticker tape.png'],
    };
    expect(await story(card, 4)).toEqual(['0 logo 2.png', '3 ticker tape.png']);
  });
});

describe('a page', () => {
  it('stays for the slide interval, counted from the last touch', async () => {
    const card = cardOf('slideinterval 2', 'p.html?level=2', 'a.png');
    expect(await story(card, 5, [[1, { type: 'activity' }]])).toEqual(['0 p.html?level=2', '3 a.png']);
  });

  it.each([
    [{ 'index.html': PAGE, 'a.png': STILL }, 'index.html', 'index.html'],
    [{ 'Index.HTM': PAGE, 'a.png': STILL, 'autoplay.bsp': 'clock' }, 'autoplay.bsp', 'Index.HTM'],
    [
      { 'quiz/index.html': PAGE, 'quiz/a.png': STILL, 'autoplay.bsp': 'quiz/' },
      'autoplay.bsp',
      'quiz/index.html',
    ],
    [{ 'p.html': PAGE, 'autoschedule.txt': 'daily p.html' }, 'autoschedule.txt', 'p.html'],
  ])('that is all there is to play is never loaded again: %j', async (card, plays, page) => {
    expect([await check(card), await story(card, 100)]).toEqual([{ plays, problems: [] }, [`0 ${page}`]]);
  });

  const fail = (run) =>
    run.run.fromStage({ type: 'failed', item: run.items()[0].id, cause: 'decoder', reason: 'it hangs' });
  const show = (run) =>
    ['started', 'shown'].forEach((type) => run.run.fromStage({ type, item: run.items()[0].id }));

  it('that fails while it is up gives way to the next line at once', async () => {
    const run = await startCard(cardOf('slideinterval 600', 'p.html', 'a.png'));
    show(run);
    fail(run);
    await run.wait(0);
    expect(run.fileOf(run.items()[0])).toBe('a.png');
  });

  it('that fails with nothing to follow it is loaded again', async () => {
    const run = await startCard({ 'index.html': PAGE });
    const ids = [];
    for (const wasUp of [true, false, true]) {
      ids.push(run.items()[0].id);
      if (wasUp) show(run);
      await run.wait(5000);
      fail(run);
      await run.wait(1000);
    }
    expect(new Set([...ids, run.items()[0].id]).size).toBe(4);
  });
});
