import { fileURLToPath } from 'node:url';
import { poolOf, POOL_SCRIPT } from '../src/core/script/testing/pool-card.js';
import { ALONE, expect, patiently, problemsIn, test } from './fixtures.js';
import { isNear, nameOf } from './rig/colours.js';
import { clip, flat, made, quarters, still, text } from './rig/media.js';
import { set } from './rig/player.js';
import { interruptions, order, showings, shows } from './rig/showings.js';
import { RATE, strength } from './rig/speaker.js';
import { pressButton, stepDone } from './rig/steps.js';

const small = (id, options) => clip(id, { size: '640x360', ...options });
const FONT = fileURLToPath(
  new URL('../node_modules/@fontsource/inter/files/inter-latin-900-normal.woff2', import.meta.url),
);

/** A script that waits for a button after each of its steps. */
const stepwise = (...steps) =>
  text(
    'port = CreateObject("roMessagePort") : g = CreateObject("roGpioControlPort") : g.SetPort(port)',
    'v = CreateObject("roVideoPlayer") : i = CreateObject("roImagePlayer")',
    ...steps.flatMap((step, index) => [step, `print "step ${index} done" : wait(0, port)`]),
    'function area(x, y, w, h) : return CreateObject("roRectangle", x, y, w, h) : end function',
  );

function stepper(player, screen) {
  let steps = 0;
  return async () => {
    if (steps) pressButton(screen);
    await stepDone(player, steps++);
  };
}

test(
  'a script changes pictures with no black between, loops, pauses, seeks, and blanks what it lets go of',
  ALONE,
  async ({ play, screen }) => {
    const sights = await screen.watch();
    const player = play({
      'a.mp4': small(1, { frames: 15 }),
      'long.mp4': small(3, { frames: 150, extra: '-g 60' }),
      'b.png': still(2),
      'autorun.bas': stepwise(
        'v.SetLoopMode(1) : v.PlayFile("a.mp4")',
        'v.StopClear() : i.DisplayFile("b.png")',
        'i = 0 : v = 0 : v = CreateObject("roVideoPlayer") : v.PlayFile("long.mp4") : v.Pause()',
        'v.Seek(3110)',
        'v.SetPort(port) : v.AddEvent(7, 4000) : v.Resume() : print "timecode"; wait(0, port).GetData() : print "event"; wait(0, port)',
        'v = 0',
      ),
    });
    const next = stepper(player, screen);
    const holds = (frame) => patiently.poll(() => sights.at(-1)).toMatchObject({ clip: 3, frame });
    await next();
    await patiently.poll(() => order(sights).length).toBeGreaterThan(2);
    await next();
    await shows(sights, 2);
    await next();
    await holds(0);
    await next();
    await holds(93);
    await next();
    await holds(149);
    expect([
      interruptions(sights),
      showings(sights)
        .at(-1)
        .frames.slice(0, 2)
        .map(({ frame }) => frame),
    ]).toEqual([[], [0, 93]]);
    expect(player.output).toMatch(/timecode 7.*event 8/s);
    await next();
    await patiently.poll(() => sights.at(-1).kind).toBe('black');
    expect(problemsIn(player)).toEqual([]);
  },
);

test('zones, text and rollovers lie where a script puts them, and go with it', async ({ play, screen }) => {
  const player = play({
    'film.mp4': quarters('320x180', { extension: 'mp4', seconds: 2, extra: '-pix_fmt yuv420p' }),
    'half.png': made('png', [
      '-f lavfi -i color=0xffa000:s=100x100,format=rgba,pad=200:100:0:0:black@0 -frames:v 1',
    ]),
    'wide.png': quarters('400x400'),
    'on.png': flat('0xffa000', '40x40'),
    'off.png': flat('0xdcdcdc', '40x40'),
    'black.woff2': FONT,
    'autorun.brs': stepwise(
      `EnableZoneSupport(true) : s = CreateObject("roVideoMode") : s.SetMode("640x360x60p") : s.SetBackgroundColor(&h2828C8)
      v.SetRectangle(area(0, 0, 320, 180)) : v.SetLoopMode(true) : v.PlayFile("film.mp4")
      i.SetRectangle(area(60, 0, 200, 100)) : i.DisplayFile("half.png")
      j = CreateObject("roImagePlayer") : j.SetRectangle(area(400, 0, 100, 100)) : j.DisplayFileEx("wide.png", 0, 400, 0)
      w = CreateObject("roTextWidget", area(0, 260, 300, 100), 1, 2, 0) : w.SetBackgroundColor(&hFFC82828) : w.PushString("<i>HH") : w.Show()
      t = CreateObject("roTouchScreen") : t.AddCircleRegion(500, 250, 20, 1) : t.EnableRollover(1, "on.png", "off.png", true, i)`,
      'w.SetFont("black.woff2") : j.Hide()',
      'w = invalid : i.StopDisplay() : j.Show()',
    ),
  });
  const next = stepper(player, screen);
  const sees = (places) =>
    patiently.poll(() => places.map(([x, y]) => [x, y, nameOf(screen.grab().at(x, y))])).toEqual(places);
  const ink = () => {
    const { at } = screen.grab();
    return Array.from({ length: 600 }, (_, x) => at(x, 620)).filter((seen) => isNear(seen, [255, 255, 255]))
      .length;
  };
  await next();
  await sees([
    [50, 50, 'red'],
    [200, 50, 'amber'],
    [400, 50, 'green'],
    [600, 340, 'white'],
    [700, 340, 'blue'],
    [810, 190, 'green'],
    [590, 710, 'red'],
    [970, 470, 'white'],
  ]);
  await screen.point(1000, 500, () => sees([[970, 470, 'amber']]));
  await patiently.poll(ink).toBeGreaterThan(20);
  const regular = ink();
  await next();
  await sees([[810, 190, 'blue']]);
  await patiently.poll(ink).toBeGreaterThan(1.25 * regular);
  await next();
  await sees([
    [200, 50, 'red'],
    [590, 710, 'blue'],
    [810, 190, 'green'],
  ]);
  expect(problemsIn(player)).toEqual([]);
});

test('a script turns each side up and down while a clip plays', ALONE, async ({ play, screen, speaker }) => {
  const stereo = await speaker.plugIn('stereo');
  const sound = made('wav', ['-f lavfi -i', 'aevalsrc=0.5*sin(2*PI*400*t)|0.5*sin(2*PI*1000*t):s=48000:d=2']);
  const steps = [
    'v.SetLoopMode(true) : v.PlayFile("two.wav")',
    'v.SetVolume(40)',
    'v.SetChannelVolumes(1, 100) : v.SetChannelVolumes(2, 0)',
    'v.SetVolume(100) : v.SetAudioMode(4)',
  ];
  const next = stepper(
    play(
      { 'two.wav': sound, 'autorun.brs': stepwise(...steps) },
      { env: speaker.env, args: set({ 'sound.jack1': 'stereo' }) },
    ),
    screen,
  );
  const levels = () =>
    [0, 1].flatMap((side) =>
      [400, 1000].map((pitch) => Math.round(10 * strength(stereo.samples(side).slice(-RATE / 10), pitch))),
    );
  for (const wanted of [
    [5, 0, 0, 5],
    [2, 0, 0, 2],
    [5, 0, 0, 0],
    [0, 5, 0, 5],
  ]) {
    await next();
    await patiently.poll(levels).toEqual(wanted);
  }
});

test('a card with a pool plays its film and its picture, whose files have no endings', async ({
  play,
  screen,
}) => {
  const sights = await screen.watch();
  const player = play({
    ...poolOf({ 'film.mp4': small(1, { frames: 15 }), 'picture.png': still(2) }),
    'autorun.brs': text(...POOL_SCRIPT),
  });
  await patiently.poll(() => order(sights).slice(0, 4)).toEqual([1, 2, 1, 2]);
  expect([interruptions(sights), problemsIn(player)]).toEqual([[], []]);
});
