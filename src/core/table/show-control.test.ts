import { describe, expect, it } from 'vitest';
import { button, problemsOf, STILL, story, touch, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { cardOf, start } from '../testing/table-card';

describe('at', () => {
  it('fires on every pass, at the start and the end too, and never past the end', async () => {
    const card = cardOf([
      'EVENTS,,at:0,at:0:01.5,at:2,at:1:00:00',
      'STATE,g.mp4,:udpSend(a),:udpSend(b),:udpSend(c),:udpSend(d)',
    ]);
    expect(await story(card, 3.9)).toEqual([
      '0 g.mp4',
      '0 udp:a',
      '1.5 udp:b',
      '2 udp:c',
      '2 udp:a',
      '3.5 udp:b',
    ]);
    expect(await problemsOf(card)).toEqual(['F2 never-fires', 'autoplay.csv needs-device']);
  });

  it('waits while the film is paused, and leads on to a state that the film carries on in', async () => {
    const card = cardOf([
      'EVENTS,,button:0,at:3,at:4',
      'STATE,f.mp4,pause,later',
      'STATE,later,,,a.png',
      'STATE,a.png',
    ]);
    expect(await story(card, 20, [1, 6])).toEqual(['0 f.mp4', '9 a.png']);
  });

  it('follows the stage’s word on where the film is', async () => {
    const run = await startCard(cardOf(['EVENTS,,at:5', 'STATE,f.mp4,:counter(n)']));
    start(run);
    await run.wait(4000);
    run.run.fromStage({ type: 'position', item: run.items()[0].id, ms: 3000 });
    await run.wait(1999);
    expect(run.registry.read('User', 'n')).toBeUndefined();
    await run.wait(1);
    expect(run.registry.read('User', 'n')).toBe('1');
  });
});

describe('cells', () => {
  it('back retraces the way, and does nothing at its start', async () => {
    const card = cardOf([
      'EVENTS,,button:0,button:1',
      'STATE,a.png,b.png,back',
      'STATE,b.png,c.png,Back',
      'STATE,c.png,,back',
    ]);
    const back = (seconds) => [seconds, button(1)];
    expect(await story(card, 9, [1, 2, back(3), back(4), back(5)])).toEqual([
      '0 a.png',
      '1 b.png',
      '2 c.png',
      '3 b.png',
      '4 a.png',
    ]);
  });

  it('a state that has a new word for its name is still that state', async () => {
    const card = cardOf(
      ['EVENTS,,button:0', 'STATE,a.png,back', 'STATE,back:udpSend(x),volume(1).png', 'STATE,volume(1).png'],
      { 'volume(1).png': STILL },
    );
    expect(await story(card, 3, [1, 2])).toEqual(['0 a.png', '1 udp:x', '2 volume(1).png']);
  });

  it('a paused film plays on a minute after the last visitor', async () => {
    const card = cardOf(['EVENTS,,button:0,videoend', 'STATE,f.mp4,pause,a.png', 'STATE,a.png']);
    expect(await story(card, 200, [4, [30, touch(1, 1)]])).toEqual(['0 f.mp4', '96 a.png']);
  });

  it('random plays each once before any again, never twice running, and as the seed says', async () => {
    const cell = 'random(g.mp4;h.mp4;i.mp4)';
    const card = cardOf(['EVENTS,,videoend', ...['g', 'h', 'i'].map((name) => `STATE,${name}.mp4,${cell}`)], {
      'i.mp4': video(2),
    });
    const orderOf = async (seed) =>
      (await story(card, 121, [], { seed }))
        .slice(1)
        .map((line) => line.split(' ')[1][0])
        .join('');
    const order = await orderOf(1);
    expect(order.match(/.../g).map((three) => [...three].sort().join(''))).toEqual(Array(20).fill('ghi'));
    expect(order).not.toMatch(/(.)\1/);
    expect([await orderOf(1), (await orderOf(2)) === order]).toEqual([order, false]);
  });

  it('random is foreseen, so that its clips are joined', async () => {
    const run = await startCard(
      cardOf(['EVENTS,,videoend', ...['g', 'h'].map((name) => `STATE,${name}.mp4,random(g.mp4;h.mp4)`)]),
    );
    const foreseen = run.items().slice(1, 6);
    for (const item of foreseen) {
      run.run.fromStage({ type: 'ended', item: run.items()[0].id });
      await run.wait(0);
      expect(run.items()[0]).toEqual(item);
    }
  });

  it('send OSC, bytes and TCP, and hear OSC by its address or with its values', async () => {
    const card = cardOf([
      'EVENTS,,osc:/go 2,osc:/Go,page:Done',
      'STATE,a.png,:serialSendHex(02 50 03),:oscSend(/cue/1/go 0.5):tcpSend(localhost:23 PLAY 1),b.png',
      'STATE,b.png',
    ]);
    const inputs = ['/go 2', '/go 1', '/gone'].map((text, at) => [at + 1, { type: 'osc', text }]);
    expect(await story(card, 9, [...inputs, [5, { type: 'page', text: 'done' }]])).toEqual([
      ...['0 a.png', '1 serial:02 50 03', '2 udp:/cue/1/go 0.5', '2 tcp:localhost:23 PLAY 1', '5 b.png'],
    ]);
  });

  it.each([
    ['button:0', 'random(b.png;gone.png)', 'C2 missing-state'],
    ['button:0', 'b.png:tcpSend(hello)', 'C2 bad-value'],
    ['button:0', 'b.png:serialSendHex(0G)', 'C2 bad-value'],
    ['button:0', 'b.png:language(de)', 'C2 bad-value'],
    ['at:soon', 'b.png', 'C1 bad-value'],
    ['osc:go', 'b.png', 'C1 bad-value'],
    ['at:5', 'b.png', 'C2 never-fires'],
  ])('tell what is wrong with %s, %s', async (event, cell, problem) => {
    const rows = [`EVENTS,,${event},button:1`, `STATE,a.png,${cell},b.png`, 'STATE,b.png,,a.png'];
    expect(await problemsOf(cardOf(rows))).toEqual([problem]);
  });
});

describe('a state that is', () => {
  const MORE = {
    'pics/1.png': STILL,
    'pics/2.png': STILL,
    'm.pdf': { ...STILL, pages: 2 },
    'l.bsp': ['g.mp4', 'h.mp4'],
  };

  it.each([
    ['a folder', 'pics/', ['0 pics/1.png', '1 pics/2.png', '2 a.png']],
    ['a PDF', 'm.pdf', ['0 m.pdf#1', '1 m.pdf#2', '2 a.png']],
    ['a playlist', 'l.bsp', ['0 g.mp4', '2 h.mp4', '4 a.png']],
    ['a page', 'p.html', ['0 p.html', '1 a.png']],
  ])('%s fires videoend after one pass', async (_, name, expected) => {
    const card = cardOf(
      ['SLIDEINTERVAL,1', 'EVENTS,,videoend,button:0', `STATE,${name},a.png`, `STATE,a.png,,${name}`],
      MORE,
    );
    expect([await problemsOf(card), await story(card, 9)]).toEqual([[], expected]);
  });

  it('a playlist goes round under its row’s events, can be paused, and starts afresh', async () => {
    const card = cardOf(
      ['EVENTS,,button:0,button:1,videoend', 'STATE,pics,a.png,pause,:counter(n)', 'STATE,a.png,pics'],
      MORE,
    );
    expect(await story(card, 19, [[7, button(1)], [12, button(1)], 13, 14])).toEqual([
      ...[
        '0 pics/1.png',
        '3 pics/2.png',
        '6 User.n=1',
        '6 pics/1.png',
        '12 pics/2.png',
        '13 a.png',
        '14 pics/1.png',
        '17 pics/2.png',
      ],
    ]);
  });

  it('a playlist of which nothing plays still ends', async () => {
    const card = cardOf(['EVENTS,,videoend', 'STATE,l.bsp,a.png', 'STATE,a.png'], {
      'l.bsp': 'x.png',
      'x.png': 'broken',
    });
    expect(await story(card, 9)).toEqual(['1 a.png']);
  });

  it('a playlist takes its zones and overlays with it, and the table’s own come back', async () => {
    const zones = ['logo c.png', 'DefineZone Video 0,0,9,9', 'g.mp4', 'DefineZone Clock 9,9,9,9'];
    const run = await startCard(
      cardOf(['LOGO,b.png,top-right', 'EVENTS,,button:0', 'STATE,z.bsp,a.png', 'STATE,a.png,z.bsp'], {
        'z.bsp': zones,
      }),
    );
    const widgets = () =>
      [
        ...new Map(
          run.told.filter(({ type }) => type === 'widget').map(({ id, widget }) => [id, widget]),
        ).values(),
      ].filter(Boolean);
    expect(
      widgets()
        .map(({ kind, corner }) => corner ?? kind)
        .sort(),
    ).toEqual(['clock', 'top-left']);
    run.run.input(button(0));
    await run.wait(0);
    expect([widgets(), run.last('blank').layer]).toMatchObject([[{ corner: 'top-right' }], 6]);
  });

  it('a page is heard only while it is up, counts in the table’s section, and hears once it listens', async () => {
    const run = await startCard(
      cardOf([
        'REGISTRYSECTION,Quiz',
        'EVENTS,,page:next',
        'STATE,p.html,a.png',
        'STATE,a.png,b.png',
        'STATE,b.png',
      ]),
    );
    const page = run.items()[0].id;
    const say = (word) => run.run.input({ type: 'page-word', page, word });
    start(run);
    run.run.input(button(1));
    say({ type: 'listen' });
    run.run.input(button(2));
    for (const text of ['Won', '', 'x'.repeat(101)]) say({ type: 'count', text });
    for (const text of ['next', 'next']) say({ type: 'send', text });
    await run.wait(0);
    expect(run.fileOf(run.items()[0])).toBe('a.png');
    expect(run.registry.toJSON()).toEqual({ Quiz: { Won: '1' } });
    expect(run.told.filter(({ type }) => type === 'to-page')).toEqual([
      { type: 'to-page', word: { type: 'input', input: button(2) } },
    ]);
    expect(run.ports.at(-1).udp.receiverPort).toBe(21_075);
  });
});
