import { join } from 'node:path';
import { expect, patiently, problemsIn, test } from './fixtures.js';
import { eloPacket } from './rig/cable.js';
import { clip, still, text, writeCard } from './rig/media.js';
import { set, startCommand, vitrine } from './rig/player.js';
import { interruptions, order, shows } from './rig/showings.js';
import { freeUdpPort, udpPeer } from './rig/udp.js';
import { until } from './rig/wait.js';

const stills = (...ids) => Object.fromEntries(ids.map((id) => [`${id}.png`, still(id)]));
const lampsOf = (board) => board.received.at(-1);

test('serial, UDP, a button board and an Elo panel drive a table, and survive being pulled', async ({
  play,
  screen,
  cable,
}) => {
  const [projector, board, elo] = [await cable().plugIn(), cable(), await cable().plugIn()];
  const [peer, port] = [await udpPeer(), await freeUdpPort()];
  const table = text(
    ...[`UDPRECEIVERPORT,${port}`, `UDPDESTINATIONPORT,${peer.port}`, 'VIDEOMODE,auto'],
    'EVENTS,,serial:next,udp:next,button:3,elo:512:0:512:384',
    'STATE,1.png:serialSend(PWR ON):gpios(0;2),2.png',
    'STATE,2.png:udpSend(two),,3.png',
    'STATE,3.png:gpios(1),,,4.png',
    'STATE,4.png,,,,5.png',
    'STATE,5.png,1.png',
  );
  const args = set({ 'serial.port': projector.path, 'board.port': board.path, 'touch.port': elo.path });
  const sights = await screen.watch();
  const player = play({ ...stills(1, 2, 3, 4, 5), 'autoplay.csv': table }, { args });
  await shows(sights, 1);
  await patiently.poll(() => projector.lines).toEqual(['PWR ON']);
  await board.plugIn();
  await patiently.poll(() => lampsOf(board)).toBe(0b101);
  for (const piece of ['NE', 'XT\r\n']) await projector.send(piece);
  await shows(sights, 2);
  await patiently.poll(() => peer.heard).toEqual(['two']);
  await peer.send('next\n', port);
  await shows(sights, 3);
  await board.send('3\r');
  await shows(sights, 4);
  await elo.send(eloPacket(3000, 1000));
  await shows(sights, 5);

  await player.says(/Using the button board/);
  await Promise.all([projector.unplug(), board.unplug()]);
  await patiently.poll(() => problemsIn(player)).toHaveLength(3);
  board.received = Buffer.alloc(0);
  await Promise.all([projector.plugIn(), board.plugIn()]);
  await patiently
    .poll(() => [lampsOf(board), player.output.match(/Using the serial port/g).length])
    .toEqual([0b010, 2]);
  await projector.send('next\r');
  await shows(sights, 1);
  expect([order(sights), interruptions(sights)]).toEqual([[1, 2, 3, 4, 5, 1], []]);
  expect(player.output).toMatch(/note: autoplay.csv: .*network.lan/);
  await player.close();
  await patiently.poll(() => lampsOf(board)).toBe(0);
  await peer.close();
});

test('keys, a remote and a bar-code reader that types at 5 ms a key', async ({ play, screen }) => {
  const code = 'Aa-4001100/x';
  const table = text(
    `EVENTS,,usbstring:${code},remote:SEL,remote:EAST,remote:FF,keyboard:z,button:5`,
    'STATE,1.png,2.png,6.png',
    'STATE,2.png,,3.png',
    'STATE,3.png,,6.png,4.png',
    'STATE,4.png,,,,5.png',
    'STATE,5.png,,,,,6.png',
    'STATE,6.png,,,,,,1.png',
  );
  const sights = await screen.watch();
  const player = play(
    { ...stills(1, 2, 3, 4, 5, 6), 'autoplay.csv': table },
    { args: set({ 'button.5': 'key ControlLeft', 'button.6': 'hid ffff:fffe 0.0' }) },
  );
  await shows(sights, 1);
  screen.xdotool('type', '--delay', '5', `unknown\r${code}\r`);
  await shows(sights, 2);
  for (const [key, next] of [
    ['Return', 3],
    ['Right', 4],
    ['XF86AudioNext', 5],
    ['z', 6],
    ['Control_L', 1],
  ]) {
    screen.xdotool('key', key);
    await shows(sights, next);
  }
  expect(order(sights)).toEqual([1, 2, 3, 4, 5, 6, 1]);
  // Only a node-hid that loads in this Electron can say so.
  await player.says(/ffff:fffe cannot be used: it is not plugged in/);
});

test('under a flood of messages and of endless bytes, video moves and other messages are heard', async ({
  play,
  screen,
  cable,
}) => {
  const [line, peer, port] = [await cable().plugIn(), await udpPeer(), await freeUdpPort()];
  const table = text(
    `UDPRECEIVERPORT,${port}`,
    'EVENTS,,udp:again,serial:stop',
    'STATE,a.mp4,a.mp4,2.png',
    'STATE,2.png',
  );
  const files = { 'a.mp4': clip(1, { size: '320x180', frames: 90 }), ...stills(2), 'autoplay.csv': table };
  const sights = await screen.watch();
  const player = play(files, { args: set({ 'serial.port': line.path }) });
  await shows(sights, 1);
  const flood = setInterval(() => {
    for (let message = 0; message < 100; message++) peer.send('again', port);
  }, 10);
  try {
    await line.send(Buffer.alloc(1_000_000, 'x'));
    await player.says(/times a second/);
    const seen = sights.length;
    await until('the picture to move', () => new Set(sights.slice(seen).map(({ frame }) => frame)).size > 10);
    await line.send('\rstop\r');
    await shows(sights, 2);
  } finally {
    clearInterval(flood);
  }
  expect(problemsIn(player).filter((problem) => problem.includes('dropped'))).toHaveLength(2);
  expect(interruptions(sights)).toEqual([]);
  await peer.close();
});

test('vitrine devices learns, watches and lights, by itself and through a running player', async ({
  play,
  screen,
  cable,
  folder,
  speaker,
}) => {
  const board = await cable().plugIn();
  const data = ['--data-dir', join(folder, 'data')];
  const devices = (...args) => startCommand(['devices', ...args, ...data], speaker.env);
  vitrine(['settings', 'set', 'board.port', board.path, ...data]);

  const learn = devices('learn', '0', '1');
  await learn.says(/Using the button board/);
  for (const [button, input] of [
    [0, 6],
    [1, 0],
  ]) {
    await learn.says(new RegExp(`Press button ${button}`));
    await board.send(`${input}\r`);
  }
  expect(await learn.ended).toBe(0);
  const light = devices('light', '18', '--for', '600');
  await patiently.poll(() => lampsOf(board)).toBe(0b10);
  await light.close();
  await patiently.poll(() => lampsOf(board)).toBe(0);

  const sights = await screen.watch();
  const player = play({
    ...stills(1, 2),
    'autoplay.csv': text('EVENTS,,button:0', 'STATE,1.png,2.png', 'STATE,2.png,1.png'),
  });
  await shows(sights, 1);
  await player.says(/Using the button board/);
  const watch = devices('watch');
  await watch.says(/Watching/);
  await board.send('6\r1\r');
  await shows(sights, 2);
  await watch.says(/button 0 \(board 6\)\nboard 1, which is no button yet/);
  screen.xdotool('key', 'F3', 'Left');
  await watch.says(/button 2 \(F3\)\nkey ArrowLeft, which is no button yet\nremote "WEST"/);
  await watch.close();
  expect(await devices('light', '2').ended).toBe(0);
  await patiently.poll(() => lampsOf(board)).toBe(0b100);

  const list = devices('--json');
  expect(await list.ended).toBe(0);
  expect(JSON.parse(list.output)).toMatchObject({
    sound: [{ name: 'speaker', about: 'Null Output, 2 channels, the default' }],
    settings: { 'button.0': 'board 6', 'button.1': 'board 0' },
    states: { [`the button board on ${board.path}`]: 'working' },
    problems: [],
  });
});

test('check names the settings that a card needs, until they are set', ({ folder }) => {
  const table = text(
    'EVENTS,,serial:a,udp:b',
    'STATE,1.png,http://tv.invalid/a.m3u8',
    'STATE,http://tv.invalid/a.m3u8,,1.png',
  );
  const card = writeCard(join(folder, 'card'), { ...stills(1), 'autoplay.csv': table });
  const check = (...more) => vitrine(['check', card, '--data-dir', join(folder, 'data'), ...more]).stdout;
  const named = (output) => output.match(/(?<=settings set )\S+/g).sort();
  expect(named(check())).toEqual(['network.lan', 'network.lan', 'serial.port']);
  expect(named(check('--set', 'serial.port=COM3'))).toEqual(['network.lan', 'network.lan']);
});
