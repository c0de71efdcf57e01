import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ENTER } from '../show/program';
import { BROKEN, button, memoryCard, sound, STILL, story, touch, video } from '../testing/memory-card';
import { TableProgram } from './table-program';

const media = {
  'a.png': STILL,
  'b.png': STILL,
  'c.png': STILL,
  'film.mpg': video(5),
  'loop.mpg': video(2),
  'song.mp3': sound(3),
  'hum.mp3': sound(4),
  'bad.mpg': BROKEN,
  'bad.png': BROKEN,
};
const run = (rows, ...rest) => story({ ...media, 'autoplay.csv': rows }, ...rest);
const text = (type, text) => ({ type, text });

it('plays a kiosk with an attract loop, regions, lights and a counter', async () => {
  const rows = [
    'REGISTRYSECTION,Lobby',
    'EVENTS,,elo:0:0:512:768,eloc:768:384:150,button:0,timeout:20,videoend',
    'STATE,loop.mpg:gpios(),a.png,a.png,DisplayRegistry-Lobby',
    'STATE,a.png:gpios(0;1),film.mpg:counter(Whale),song.mp3,,loop.mpg',
    'STATE,film.mpg:gpiosOff(1),,,a.png,,a.png',
    'STATE,song.mp3,,,a.png,a.png',
    'STATE,DisplayRegistry-Lobby,,,loop.mpg,loop.mpg',
  ];
  const inputs = [[7, touch(10, 10)], [8, touch(511, 767)], [14, touch(900, 384)], 60];
  expect(await run(rows, 90, inputs)).toEqual([
    ...['0 loop.mpg', '7 lights[0,1]', '7 a.png'],
    ...['8 Lobby.Whale=1', '8 lights[0]', '8 film.mpg', '13 lights[0,1]', '13 a.png'],
    ...['14 song.mp3', '34 a.png', '54 lights[]', '54 loop.mpg', '80 loop.mpg'],
  ]);
});

describe('touch', () => {
  const hits = async (heading, [x, y], before = [], more = {}) =>
    (
      await run(
        [...before, `EVENTS,,${heading}`, 'STATE,a.png,b.png', 'STATE,b.png'],
        2,
        [[1, touch(x, y)]],
        more,
      )
    ).includes('1 b.png');

  it.each([
    ['elo:100:50:200:100', [100, 50], true],
    ['elo:100:50:200:100', [299.9, 149.9], true],
    ['elo:100:50:200:100', [300, 100], false],
    ['elor:100:50:200:100', [200, 150], false],
    ['ELOR : 100 : 50 : 200 : 100', [200, 100], true],
    ['eloc:500:400:50', [530, 440], true],
    ['eloc:500:400:50', [531, 440], false],
    ['relor:100:50:200:100:1:cf:/b.png:c.png:-1:-1', [150, 60], true],
    ['relor:100:50:200:100:0', [150, 60], true],
    ['reloc:500:400:50:1:b.png:c.png:10:10', [500, 450], true],
  ])('%s at %j: %s', async (heading, point, isHit) => expect(await hits(heading, point)).toBe(isHit));

  it('FLIPELO turns regions through 180 degrees on the grid in use, unless the operator says not to', async () => {
    expect(await hits('elo:100:50:200:100', [724, 618], ['FLIPELO'])).toBe(true);
    expect(await hits('elo:100:50:200:100', [723, 618], ['FLIPELO'])).toBe(false);
    expect(await hits('eloc:100:50:10', [924, 718], ['FLIPELO'])).toBe(true);
    expect(await hits('eloc:100:50:10', [1820, 1030], ['FLIPELO', 'TOUCHGRID,1920x1080'])).toBe(true);
    expect(await hits('elo:100:50:200:100', [100, 50], ['FLIPELO'], { ignoresFlip: true })).toBe(true);
  });

  it('gives one transition for a press in two regions, by the leftmost wired column', async () => {
    const rows = [
      'EVENTS,,elo:0:0:9:9,elo:0:0:99:99,elo:0:0:999:99',
      'STATE,a.png,,b.png,c.png',
      'STATE,b.png,c.png,c.png',
      'STATE,c.png',
    ];
    expect(await run(rows, 9, [[1, touch(5, 5)]])).toEqual(['0 a.png', '1 b.png']);
  });
});

describe('events', () => {
  it.each([
    ['button:12', button(12), button(1)],
    ['keyboard:Q', text('keyboard', 'q'), text('keyboard', 'w')],
    ['keyboard::', text('keyboard', ':'), text('serial', ':')],
    ['keyboard:space', text('keyboard', ' '), text('keyboard', 's')],
    ['usbstring:0042', text('usbstring', '0042'), text('usbstring', '42')],
    ['serial:Go: now', text('serial', 'go: NOW'), text('serial', 'go')],
    ['udp:go', text('udp', 'GO\r\n'), text('serial', 'go')],
    ['remote:volup', text('remote', 'VOLUP'), text('remote', 'VOLDWN')],
  ])('%s answers its own input and no other', async (heading, right, wrong) => {
    const rows = [`EVENTS,,${heading}`, 'STATE,a.png,b.png', 'STATE,b.png'];
    expect(
      await run(rows, 9, [
        [1, wrong],
        [2, right],
      ]),
    ).toEqual(['0 a.png', '2 b.png']);
  });

  it('gathers typing up to Enter, from the moment that the state was entered', async () => {
    const rows = ['EVENTS,,usbstring:ab,button:0', 'STATE,a.png,b.png,a.png', 'STATE,b.png'];
    const type = (at, keys) => [...keys].map((key) => [at, text('keyboard', key)]);
    const inputs = [...type(1, `xab${ENTER}a`), 2, ...type(3, `b${ENTER}`), ...type(4, `AB${ENTER}`)];
    expect(await run(rows, 9, inputs)).toEqual(['0 a.png', '2 a.png', '4 b.png']);
  });

  it("takes Enter for a remote's SEL, unless it ends a code", async () => {
    const rows = ['EVENTS,,remote:SEL', 'STATE,a.png,b.png', 'STATE,b.png'];
    const inputs = [...`x${ENTER}${ENTER}`].map((key, at) => [1 + at, text('keyboard', key)]);
    expect(await run(rows, 9, inputs)).toEqual(['0 a.png', '3 b.png']);
  });

  it('fires the shortest wired timer, the leftmost of equals, and never one of 0', async () => {
    const rows = [
      'EVENTS,,timeout:0,timeout:5000,timeout:2.5,mstimeout:2500,mstimeout:400',
      'STATE,a.png,c.png,c.png,b.png,c.png',
      'STATE,b.png,a.png,c.png',
      'STATE,c.png,,,a.png,,song.mp3',
      'STATE,song.mp3',
    ];
    expect(await run(rows, 6000)).toEqual(['0 a.png', '2.5 b.png', '5002.5 c.png', '5002.9 song.mp3']);
  });

  it("starts a still's timeout after its transition, and an mstimeout on entry", async () => {
    const rows = [
      'TRANSITION,15',
      'EVENTS,,timeout:3,mstimeout:3001',
      'STATE,a.png,b.png',
      'STATE,b.png,,a.png',
    ];
    expect(await run(rows, 8)).toEqual(['0 a.png', '4 b.png', '7.001 a.png']);
  });

  it('plays a clip once if its end is wired, and otherwise loops it with one play line', async () => {
    const rows = [
      'EVENTS,,videoend,audioend,button:0',
      'STATE,film.mpg,song.mp3',
      'STATE,song.mp3,,loop.mpg',
      'STATE,loop.mpg,,,hum.mp3',
      'STATE,hum.mp3',
    ];
    expect(await run(rows, 99, [50])).toEqual(['0 film.mpg', '5 song.mp3', '8 loop.mpg', '50 hum.mp3']);
  });

  it('lets a video carry on through a state that is not media, whose videoend then applies', async () => {
    const rows = [
      'EVENTS,,button:0,videoend',
      'STATE,film.mpg,last round',
      'STATE,last round:gpios(2),,a.png',
      'STATE,a.png',
    ];
    expect(await run(rows, 99, [12])).toEqual(['0 film.mpg', '12 lights[2]', '15 a.png']);
  });
});

describe('commands', () => {
  it('counts, then runs the commands of the cell, then those of the state, each in their fixed order', async () => {
    const rows = [
      'EVENTS,,button:0',
      'STATE,a.png:gpios(17;18),b.png:udpSend(cell):counter(K)',
      'STATE,b.png:serialSend:a: b:udpSend(one, two):gpiosOn(3):gpiosOn(4):gpiosOff(0)',
    ];
    expect(await run(rows, 9, [1])).toEqual([
      ...['0 lights[0,1]', '0 a.png', '1 User.K=1', '1 udp:cell'],
      ...['1 lights[1]', '1 lights[1,3]', '1 udp:one, two', '1 serial:a: b', '1 b.png'],
    ]);
  });

  it('goes through all of it again when a state leads to itself', async () => {
    const rows = [
      'EVENTS,,button:0,timeout:3',
      'STATE,film.mpg:udpSend(x),film.mpg:counter(K),a.png',
      'STATE,a.png',
    ];
    expect(await run(rows, 9, [2])).toEqual([
      '0 udp:x',
      '0 film.mpg',
      '2 User.K=1',
      '2 udp:x',
      '2 film.mpg',
      '5 a.png',
    ]);
  });

  it.each([
    ['Execute UDPSend(go)', ['1 udp:go']],
    ['execute serialsend (go):counter(K)', ['1 User.K=1', '1 serial:go']],
    ['Execute(UDPSend go)', ['1 udp:go']],
    [':counter(K)', ['1 User.K=1']],
  ])('%s stays in the state, and leaves its timeout alone', async (cell, events) => {
    const rows = ['EVENTS,,button:0,timeout:3', `STATE,a.png,${cell},b.png`, 'STATE,b.png'];
    expect(await run(rows, 9, [1])).toEqual(['0 a.png', ...events, '3 b.png']);
  });

  it('holds the picture for good at stop', async () => {
    const rows = [
      'EVENTS,,button:0,timeout:3',
      'STATE,a.png,stop,b.png',
      'STATE,b.png',
      'NEXT',
      'STATE,song.mp3,hum.mp3,hum.mp3',
      'STATE,hum.mp3',
    ];
    expect(await run(rows, 9, [1, 2])).toEqual(['0 a.png', '0 song.mp3']);
  });

  it.each(['restart', 'reboot'])('%s loads the card again, with its deletions', async (word) => {
    const rows = [
      'DELETEREGISTRYKEY,k',
      'EVENTS,,button:0',
      'STATE,a.png,b.png:counter(K):counter(X)',
      `STATE,b.png:gpios(1),${word}:counter(Kept)`,
    ];
    expect(await run(rows, 9, [1, 2, 3, 4])).toEqual([
      ...['0 a.png', '1 User.K=1', '1 lights[1]', '1 b.png', '2 User.Kept=1', '2 lights[]', '2 a.png'],
      ...['3 User.K=1', '3 lights[1]', '3 b.png', '4 User.Kept=2', '4 lights[]', '4 a.png'],
    ]);
  });

  it('begins at the first of two rows with one name, and jumps to the last', async () => {
    const rows = [
      'EVENTS,,button:0',
      'STATE,a.png:gpios(1),A.PNG',
      'STATE,a.png:gpios(2),/a.png',
      'STATE,sd:/a.png',
      'STATE,/a.png:gpios(3)',
    ];
    expect((await run(rows, 9, [1, 2])).filter((line) => /lights/.test(line))).toEqual([
      '0 lights[1]',
      '1 lights[2]',
      '2 lights[3]',
    ]);
  });
});

describe('parallel tables', () => {
  it('each hear every input and videoend, and keep their own timers and audioend', async () => {
    const rows = [
      'EVENTS,,button:0,videoend,audioend,timeout:2,timeout:10',
      'STATE,a.png,film.mpg,,,,b.png',
      'STATE,film.mpg,,a.png',
      'STATE,b.png',
      'NEXT',
      'STATE,quiet,hum.mp3',
      'STATE,hum.mp3,,song.mp3',
      'STATE,song.mp3,,,,quiet:udpSend(done)',
    ];
    expect(await run(rows, 30, [1])).toEqual([
      '0 a.png',
      '1 film.mpg',
      '1 hum.mp3',
      '6 a.png',
      '6 song.mp3',
      '8 udp:done',
      '16 b.png',
    ]);
  });

  it('answer a region only while the first table uses it', async () => {
    const rows = [
      'EVENTS,,elo:0:0:9:9',
      'STATE,a.png,b.png',
      'STATE,b.png',
      'NEXT',
      'STATE,song.mp3,hum.mp3',
      'STATE,hum.mp3,song.mp3',
    ];
    expect(
      await run(rows, 9, [
        [1, touch(1, 1)],
        [2, touch(1, 1)],
      ]),
    ).toEqual(['0 a.png', '0 song.mp3', '1 b.png', '1 hum.mp3']);
  });
});

describe('no card halts the sign', () => {
  it('a target with no row does nothing, so a video that ends there loops', async () => {
    const rows = [
      'EVENTS,,button:0,videoend,timeout:12',
      'STATE,film.mpg,gone.png,gone.png,a.png',
      'STATE,a.png',
    ];
    expect(await run(rows, 20, [1])).toEqual(['0 film.mpg', '12 a.png']);
  });

  it.each(['bad.mpg', 'gone.mpg', 'http://example.invalid/live.m3u8'])(
    '%s ends after 1 s if its end is wired',
    async (name) => {
      const rows = ['EVENTS,,videoend', `STATE,film.mpg,${name}`, `STATE,${name},loop.mpg`, 'STATE,loop.mpg'];
      expect(await run(rows, 20)).toEqual(['0 film.mpg', '6 loop.mpg']);
    },
  );

  it.each(['bad.png', 'gone.png'])(
    '%s keeps its events, and with none returns to the first state',
    async (name) => {
      const rows = (cell) => [
        'EVENTS,,button:0,timeout:5',
        `STATE,a.png,${name}`,
        `STATE,${name},,${cell}`,
        'STATE,b.png',
      ];
      expect(await run(rows('b.png'), 20, [1])).toEqual(['0 a.png', '6 b.png']);
      expect(await run(rows(''), 20, [1])).toEqual(['0 a.png', '2 a.png']);
    },
  );

  it("a picture with a video's name still ends", async () => {
    const files = {
      ...media,
      'odd.mpg': STILL,
      'autoplay.csv': ['EVENTS,,videoend', 'STATE,odd.mpg,a.png', 'STATE,a.png'],
    };
    expect(await story(files, 9)).toEqual(['0 odd.mpg', '1 a.png']);
  });

  it('names that start with "state" or "next" are files, and cells may have spaces around them', async () => {
    const rows = [
      'EVENTS,,timeout:1 ',
      ' STATE , statement.bmp , next.bmp ',
      'STATE,next.bmp,END.bmp',
      'STATE,end.bmp',
      'END',
      'STATE,next.bmp',
    ];
    const files = { 'statement.bmp': STILL, 'next.bmp': STILL, 'end.bmp': STILL, 'autoplay.csv': rows };
    expect(await story(files, 9)).toEqual(['0 statement.bmp', '1 next.bmp', '2 end.bmp']);
  });

  it('neither stray input nor a loop puts a timeout off, and leaving the state cancels it', async () => {
    const rows = [
      'EVENTS,,button:1,timeout:5',
      'STATE,loop.mpg,,a.png',
      'STATE,a.png,b.png,c.png',
      'STATE,b.png',
      'STATE,c.png',
    ];
    expect(await run(rows, 20, [1, [3, touch(1, 1)], 4.9, [6, button(1)]])).toEqual([
      '0 loop.mpg',
      '5 a.png',
      '6 b.png',
    ]);
  });
});

it('stays in a known state, with that state’s regions, whatever comes in', async () => {
  const names = ['a.png', 'b.png', 'film.mpg', 'loop.mpg', 'song.mp3', 'gone.mpg', 'idle', 'DisplayRegistry'];
  const cells = fc.array(fc.constantFrom('', '', 'nowhere', ':counter(K)', ...names), {
    minLength: 6,
    maxLength: 6,
  });
  const step = fc.oneof(
    fc.constantFrom('started', 'shown', 'ended', 'failed', 'timer', 'stale'),
    fc.constantFrom(button(0), touch(5, 5), touch(50, 5)),
  );
  const tables = fc.array(cells, { minLength: names.length, maxLength: names.length });
  const property = fc.asyncProperty(
    tables,
    fc.array(step, { maxLength: 40, size: 'max' }),
    async (grid, steps) => {
      // Each state says its own number on entry, which is how the test knows where the table is.
      const rows = grid.map((cells, row) => `STATE,${names[row]}:udpSend(${row}),${cells}`);
      const heading = 'EVENTS,,elo:0:0:9:9,eloc:50:5:5,button:0,timeout:1,videoend,audioend';
      const { show } = await memoryCard({ ...media, 'autoplay.csv': [heading, ...rows] });
      const program = new TableProgram(show, { ignoresFlip: false, now: () => 0, isLed: () => false });
      const now = { row: -1, cue: 0, timers: new Set(), active: [] };
      const feed = (input) => {
        for (const effect of program.handle(input)) {
          if (effect.type === 'send') now.row = Number(effect.text);
          if (effect.type === 'play') now.cue = effect.cue.id;
          if (effect.type === 'regions') now.active = effect.active;
          if (effect.type === 'timer') now.timers.add(effect.name);
          if (effect.type === 'cancel') now.timers.delete(effect.name);
        }
      };
      feed({ type: 'start' });
      for (const step of steps) {
        const before = now.row;
        const [timer] = now.timers;
        if (step === 'timer') feed({ type: 'timer', name: (now.timers.delete(timer), timer) });
        else if (step === 'stale') expect(program.handle({ type: 'ended', cue: -1 })).toEqual([]);
        else feed(typeof step === 'string' ? { type: step, cue: now.cue } : step);

        const column = step.type === 'button' ? 2 : step.type === 'touch' ? Number(step.x === 50) : undefined;
        if (column === undefined)
          expect([names[before], names[0], ...grid[before].slice(3)]).toContain(names[now.row]);
        else
          expect(now.row).toBe(
            names.includes(grid[before][column]) ? names.indexOf(grid[before][column]) : before,
          );
        expect(now.active).toEqual(
          [0, 1].filter((region) => !['', 'nowhere'].includes(grid[now.row][region])),
        );
      }
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 300 });
});
