import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { text } from '../../../e2e/rig/media.js';
import { freeUdpPort, udpPeer } from '../../../e2e/rig/udp.js';
import { heard, made, PORT } from '../../core/script/testing/run-script';
import { FakeDevices } from '../devices/contracts/devices';
import { cableFor, eventually, realDevices } from '../devices/testing/bench';
import { link } from '../testing/needs';
import { play } from '../testing/real-player';
import { scratch } from '../testing/scratch';

const script = (...lines) => ({ 'autorun.brs': text(...lines) });

it('spins on a thread of its own, and is ended with its card', async () => {
  const { player, printed } = await play(script('? "spinning"', 'while true : end while'));
  await eventually(() => expect(printed()).toEqual(['spinning']));
  await player.reboot();
  await eventually(() => expect(printed()).toEqual(['spinning', 'spinning']));
});

it('hears a button go down and up, and lights a lamp', async () => {
  const { devices, printed } = await play(
    script(
      PORT,
      heard('c', 'roControlPort', '"BrightSign"'),
      '? "ready"',
      'for each msg in port',
      '? type(msg); c.IsInputActive(4) : c.SetOutputState(19, true)',
      'next',
    ),
  );
  await eventually(() => expect(printed()).toEqual(['ready']));
  devices.control.press(4);
  await eventually(() =>
    expect([printed().at(-1), devices.control.lights]).toEqual(['roControlDowntrue', [2]]),
  );
  devices.control.release(4);
  await eventually(() => expect(printed().at(-1)).toBe('roControlUpfalse'));
  expect(devices.control.inUse.buttons).toBe(true);
});

it('sees a button that was down before it started, and remembers its video mode from an earlier release', async () => {
  const [devices, dataDir] = [new FakeDevices(), scratch()];
  copyFileSync(new URL('../store/fixtures/scripts-v1.json', import.meta.url), join(dataDir, 'scripts.json'));
  devices.control.press(4);
  const source =
    '? CreateObject("roGpioControlPort").GetWholeState(); " "; CreateObject("roVideoMode").GetMode()';
  const { printed } = await play({ 'autorun.brs': Buffer.from(source) }, { devices, dataDir });
  await eventually(() => expect(printed()).toEqual([' 16 1024x768x60p']));
});

it('talks over real serial lines and sockets, stays on this machine, and frees them at its end', async () => {
  const [cable, peer, rival, port] = [
    await cableFor().plugIn(),
    await udpPeer(),
    await udpPeer(),
    await freeUdpPort(),
  ];
  onTestFinished(() => Promise.all([peer.close(), rival.close()]));
  const { devices } = realDevices({ 'serial.port2': cable.path });
  const { printed, said } = await play(
    script(
      `? CreateObject("roSerialPort", 0, 9600); CreateObject("roDatagramReceiver", ${rival.port})`,
      `${PORT} : ${made('s', 'roSerialPort', 1, 9600)} : s.SetMode("8N2") : s.SetLineEventPort(port) : s.SendBlock(chr(0) + chr(255)) : s.SendLine("hello")`,
      `${heard('r', 'roDatagramReceiver', port)} : r = 0 : ${heard('r', 'roDatagramReceiver', port)}`,
      `${made('u', 'roDatagramSender')} : u.SetDestination("255.255.255.255", ${peer.port}) : u.Send("got " + wait(0, port))`,
      'msg = wait(0, port) : ? msg; " "; msg.GetSourceHost(); msg.GetSourcePort(); msg.GetByteArray().Count()',
    ),
    { devices },
  );
  await eventually(() => expect(cable.received).toEqual(Buffer.from('\0\xffhello\r', 'latin1')));
  await cable.send('line\r');
  await eventually(() => expect(peer.heard).toEqual(['got line']));
  await peer.send('é', port);
  await eventually(() => expect(said(/has ended/)).toHaveLength(1));
  expect([printed(), devices.serial2.path]).toEqual([
    ['invalidinvalid', `é 127.0.0.1 ${peer.port} 2`],
    undefined,
  ]);
  await eventually(async () => (await udpPeer(port)).close());
});

it('talks over the fake ports as over real ones', async () => {
  const { devices } = await play(
    script(
      `${PORT} : ${heard('r', 'roDatagramReceiver', 5000)} : ${made('s', 'roSerialPort', 0, 9600)} : s.SetLineEventPort(port)`,
      `${made('u', 'roDatagramSender')} : u.SetDestination("127.0.0.1", 6000) : s.SendLine("ready")`,
      'u.Send(wait(0, port) + wait(0, port))',
    ),
  );
  const { serial, udp } = devices;
  await eventually(() => expect(Buffer.from(serial.sentBytes).toString()).toBe('ready\r'));
  serial.receiveBytes(Buffer.from('a\r'));
  udp.listeners.get(5000)({ bytes: Buffer.from('b'), address: '127.0.0.1', port: 1 });
  await eventually(() =>
    expect([Buffer.from(udp.sentDatagram.bytes).toString(), udp.sentDatagram.port]).toEqual(['ab', 6000]),
  );
});

it('delivers a serial message that is its only deed', async () => {
  const cable = await cableFor().plugIn();
  const { devices } = realDevices({ 'serial.port': cable.path });
  await play(script('CreateObject("roSerialPort", 0, 9600).SendLine("PWR ON")'), { devices });
  await eventually(() => expect(cable.lines).toEqual(['PWR ON']));
});

it('changes its card, which does not start it again', async () => {
  const { card, printed, said } = await play({
    'Old/x.txt': text('x'),
    ...script(
      `${made('f', 'roAppendFile', '"log.csv"')} : f.SendLine("one") : f = 0 : ${made('f', 'roReadWriteFile', '"LOG.csv"')} : f.SendByte(79)`,
      '? CreateDirectory("new"); CopyFile("a.png", "new/b.png"); MoveFile("a.png", "c.png"); DeleteDirectory("old"); WriteAsciiFile("é.txt", "é")',
      'while ReadAsciiFile("new/go") = "" : sleep(10) : end while',
      // Long enough for the card to be looked at twice.
      'sleep(1500) : ? "still here"',
    ),
  });
  await eventually(() => expect(printed()).toEqual(['true'.repeat(5)]));
  writeFileSync(join(card, 'new/go'), 'now');
  await eventually(() => expect(printed().at(-1)).toBe('still here'));
  expect([
    readdirSync(card, { recursive: true }).sort(),
    readFileSync(join(card, 'log.csv'), 'utf8'),
    said(/^Playing/).length,
  ]).toEqual([
    ['autorun.brs', 'c.png', 'log.csv', 'new', join('new', 'b.png'), join('new', 'go'), 'é.txt'],
    'One\r\n',
    1,
  ]);
});

it('reaches nothing outside its card, even through a link', async () => {
  const outside = scratch({ 'secret.txt': text('secret') });
  const paths = [
    'link.txt',
    'folder/secret.txt',
    'folder/new.txt',
    'dangling.txt',
    join(outside, 'secret.txt'),
  ];
  const { card, printed } = await play(
    script(
      'while ListDir("ready").Count() = 0 : sleep(10) : end while',
      `for each p in [${paths.map((path) => `"${path}"`)}]`,
      '? ReadAsciiFile(p); CopyFile(p, "stolen"); WriteAsciiFile(p, "x"); CreateObject("roAppendFile", p); CopyFile("a.png", p); MoveFile("a.png", p); DeleteFile(p)',
      'next',
      'WriteAsciiFile("../escaped.txt", "x")',
      '? ListDir("folder").Count(); DeleteDirectory("folder"); DeleteDirectory("ready")',
    ),
  );
  link(join(outside, 'secret.txt'), join(card, 'link.txt'));
  link(join(outside, 'made.txt'), join(card, 'dangling.txt'));
  link(outside, join(card, 'folder'), 'junction');
  mkdirSync(join(card, 'ready'));
  link(outside, join(card, 'ready/inner'), 'junction');
  writeFileSync(join(card, 'ready/go'), '');
  await eventually(() =>
    expect(printed()).toEqual([...paths.map(() => 'falsefalseinvalidfalsefalsefalse'), ' 0falsetrue']),
  );
  expect([
    readdirSync(outside),
    readFileSync(join(outside, 'secret.txt'), 'utf8'),
    ['../escaped.txt', 'escaped.txt'].map((file) => existsSync(join(card, file))),
  ]).toEqual([['secret.txt'], 'secret\n', [false, true]]);
});
