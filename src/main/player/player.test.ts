import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { text } from '../../../e2e/rig/media.js';
import { eventually } from '../devices/testing/bench';
import { link } from '../testing/needs';
import { play } from '../testing/real-player';
import { scratch } from '../testing/scratch';

it('opens the ports that a table uses, hears every device, answers, and closes them after', async () => {
  const { screen, close, devices, registry } = await play({
    'autoplay.csv': text(
      'SERIALPORTSPEED,9600',
      'EVENTS,,serial:go,udp:go,remote:sel,button:3',
      'STATE,a.png,Execute UDPSend(from serial),Execute SerialSend(from udp),:counter(Remote),a.png:gpios(2)',
    ),
  });
  const { serial, udp, control } = devices;
  let fromStage;
  screen.stage.attach({ send() {}, listen: (receive) => (fromStage = receive) });
  fromStage({ type: 'ready', codecs: [], hardware: [] });
  expect(control.inUse).toEqual({ buttons: true, lights: true });
  expect([serial.setup.speed, udp.setup.receiverPort]).toEqual([9600, 21075]);
  serial.receive('GO');
  udp.receive('go\n');
  fromStage({ type: 'key', key: 'Enter', code: 'Enter', control: false });
  control.press(3);
  expect([udp.lastSent, serial.lastSent, registry.toJSON(), control.lights]).toEqual([
    'from serial',
    'from udp',
    { User: { Remote: '1' } },
    [2],
  ]);
  await close();
  expect([serial.setup, udp.setup, control.lights]).toEqual([null, null, []]);
});

const exporting = (...names) =>
  text(
    'EVENTS,,button:0,button:1',
    `STATE,a.png,${names.map((name) => `Execute CopyRegistry(${name}):counter(K)`)}`,
  );

it('writes the registry onto the card, and starts again when the table is saved', async () => {
  const { card, devices, said } = await play({ 'autoplay.csv': exporting('counts.csv', 'new/more.txt') });
  devices.control.press(0);
  devices.control.press(1);
  await eventually(() => expect(said(/registry was written/)).toHaveLength(2));
  expect(['counts.csv', 'new/more.txt'].map((name) => readFileSync(join(card, name), 'utf8'))).toEqual([
    'User\r\nK,1\r\n',
    'User\r\nK,2\r\n',
  ]);
  writeFileSync(join(card, 'autoplay.csv'), text('EVENTS', 'STATE,a.png:udpSend(saved)'));
  await eventually(() => expect(said(/^saved$/)).toHaveLength(1));
  expect(said(/^Playing/)).toHaveLength(2);
});

it('writes it into the data folder if the card will not take it, and never through a link', async () => {
  const { card, dataDir, devices, said } = await play({
    'autoplay.csv': exporting('sub/counts.txt', 'out/leak.txt'),
  });
  const outside = scratch();
  mkdirSync(join(card, 'sub/counts.txt/in the way'), { recursive: true });
  link(outside, join(card, 'out'), 'junction');
  devices.control.press(0);
  devices.control.press(1);
  await eventually(() => expect(said(/since the card cannot be written/)).toHaveLength(2));
  expect([
    readdirSync(join(dataDir, 'exports')),
    readdirSync(outside),
    readdirSync(join(card, 'sub')),
  ]).toEqual([['counts.txt', 'leak.txt'], [], ['counts.txt']]);
});

it('restarts for a setting only what that setting names', async () => {
  const [sticks, others] = [
    scratch({ 'A/autoplay.bsp': text('print a') }),
    scratch({ 'B/autoplay.bsp': text('print b') }),
  ];
  const { settings, said, keeper } = await play(null, {
    settings: { 'drives.watch': sticks, 'drives.keep': true },
  });
  const starts = (...names) =>
    eventually(() => expect(said(/^Playing/).map(({ text }) => text.split('"')[1])).toEqual(names));
  await starts('the copy of A');
  await settings.change('sound.volume', 50);
  await settings.change('network.lan', true);
  await starts('the copy of A', 'the copy of A');
  await settings.change('drives.keep', false);
  await starts('the copy of A', 'the copy of A', 'A');
  await settings.change('drives.watch', others);
  await starts('the copy of A', 'the copy of A', 'A', 'B');
  expect([said(/^Copying/).length, keeper.offers.isInUse]).toEqual([1, false]);
});

it('gives a new stage all that holds, and keeps keys from the card under the operator screen', async () => {
  const { screen, banners, registry } = await play({
    'autoplay.csv': text('EVENTS,,keyboard:x', 'STATE,a.png,:counter(X)'),
  });
  banners.announce('Copied');
  screen.showOperator({ access: 'open' });
  const told = [];
  let fromStage;
  screen.stage.attach({ send: ({ type }) => told.push(type), listen: (receive) => (fromStage = receive) });
  fromStage({ type: 'ready', codecs: [], hardware: [] });
  await eventually(() =>
    expect(told).toEqual(expect.arrayContaining(['setup', 'routing', 'banner', 'operator', 'plan'])),
  );
  expect(told.indexOf('routing')).toBeLessThan(told.indexOf('plan'));
  const press = () => fromStage({ type: 'key', key: 'x', code: 'KeyX', control: false });
  press();
  screen.showOperator(null);
  press();
  expect(registry.toJSON()).toEqual({ User: { X: '1' } });
});

it("holds a card's media open for as long as it plays", async () => {
  const { screen, playback } = await play({});
  const { closed } = screen.playing.library;
  expect(closed.aborted).toBe(false);
  playback.stop();
  await eventually(() => expect(closed.aborted).toBe(true));
});
