import { expect, it } from 'vitest';
import { BROKEN, sound, STILL, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';

const media = { 'a.mpg': video(1), 'b.mp4': video(2), 'c.mp3': sound(3), 'd.png': STILL, 'bad.mp4': BROKEN };

async function start(...lines) {
  const files = { ...media, 'autoplay.bsp': lines, 'B.SRT': '00:00:01,000 --> 00:00:02,000\nHello' };
  return startCard(files, { sections: { User: { Whale: '2', ant: '10' } } });
}

it('sends the first item before it looks at the second', async () => {
  const { plans } = await start('a.mpg', 'b.mp4');
  expect(plans()[0]).toMatchObject({ items: [{ kind: 'video' }], settled: false });
});

it('forecasts which items follow at once, across a broken file', async () => {
  const { items } = await start('a.mpg', 'bad.mp4', 'b.mp4', 'pause 1', 'bad.mp4', 'c.mp3', 'stop');
  expect(items().map(({ media, follows }) => [media.durationMs, follows])).toEqual([
    [1000, false],
    [2000, true],
    [3000, false],
  ]);
});

it('keeps the id of a forecast item when its turn comes', async () => {
  const { run, items } = await start('a.mpg');
  const [first, second] = items();
  run.fromStage({ type: 'ended', item: first.id });
  expect(items()[0].id).toBe(second.id);
  run.fromStage({ type: 'ended', item: first.id });
  expect(items()[0].id).toBe(second.id);
});

it('drops an item that fails ahead of its turn, and names its line', async () => {
  const { run, items, logged } = await start('a.mpg', 'b.mp4', 'c.mp3', 'stop');
  run.fromStage({ type: 'failed', item: items()[1].id, reason: 'no' });
  expect(items().map(({ kind }) => kind)).toEqual(['video', 'audio']);
  expect(logged).toMatchObject([{ type: 'problem', code: 'play-failed', line: 2 }]);
});

it('gives each item the settings of its own line', async () => {
  const lines = ['a.mpg', 'b.mp4', 'volume 250', 'audiomode 2', 'viewmode 2', 'a.mpg', 'volume 40', 'c.mp3'];
  const { items } = await start(
    ...lines,
    'imagemode 3',
    'd.png',
    'videomode 800x600x75p',
    'DisplayRegistry',
    'stop',
  );
  expect(items()).toMatchObject([
    { viewMode: 0, gain: 1, subtitles: [], canvas: { width: 800 } },
    { viewMode: 1, subtitles: [{ text: 'Hello' }] },
    { viewMode: 2, gain: 0 },
    { gain: 0.4 },
    { imageMode: 3 },
    { lines: ['User', 'ant : 10', 'Whale : 2'] },
  ]);
});

it('tells the stage no file name', async () => {
  const { told } = await start('a.mpg', 'c.mp3', 'd.png');
  expect(JSON.stringify(told)).not.toMatch(/\.(mpg|mp3|png)/);
});

it('puts the lights out when it is stopped', async () => {
  const { run, lights } = await start('lighton 18', 'd.png');
  run.stop();
  expect(lights).toEqual([[1], []]);
});

it('starts a scheduled file late, when it is back', async () => {
  const files = {
    'autoschedule.txt': ['*/*/*-*-00:00', 'a.png', '*/*/*-*-10:00', 'b.png'],
    'a.png': STILL,
    'b.png': BROKEN,
  };
  const at = new Date(2031, 0, 1, 9, 59, 56).getTime();
  const { wait, items, fileOf } = await startCard(files, { at, filesMayChange: true });
  const playingAfter = async (ms) => (
    await wait(ms),
    await new Promise(setImmediate),
    await wait(0),
    fileOf(items()[0])
  );
  expect(await playingAfter(8000)).toBe('a.png');
  files['b.png'] = STILL;
  expect(await playingAfter(2500)).toBe('b.png');
});

it.each([
  [
    'with the picture that follows it, however slow that is to look up',
    'v.PlayFile("b.mpg")',
    ['blank', 'plan'],
  ],
  ['as soon as the script waits, if none follows', '', ['blank']],
])("tells the stage of a script's StopClear %s", async (_, next, expected) => {
  const script = [
    'v = CreateObject("roVideoPlayer") : v.PlayFile("a.mpg") : sleep(100)',
    'v.StopClear() : print "cleared"',
    next,
    'sleep(5000)',
  ];
  const story = [];
  const { wait } = await startCard(
    { 'autorun.brs': script, 'a.mpg': video(9), 'b.mpg': video(9) },
    {
      preloads: false,
      log: ({ type }) => type === 'play' && (story.length = 0),
      tellStage: ({ type, items }) => (type === 'blank' || items?.length) && story.push(type),
    },
  );
  story.length = 0;
  await wait(200);
  expect(story).toEqual(expected);
});

it('says so on the screen if a table has no picture because its first file is missing', async () => {
  const files = {
    'autoplay.csv': ['EVENTS,,button:0', 'STATE,gone.mpg,a.png', 'STATE,a.png'],
    'a.png': STILL,
  };
  const { wait, last } = await startCard(files);
  await wait(3000);
  expect(last('notice').notice.lines[0]).toContain('autoplay.csv, cell B2');
});
