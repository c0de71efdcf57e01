import { describe, expect, it } from 'vitest';
import { describeProblem } from '../problem';
import { check, memoryCard, problemsOf, STILL, story, video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { DEFAULT_LOADING } from './load';
import { cardWith, made, storyOf } from './testing/run-script';

const files = { 'a.png': STILL };

describe('check', () => {
  it('finds every syntax error, and lets the next rank play', async () => {
    const card = { 'autorun.bas': 'x = (\n? 1\nif then\n', 'autoplay.mpg': video(2) };
    expect(await problemsOf(card)).toEqual(['autorun.bas:1 syntax-error', 'autorun.bas:3 syntax-error']);
    expect((await check(card)).plays).toBe('autoplay.mpg');
  });

  it('finds missing labels, functions, classes and media without running it', async () => {
    const source = [
      'end',
      'goto 100',
      'on 1 gosub nowhere',
      'nothing()',
      made('u', 'roNodeJs'),
      'u.DisplayFile("a.pgn")',
      'u.PlayFile("../b.mp4")',
      'u.PlayFile(name$)',
      'CopyFile("a.png", "made.png") : u.DisplayFile("made.png")',
      made('s', 'roSerialPort', 0, 9600),
    ];
    const { plays, problems } = await check(cardWith(source, { files }));
    expect([plays, ...problems.map(({ line, severity, code }) => `${line} ${severity} ${code}`)]).toEqual([
      'autorun.brs',
      '2 error missing-label',
      '3 error missing-label',
      '4 error no-such-function',
      '5 warning unknown-class',
      '6 error missing-file',
      '7 error missing-file',
      '10 note needs-device',
    ]);
    expect(problems[4].message).toContain('Did you mean "a.png"?');
  });

  it('has nothing to say of a script that only prints', async () =>
    expect(await problemsOf(cardWith('? 1'))).toEqual([]));
});

describe('which script runs', () => {
  const VENDORS = {
    'autorun.bas': '\' AUTOPLAY.CSV or autoplay.bsp\n? "script"',
    'autoplay.bsp': 'a.png',
    ...files,
  };

  it('is the .bas before the .brs, and before any other control file', async () => {
    const card = { 'AUTORUN.BAS': '? "bas"', 'autorun.brs': '? "brs"', 'autoplay.bsp': 'a.png', ...files };
    expect([await story(card, 1), await problemsOf(card)]).toEqual([
      ['0 bas'],
      ['autorun.brs outranked', 'autoplay.bsp outranked'],
    ]);
  });

  it("is not the vendor's, unless that is asked for", async () => {
    expect([await story(VENDORS, 1), await problemsOf(VENDORS)]).toEqual([
      ['0 a.png'],
      ['autorun.bas vendor-script'],
    ]);
    expect((await memoryCard(VENDORS, { ...DEFAULT_LOADING, runsVendors: true })).plays).toBe('autorun.bas');
  });

  it('is the boot script in place of a lone video or a bare folder, but not of a playlist', async () => {
    const loading = { ...DEFAULT_LOADING, bootScript: { file: 'boot-script.bas', text: '? 1' } };
    const cards = [{}, files, { 'autoplay.mpg': video(1) }, { 'autoplay.bsp': 'a.png', ...files }];
    const plays = await Promise.all(cards.map(async (card) => (await memoryCard(card, loading)).plays));
    expect(plays).toEqual([...Array(3).fill('boot-script.bas'), 'autoplay.bsp']);
  });
});

describe('with nobody there', () => {
  it('a script that fails starts again after ten seconds, with its picture kept meanwhile', async () => {
    const source = [made('i', 'roImagePlayer'), 'i.DisplayFile("a.png") : sleep(1000)', 'x = 1 / 0'];
    expect(await storyOf(source, { files, seconds: 25 })).toEqual(['0 a.png', '11 a.png', '22 a.png']);
    const card = await startCard(cardWith(source, { files }));
    await card.wait(10_999);
    expect([card.last('blank'), card.last('reset'), card.items().length]).toEqual([undefined, undefined, 1]);
  });

  it('one that ends stays ended', async () =>
    expect(await storyOf('? 1 : end', { seconds: 100 })).toEqual(['0  1']));

  it.each(['RestartScript', 'RebootSystem'])(
    '%s reads the script again, and does not spin',
    async (restart) => {
      const source = `? "old" : WriteAsciiFile("autorun.brs", "? 2 : ${restart}()") : ${restart}()`;
      expect(await storyOf(source, { seconds: 2.5 })).toEqual(['0 old', '1  2', '2  2']);
    },
  );
});

describe('the prompt', () => {
  const SOURCE = [
    'sub inner(n)',
    'text$ = "hi" : list = [1]',
    'stop',
    '? "after"; n',
    '? n / 0',
    '? "skipped it"',
    'end sub',
    'top = 7',
    'inner(1)',
    'while true : sleep(1000) : top = top + 1 : end while',
  ];

  async function stopped() {
    const said = [];
    const consoles = {
      isAttended: true,
      say: (lines) => said.push(...lines),
      showProblem: (problem) => said.push(describeProblem(problem)),
      scriptChanged() {},
    };
    const card = await startCard(cardWith(SOURCE), {
      scripts: { consoles },
      log: ({ type, text }) => type === 'print' && said.push(text),
    });
    const after = async (act, ms = 0) => {
      said.length = 0;
      act();
      await card.wait(ms);
      return [...said];
    };
    const type = (line) => after(() => card.run.script.command(line));
    return { ...card, said, consoles, type, interrupt: () => after(() => card.run.script.interrupt()) };
  }

  it('opens at STOP, and shows where it is', async () => {
    const { said, type } = await stopped();
    expect(said).toEqual([
      'error: autorun.brs, line 3: the script reached STOP. (error 247)',
      '#1 inner, at autorun.brs, line 3',
      '0003:* stop',
    ]);
    expect(await type('BT')).toEqual([
      '#1 inner, at autorun.brs, line 3',
      '#0 the top level, at autorun.brs, line 9',
    ]);
    expect(await type('var')).toEqual([
      'm               roAssociativeArray of 0',
      'n               Integer 1',
      'text$           String "hi"',
      'list            roArray of 1',
    ]);
    expect([await type('last'), await type('next')]).toEqual([['0003:* stop'], ['0004:* ? "after"; n']]);
    expect(await type('list')).toEqual(
      SOURCE.slice(0, 8).map((line, at) => `000${at + 1}:${at === 2 ? '*' : ' '} ${line}`),
    );
    expect(await type('classes')).toContain('roVideoPlayer');
    expect((await type('help')).join()).toMatch(/cont, c.*step, s.*exit/);
  });

  it("runs statements among the function's variables, or its caller's", async () => {
    const { type } = await stopped();
    expect(await type('n = 5 : fresh = n * 2')).toEqual([]);
    expect(await type('for i = 1 to 2 : ? fresh; text$; : next')).toEqual([' 10hi 10hi']);
    expect([await type('? top'), await type('? (')]).toEqual([
      [expect.stringMatching(/^error: "top" has not/)],
      [expect.stringMatching(/^error: expected a value/)],
    ]);
    await type('up');
    expect([await type('? top'), await type('up')]).toEqual([[' 7'], ['There is no call above this one.']]);
    await type('down');
    expect(await type('s')).toEqual(['after 5', '#1 inner, at autorun.brs, line 5', '0005:* ? n / 0']);
    expect(await type('last')).toEqual(['0004:* ? "after"; n']);
  });

  it('goes on past an error, stops at Ctrl-C even in a typed wait, and ends at exit', async () => {
    const { type, interrupt, wait, run } = await stopped();
    expect((await type('c'))[1]).toMatch(/line 5: division by zero/);
    expect(await type('cont')).toEqual(['skipped it']);
    await wait(2500);
    expect((await interrupt())[0]).toBe('#0 the top level, at autorun.brs, line 10');
    await type('sleep(1000000)');
    await interrupt();
    expect(await type('? top')).toEqual([' 9']);
    await type('exit');
    expect(run.script.state).toEqual({ is: 'ended' });
  });

  it('waits while somebody is there, and no longer', async () => {
    const { run, wait, consoles, type, interrupt } = await stopped();
    const first = run.script;
    await wait(60_000);
    expect(run.script).toBe(first);
    consoles.isAttended = false;
    await wait(1000);
    expect(run.script).not.toBe(first);
    await type('c');
    await type('c');
    await interrupt();
    const second = run.script;
    await wait(10_000);
    expect([run.script === second, second.state]).toEqual([true, { is: 'running' }]);
  });
});
