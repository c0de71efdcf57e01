import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { StageState } from '../core/stage/stage-state';
import { button, PAGE, sound, STILL, video } from '../core/testing/memory-card';
import { startCard } from '../core/testing/running-card';
import { Stage } from './stage';
import { decks } from './testing/fake-page';
import { seenAmong } from './testing/fake-stage';

const fakes = vi.hoisted(() => () => import('./testing/fake-page'));
vi.mock('./clips/deck', fakes);
vi.mock('./pictures/display', fakes);
vi.mock('./pictures/stills', fakes);
vi.mock('./sound/speakers', fakes);
vi.mock('./touch/touch-surface', fakes);
vi.mock('./widgets/widgets', fakes);
vi.mock('./web-pages/web-pages', fakes);
vi.mock('./visitors/control-bar', async () => ({ ControlBar: (await fakes()).Panel }));
vi.mock('./operator/banner-strip', async () => ({ BannerStrip: (await fakes()).Panel }));
vi.mock('./operator/operator-screen', async () => ({ OperatorScreen: (await fakes()).Panel }));
vi.mock('./pictures/plain-pictures', async () => {
  const { fakePicture } = await import('./testing/fake-stage');
  return { plainPicture: () => fakePicture('plain'), noticePicture: ({ title }) => fakePicture(title) };
});

const TICK_MS = 100;
const SETTLE_MS = 4000;

const MEDIA = {
  'a.png': STILL,
  'b.png': STILL,
  'c.mpg': video(1),
  'd.mpg': video(2),
  'e.mpg': video(1, { size: { width: 640, height: 480 } }),
  'f.mp3': sound(1.5),
  'g.html': PAGE,
};
const NAMES = Object.keys(MEDIA);
const file = fc.constantFrom(...NAMES);

const playlist = fc
  .array(
    fc.oneof(
      { arbitrary: file, weight: 2 },
      fc.constantFrom(
        'stop',
        'pause 1',
        'waitbuttonany',
        'transition 3',
        'backgroundscreencolor 9:9:9',
        'gone.png',
        'displayregistry',
        'logo a.png',
        'logo off',
        'DefineZone Video 0,0,99,99',
        'DefineZone Clock 0,99,99,99',
      ),
    ),
    { minLength: 1 },
  )
  .map((lines) => ({ 'autoplay.bsp': ['slideinterval 0.5', ...lines] }));

const table = fc
  .array(fc.constantFrom(...NAMES, 'stop', 'back', 'pause', ':language()', ''), {
    minLength: 21,
    maxLength: 21,
  })
  .map((cells) => ({
    'autoplay.csv': [
      'LANGUAGES,en,de',
      'CONTROLS,pause,language',
      'EVENTS,,button:0,videoend,audioend,elo:0:0:9:9',
      ...NAMES.map((name, row) => `STATE,${name},${cells.slice(3 * row, 3 * row + 3)},a.png`),
    ],
  }));

const script = fc
  .array(
    fc.constantFrom(
      ...[
        'i.DisplayFile("a.png")',
        'j.DisplayFile("b.png")',
        'v.PlayFile("c.mpg")',
        'w.PlayFile("d.mpg")',
        'a.PlayFile("f.mp3")',
      ],
      ...[
        'v.Stop()',
        'v.StopClear()',
        'i.StopDisplay()',
        'v.Hide()',
        'v.Show()',
        'i.Hide()',
        'w.Pause()',
        'w.Resume()',
      ],
      ...[
        'v.SetLoopMode(true)',
        'w.Seek(700)',
        'j.SetRectangle(r)',
        'w.SetRectangle(r)',
        'w = CreateObject("roVideoPlayer")',
      ],
      ...[
        't = CreateObject("roClockWidget", r, CreateObject("roResourceManager", "none"), 1) : t.Show()',
        't = invalid',
      ],
      ...['sleep(300)', 'sleep(1200)', 'wait(0, p)'],
    ),
    { minLength: 4, maxLength: 16, size: 'max' },
  )
  .map((lines) => ({
    'autorun.brs': [
      'i = CreateObject("roImagePlayer") : j = CreateObject("roImagePlayer") : a = CreateObject("roAudioPlayer")',
      'v = CreateObject("roVideoPlayer") : w = CreateObject("roVideoPlayer") : r = CreateObject("roRectangle", 0, 0, 99, 99)',
      'p = CreateObject("roMessagePort") : c = CreateObject("roGpioControlPort") : c.SetPort(p)',
      ...lines,
    ],
  }));

const card = fc.record({
  card: fc.oneof(playlist, table, { arbitrary: script, weight: 2 }),
  keepsPicture: fc.boolean(),
});
const message = fc.constantFrom(
  { type: 'setup', rotation: 90, gain: 0.5, clockOffsetMs: 7 },
  { type: 'banner', banner: { text: 'Copying' } },
  { type: 'operator', view: { access: 'open' } },
);
const ending = fc.constantFrom(
  { notice: { title: 'idle' } },
  { notice: null, keepsPicture: true },
  { notice: null },
  'reboot',
);
const step = fc.oneof(
  card,
  fc.record({ message }),
  fc.record({ ending }),
  { arbitrary: fc.record({ ticks: fc.integer({ min: 1, max: 25 }) }), weight: 5 },
  { arbitrary: fc.constantFrom({ press: true }, { crash: true }), weight: 3 },
);

/** All that a visitor sees, hears or can touch. */
function appearanceOf({ display, widgets, touch, banner, operator, speakers, pool, pages, controlBar }) {
  return {
    pictures: seenAmong(display.held),
    playing: [...decks].map(({ name }) => name).sort(),
    widgets: [...widgets.retired, widgets.live].flatMap((some) => [...some.values()]),
    screen: display.screen,
    setup: [display.rotation, display.black, speakers.gain, widgets.clockOffsetMs],
    touch: [touch.layout, touch.regions],
    panels: [banner.shown, operator.shown, controlBar.shown],
    runningPages: pages.runningAmong(display.held),
    preloaded: pool.wanted,
  };
}

/** The real runs of cards, the real stage, and between them only what `StageConnection` does with the state. */
function sign() {
  const state = new StageState();
  let [stage, playing, items] = [undefined, undefined, 0];
  const send = (told) => {
    const to = stage;
    state.told(told);
    queueMicrotask(() => to === stage && to.receive(structuredClone(told)));
  };
  function newStage() {
    decks.clear();
    const made = new Stage(null, (report) =>
      queueMicrotask(() => {
        if (made !== stage) return;
        state.heard(report);
        playing?.run.fromStage(report);
      }),
    );
    stage = made;
    for (const told of state.restoring) made.receive(structuredClone(told));
  }
  function clear(reset) {
    playing?.run.stop();
    playing = undefined;
    send({ type: 'reset', ...reset });
  }
  newStage();
  return {
    /** Neither the card's time nor its clips move meanwhile. */
    settled: async () => (await vi.advanceTimersByTimeAsync(SETTLE_MS), appearanceOf(stage)),
    async take({ card, keepsPicture, message, ending, ticks = 1, press, crash }) {
      if (card) {
        clear({ notice: null, keepsPicture });
        const host = { tellStage: send, nextItemId: () => ++items };
        playing = await startCard({ ...MEDIA, ...card }, host);
      }
      if (message) send(message);
      if (ending) clear(ending === 'reboot' ? { notice: null } : ending);
      if (ending === 'reboot') send({ type: 'logo', item: { id: 0, kind: 'still', media: { id: 'logo' } } });
      if (press) playing?.run.input(button(0));
      if (crash) newStage();
      for (let tick = 0; tick < ticks; tick++) {
        await playing?.wait(TICK_MS);
        await vi.advanceTimersByTimeAsync(TICK_MS);
        for (const deck of [...decks]) deck.advance(TICK_MS);
      }
    },
    newStage,
  };
}

it('after any run, a new stage ends up the same as the old', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  await fc.assert(
    fc.asyncProperty(card, fc.array(step, { maxLength: 12, size: 'max' }), async (first, steps) => {
      vi.clearAllTimers();
      const { take, settled, newStage } = sign();
      for (const one of [first, ...steps]) await take(one);
      const before = await settled();
      newStage();
      expect(await settled()).toEqual(before);
    }),
    { seed: Number(process.env.SEED ?? 15), numRuns: Number(process.env.RUNS ?? 400) },
  );
});
