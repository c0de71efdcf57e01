import { describe, expect, it } from 'vitest';
import { button, check, problemsOf, sound, STILL, story, touch, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { cardOf, MEDIA, start } from '../testing/table-card';

describe('idle', () => {
  const card = cardOf([
    'EVENTS,,idle:5,elo:0:0:9:9,udp:x',
    'STATE,a.png,b.png,:counter(n),:counter(m)',
    'STATE,b.png',
  ]);

  it('counts from the last input of a visitor, wherever that was', async () => {
    expect(await story(card, 20)).toEqual(['0 a.png', '5 b.png']);
    const inputs = [
      [4, touch(500, 500)],
      [8, button(7)],
      [12, { type: 'activity' }],
    ];
    expect(await story(card, 20, inputs)).toEqual(['0 a.png', '17 b.png']);
  });

  it('is not put off by a machine', async () => {
    expect(await story(card, 20, [[4, { type: 'udp', text: 'x' }]])).toEqual([
      '0 a.png',
      '4 User.m=1',
      '5 b.png',
    ]);
  });
});

describe('languages', () => {
  const srt = (text) => ['1', '00:00:00,000 --> 00:00:09,000', text];
  const MORE = {
    'a.de.png': STILL,
    'f.en.srt': srt('Hello'),
    'f.de.srt': srt('Hallo'),
    'g.de.mp4': video(2),
  };
  const rows = [
    'LANGUAGES,English,de',
    'EVENTS,,button:0,button:1,videoend,idle:30',
    'STATE,a.png,:language(next),g.mp4,,a.png',
  ];
  const card = cardOf([...rows, 'STATE,g.mp4,:language(),,a.png'], MORE);

  it('swap what is showing, and the first returns when a timer leads to the first state', async () => {
    expect(await story(card, 50, [1, [2, button(1)]])).toEqual([
      '0 a.png',
      '1 a.de.png',
      '2 g.de.mp4',
      '4 a.de.png',
      '34 a.png',
    ]);
  });

  it('let a film go on from where it is', async () => {
    expect(await story(card, 9, [[1, button(1)], 2.5])).toEqual([
      '0 a.png',
      '1 g.mp4',
      '2.5 g.de.mp4',
      '3 a.de.png',
    ]);
  });

  it('choose the subtitles, and leave no stand-in unused', async () => {
    const files = { 'f.mp4': MEDIA['f.mp4'], 'f.en.srt': MORE['f.en.srt'], 'f.de.srt': MORE['f.de.srt'] };
    const own = {
      ...files,
      'autoplay.csv': ['LANGUAGES,en,de,fr', 'EVENTS,,button:0', 'STATE,f.mp4,:language(next)'],
    };
    const [run, seen] = [await startCard(own), []];
    for (let presses = 0; presses < 3; presses++) {
      start(run);
      seen.push([run.items()[0].subtitles[0]?.text, run.items()[0].fromMs]);
      await run.wait(1000);
      run.run.input(button(0));
      await run.wait(0);
    }
    expect(seen).toEqual([
      ['Hello', undefined],
      ['Hallo', 1000],
      [undefined, 2000],
    ]);
    expect((await check(own)).problems).toEqual([]);
  });

  it('need no plain file where each has its own', async () => {
    const own = {
      'm.en.png': STILL,
      'm.de.png': STILL,
      'autoplay.csv': ['LANGUAGES,en,de', 'EVENTS,,button:0', 'STATE,m.png,:language(de)'],
    };
    expect([await problemsOf(own), await story(own, 2, [1])]).toEqual([[], ['0 m.en.png', '1 m.de.png']]);
  });
});

describe('controls', () => {
  async function overFilm(controls = 'pause,back,progress,language,subtitles,volume') {
    const rows = [
      'LANGUAGES,en,de',
      `CONTROLS,${controls}`,
      'MUSIC,m.mp3',
      'EVENTS,,elo:0:0:9:9,timeout:8',
      'STATE,g.mp4,f.mp4',
      'STATE,f.mp4,,g.mp4',
    ];
    const run = await startCard(
      cardOf(rows, { 'm.mp3': sound(60), 'f.srt': ['1', '00:00:00,000 --> 00:00:09,000', 'Hello'] }),
    );
    const items = () => run.plans().findLast(({ layer }) => !layer).items;
    const begin = async () => (
      await run.wait(0),
      run.run.fromStage({ type: 'started', item: items()[0].id })
    );
    await begin();
    expect(run.last('visitor-controls')).toBeUndefined();
    run.run.input(touch(1, 1));
    await begin();
    return {
      ...{ ...run, items, begin },
      press: (control, ms) => run.run.input({ type: 'control', control, ms }),
      view: () => run.last('visitor-controls').view,
      layer: () => run.told.findLast(({ type, layer }) => type === 'controls' && !layer),
    };
  }

  it('lie over a film but not over the attract loop, and do only what is on them', async () => {
    const { view, press, layer } = await overFilm('Pause,Subtitle');
    expect(view()).toMatchObject({
      durationMs: null,
      buttons: ['pause', 'subtitles', 'subtitle-size'].map((control) => ({ control })),
    });
    for (const control of ['quieter', 'back', 'pause', 'subtitle-size']) press(control);
    expect(layer()).toMatchObject({ isPaused: true, gain: 1, subtitleScale: 1.4 });
    press('subtitles');
    expect(layer().subtitleScale).toBe(0);
  });

  it('seek, and go back', async () => {
    const { press, items, begin, view, fileOf } = await overFilm();
    press('progress', 7000);
    await begin();
    expect(items()[0].fromMs).toBe(7000);
    press('back');
    await begin();
    expect([fileOf(items()[0]), view()]).toEqual(['g.mp4', null]);
  });

  it('work by keys, and are as at first for the next visitor', async () => {
    const { run, view, layer, wait } = await overFilm();
    for (const text of ['SOUTH', 'EAST', 'EAST', 'EAST', 'EAST']) run.input({ type: 'remote', text });
    for (const text of ['\r', ' ']) run.input({ type: 'keyboard', text });
    expect(
      view()
        .buttons.filter(({ isOn }) => isOn)
        .map(({ control, label }) => label ?? control),
    ).toEqual(['pause', 'Deutsch', 'subtitles']);
    expect(layer().gain).toBeCloseTo(0.64);
    await wait(8000);
    expect(layer()).toMatchObject({ isPaused: false, gain: 1 });
  });

  it('keep the table’s music back while a film is heard', async () => {
    const { told } = await overFilm();
    expect(told.findLast(({ type, layer }) => type === 'controls' && layer === 4).isPaused).toBe(true);
  });
});
