import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { clip, text, tone } from '../../../e2e/rig/media.js';
import { cableFor, eventually, realDevices } from '../devices/testing/bench';
import { play } from '../testing/real-player';
import { scratch } from '../testing/scratch';
import { SHELL_COMMANDS } from './commands';
import { SerialConsole } from './serial-console';
import { INTERRUPT } from './shell';

const COUNTING = { 'autoplay.csv': text('EVENTS,,button:0', 'STATE,a.png,:counter(N)') };

/** `type` gives what came of a line, and then the prompt. */
async function atShell(...card) {
  const running = await play(...card);
  const shown = [];
  const console = running.shell.connect({
    say: (lines) => shown.push(...lines),
    prompt: (prompt) => shown.push(prompt.trim()),
  });
  async function type(line) {
    shown.length = 0;
    console.enter(line);
    await console.drained();
    return [...shown];
  }
  const isCardRunning = () => {
    const before = running.registry.read('User', 'N');
    running.devices.control.press(0);
    return running.registry.read('User', 'N') !== before;
  };
  return {
    ...running,
    shown,
    console,
    type,
    answer: async (line) => (await type(line)).slice(0, -1).join('\n'),
    isCardRunning,
  };
}

describe('the shell', () => {
  it('greets, helps, and explains a command that lacks something', async () => {
    const { shown, answer, isCardRunning } = await atShell(COUNTING);
    expect(shown).toEqual([expect.stringMatching(/^Vitrine \d/), 'Vitrine>']);
    for (const name of 'dir videoplay audioplay imageplay script readperf exit reboot version uptime cd delete registry videomode viewmode volume stop date bootlogo bootscript update'.split(
      ' ',
    ))
      expect(await answer('HELP')).toMatch(new RegExp(`^${name}\\b`, 'm'));
    for (const line of [
      'videoplay',
      'viewmode 9',
      'registry write a b',
      'date tomorrow',
      'date 2031/02/30 10:00',
      'image a.png 7',
    ])
      expect(await answer(line), line).toMatch(new RegExp(`^\\S*${line.split(' ')[0]}.*\n {4}`));
    expect(await answer('dirr')).toBe('error: there is no command "dirr". Did you mean "dir"?');
    expect([await answer('uptime'), await answer('exit'), await answer('update update.rok')].join()).toMatch(
      /^Up for 0 days.*no system shell.*cannot be updated/,
    );
    expect(isCardRunning()).toBe(true);
  });

  it('is described in the manual, command by command', () => {
    const manual = readFileSync(new URL('../../../docs/shell.md', import.meta.url), 'utf8').replaceAll(
      '\\|',
      '|',
    );
    expect(SHELL_COMMANDS.filter(({ usage }) => !manual.includes(`\`${usage}\``))).toEqual([]);
  });

  it('lists, measures and deletes on the card, and nowhere else', async () => {
    const { answer, card } = await atShell({ ...COUNTING, 'Sub Folder/two words.txt': text('12345') });
    expect(await answer('dir sd:/')).toMatch(
      /^ +\d+ {2}a.png\n +\d+ {2}autoplay.csv\n +<folder> {2}Sub Folder$/,
    );
    expect([await answer('cd "sub folder"'), await answer('dir')]).toEqual([
      'CF:/Sub Folder',
      '           6  two words.txt',
    ]);
    expect(await answer('readperf TWO WORDS.TXT')).toMatch(/^6 bytes in [\d.]+ seconds: [\d.]+ Mbit\/s$/);
    for (const line of [
      'cd ../..',
      'dir /..',
      'dir /etc',
      'readperf /etc/passwd',
      'delete ../../x',
      'script ../../x.brs',
      'dir; id',
      '$(id)',
      'sh',
    ])
      expect(await answer(line), line).toMatch(/^error: /);
    expect(await answer('delete two words.txt')).toBe('Deleted Sub Folder/two words.txt.');
    expect(readdirSync(join(card, 'Sub Folder'))).toEqual([]);
  });

  it('reads and changes the registry', async () => {
    const { answer, registry } = await atShell(COUNTING);
    await answer('registry write "My Section" key two words');
    expect([await answer('Registry READ "my section" KEY'), registry.toJSON()]).toEqual([
      'two words',
      { 'My Section': { key: 'two words' } },
    ]);
    await answer('registry delete "my section" key');
    expect(await answer('registry read "my section" key')).toMatch(/^error: the registry has no key/);
  });

  it("stops the card's program for a file that plays, until a reboot", async () => {
    const media = {
      'v.mp4': clip(1, { size: '320x180', rate: 5, frames: 10 }),
      's.wav': tone('wav', 800, 1),
    };
    const { answer, isCardRunning, logged } = await atShell({ ...COUNTING, ...media });
    expect([await answer('videoplay v.mp3'), await answer('videoplay a.png')].join()).toMatch(
      /Did you mean "v.mp4".*is a picture, not a video/,
    );
    expect(isCardRunning()).toBe(true);
    for (const line of ['volume 50', 'videoplay V.MP4', 'audioplay s.wav', 'imageplay a.png 2 10 10'])
      await answer(line);
    expect([logged.flatMap(({ type, file }) => (type === 'play' ? file : [])), isCardRunning()]).toEqual([
      ['v.mp4', 's.wav', 'a.png'],
      false,
    ]);
    await answer('reboot');
    await eventually(() => expect(isCardRunning()).toBe(true));
    await answer('stop');
    expect(isCardRunning()).toBe(false);
  });

  it("sets the player's own clock, which schedules and scripts follow", async () => {
    const { answer, said, shown } = await atShell({
      'autoschedule.txt': text('2020/1/1-*-00:00', 'old.bsp', '2091/6/1-*-12:00', 'new.bsp'),
      'old.bsp': text('a.png'),
      'new.bsp': text('debug', 'print from the future', 'a.png'),
      'now.brs': text('? CreateObject("roSystemTime").GetLocalDateTime().GetYear()'),
    });
    expect(await answer('date 2091/06/01 12:30')).toMatch(/^2091\/06\/01 12:30:0\d$/);
    await eventually(() =>
      expect(shown).toEqual(expect.arrayContaining(['from the future', 'new.bsp, line 3: a.png'])),
    );
    expect([said(/starts/).length, new Date().getFullYear() < 2091]).toEqual([2, true]);
    await eventually(async () => expect(await answer('script now.brs')).toContain(' 2091'));
    expect(await answer('date clear')).toContain(`${new Date().getFullYear()}/`);
  });
});

describe('scripts', () => {
  it('run from the shell, and open the prompt at an error, which is shown once', async () => {
    const { type, shown } = await atShell({
      ...COUNTING,
      'bad.brs': text('if'),
      't.brs': text('x = 5 : ? "hi" + chr(27)', '? x / 0'),
    });
    expect(await type('script bad.brs')).toEqual([
      expect.stringMatching(/^error: bad.brs, line 1: expected a value/),
      'Vitrine>',
    ]);
    await type('script t.brs');
    await eventually(() => expect(shown.at(-1)).toBe('BrightScript>'));
    expect(shown.filter((line) => line !== 'Vitrine>')).toEqual([
      'hi\ufffd',
      expect.stringMatching(/^error: t.brs, line 2: division/),
      '#0 the top level, at t.brs, line 2',
      '0002:* ? x / 0',
      'BrightScript>',
    ]);
    expect([await type('? x'), await type('exit')]).toEqual([[' 5', 'BrightScript>'], ['Vitrine>']]);
  });

  it('are stopped by Ctrl-C, even in a spin', async () => {
    const { type, console, shown, printed } = await atShell({
      'autorun.bas': text('? "go"', '10 n = n + 1 : goto 10'),
    });
    await eventually(() => expect(printed()).toEqual(['go']));
    expect((await type(INTERRUPT)).at(-1)).toBe('BrightScript>');
    console.enter('? "typed" : while 1 : end while');
    await eventually(() => expect(shown.at(-1)).toBe('typed'));
    console.interrupt();
    await console.drained();
    expect(await type('? n > 0')).toEqual(['-1', 'BrightScript>']);
  });

  it('leave the card playing at a bare prompt, until they need the screen', async () => {
    const { type, shown, isCardRunning } = await atShell(COUNTING);
    await type('script');
    await eventually(() => expect(shown.at(-1)).toBe('BrightScript>'));
    expect([await type('? [1].Count()'), isCardRunning()]).toEqual([[' 1', 'BrightScript>'], true]);
    expect([
      (await type('i = CreateObject("roImagePlayer") : ? i.DisplayFile("a.png")'))[0],
      isCardRunning(),
    ]).toEqual(['true', false]);
  });
});

describe('the boot script and logo', () => {
  it('are checked, stored, used after a reboot, and cleared', async () => {
    const scripts = {
      'b.brs': text('? "booted"'),
      'bad.brs': text('if'),
      'lib.brs': text('Library "b.brs"'),
    };
    const { answer, printed, dataDir, said } = await atShell(scripts);
    expect(
      [
        await answer('bootscript bad.brs'),
        await answer('bootscript lib.brs'),
        await answer('bootlogo b.brs'),
      ].join(),
    ).toMatch(/line 1.*left as.*stand alone.*no picture/s);
    expect(existsSync(join(dataDir, 'boot-v1'))).toBe(false);
    for (const line of ['bootscript b.brs', 'bootlogo a.png', 'reboot']) await answer(line);
    await eventually(() => expect(printed()).toEqual(['booted']));
    for (const line of ['bootscript clear', 'bootlogo CLEAR', 'reboot']) await answer(line);
    await eventually(() => expect(said(/^Playing/).at(-1).text).toMatch(/: folder$/));
    expect(readdirSync(join(dataDir, 'boot-v1'))).toEqual([]);
  });

  it('of version 1 work with no card', async () => {
    const dataDir = scratch();
    cpSync(new URL('../store/fixtures/boot-v1', import.meta.url), join(dataDir, 'boot-v1'), {
      recursive: true,
    });
    const { screen, printed, answer } = await atShell(null, { dataDir });
    const told = [];
    screen.stage.attach({
      send: (message) => told.push(message),
      listen: (receive) => receive({ type: 'ready', codecs: [], hardware: [] }),
    });
    await eventually(() => expect(printed()).toEqual(['bootedrotINT32']));
    expect(told.find(({ type }) => type === 'logo').item.media.size).toEqual({ width: 4, height: 2 });
    expect(await answer('dir')).toBe('error: there is no card. Plug in a stick.');
  });
});

describe('on a serial line', () => {
  async function onSerialLine(files) {
    const cable = await cableFor().plugIn();
    const { devices, problems } = realDevices({ 'shell.port': cable.path, 'serial.port': cable.path });
    const running = await play(files, { devices });
    const serialConsole = new SerialConsole(devices.host, running.shell);
    devices.onSerialUse((taken) => serialConsole.follow(taken));
    onTestFinished(() => serialConsole.close());
    const gives = async (keys, pattern) => {
      cable.received = Buffer.alloc(0);
      await cable.send(keys);
      await eventually(() => expect(cable.received.toString()).toMatch(pattern));
    };
    await eventually(() => expect(cable.received.toString()).toMatch(/^Vitrine \d.*\r\n.*Vitrine> /));
    return { ...running, cable, gives, problems };
  }

  it('edits lines, has a history, and survives noise and the keys that end a terminal', async () => {
    const { gives, registry } = await onSerialLine(COUNTING);
    await gives('registry write s k 1x\x7f3\x1b[D2\r', /Vitrine> /);
    expect(registry.read('s', 'k')).toBe('123');
    await gives('\x1b[A4\r\n', /\r\n.*Vitrine> /s);
    expect(registry.read('s', 'k')).toBe('1234');
    await gives(`\x04\x1a${'x'.repeat(10_000)}\x03`, /\^C/);
    await gives('exit\r', /no system shell/);
  });

  it('gives way to a script that opens the same port, and comes back', async () => {
    const source = [
      'port = CreateObject("roMessagePort") : s = CreateObject("roSerialPort", 0, 9600)',
      's.SetLineEventPort(port) : s.SendLine("mine") : s.SendLine("got " + wait(0, port))',
    ];
    const { gives, problems } = await onSerialLine({ ...COUNTING, 't.brs': text(...source) });
    await gives('script t.brs\r', /mine\r/);
    await gives('version\r', /got version\r.*Vitrine> /s);
    expect(problems()).toEqual([]);
  });
});
