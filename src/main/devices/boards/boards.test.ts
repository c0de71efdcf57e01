import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eloPacket } from '../../../../e2e/rig/cable.js';
import { parseSetting } from '../../settings/settings-table';
import { describeWire, parseWire } from '../../settings/wire';
import { scratch } from '../../testing/scratch';
import { DeviceMonitor } from '../device-monitor';
import { loadNatives } from '../drivers/natives';
import { arduino } from '../testing/arduino';
import { cableFor, eventually, realDevices } from '../testing/bench';
import { gpioChip } from '../testing/gpio-chip';
import { findGpiod } from './gpiod';

describe('wires', () => {
  it.each([
    ['button', ' GPIO  17 ', 'gpio 17'],
    ['button', 'gpio gpiochip4 17 Pull-Down', 'gpio gpiochip4 17 pull-down'],
    ['button', 'gpio 17 active-low pull-down', 'gpio 17 pull-down active-low'],
    ['button', 'firmata 2 no-pull active-high', 'firmata 2 no-pull active-high'],
    ['button', 'pad 0079:000A#2 3', 'pad 0079:000a#2 3'],
    ['button', 'key ControlLeft', 'key ControlLeft'],
    ['light', 'gpio 5 active-high', 'gpio 5'],
    [
      'light',
      'hid 1234:5678 0.3 length=64 report=2 active-low',
      'hid 1234:5678 0.3 active-low report=2 length=64',
    ],
  ])('reads the %s %j', (role, typed, written) => {
    expect(describeWire(role, parseWire(role, typed))).toBe(written);
  });

  it.each([
    ['button.0', '17'],
    ['button.0', 'relay 1'],
    ['button.0', 'gpio --help 3'],
    ['button.0', 'firmata 1'],
    ['button.0', 'hid 5.4'],
    ['button.0', 'constructor 1'],
    ['light.0', 'hid 1234:5678 0.8'],
    ['light.0', 'pad 1'],
    ['board.presses', '41, 4'],
    ['board.lamps', 'mask mask'],
    ['touch.rangeX', '4000-96'],
  ])('refuses %s = %j, and says what it takes', (key, value) => {
    expect(() => parseSetting(key, value)).toThrow(new RegExp(`^${key} takes .*such as`));
  });

  it('takes a key that is wired to a button, and leaves the others', () => {
    const { control } = realDevices({ 'button.4': 'key controlleft' }).devices;
    const pressed = [];
    control.onButton((button) => pressed.push(button));
    expect([control.takesKey('KeyA'), control.takesKey('ControlLeft'), pressed]).toEqual([false, true, [4]]);
  });
});

describe.runIf(process.platform === 'linux')("this machine's libgpiod", () => {
  it('accepts our arguments, and fails only at the chip', async () => {
    const [gpiod, chip] = [await findGpiod(), join(scratch({ chip: Buffer.from('') }), 'chip')];
    const complaint = (tool, args) => spawnSync(tool, args, { encoding: 'utf8' }).stderr;
    const atChip =
      /^gpio(mon|set): (error waiting for events|error setting the GPIO line values|cannot find GPIO chip|unable to open chip)/;
    for (const bias of ['pull-up', 'pull-down', 'no-pull', 'as-is'])
      expect(complaint('gpiomon', gpiod.monitor(chip, ['17', '27'], bias))).toMatch(atChip);
    expect(complaint('gpioset', gpiod.hold(chip, '5', true))).toMatch(atChip);
    for (const wrong of ['--bias=sideways', '--no-such-flag'])
      expect(complaint('gpiomon', [wrong, ...gpiod.monitor(chip, ['17'], 'as-is')])).not.toMatch(atChip);

    const { problems } = realDevices({ 'button.0': `gpio ${chip} 17` });
    await eventually(() =>
      expect(problems()).toEqual([
        expect.stringMatching(/^GPIO: GPIO line 17 of .* cannot be used: gpiomon: /),
      ]),
    );
  });
});

describe('an Arduino', () => {
  it('is set up again after its reset button, and a button held at the start is no press', async () => {
    const board = arduino();
    await board.plugIn();
    board.ground(2, true);
    const wires = { 'button.0': 'firmata 2', 'button.1': 'firmata 3', 'light.0': 'firmata 13' };
    const { control } = realDevices({ 'firmata.port': board.path, ...wires }).devices;
    const pressed = [];
    control.onButton((button) => pressed.push(button));
    control.setLights([0]);
    await eventually(() => expect(board.isHigh(13)).toBe(true));
    board.restart();
    await eventually(() => expect(board.isHigh(13)).toBe(true));
    board.ground(3, true);
    await eventually(() => expect(pressed).toEqual([1]));
  });

  it('is told of when it is too old, or has no port', async () => {
    const board = arduino([2, 3]);
    await board.plugIn();
    const { problems, change } = realDevices({ 'button.0': 'firmata 2' });
    change({ 'firmata.port': board.path });
    await eventually(() =>
      expect(problems()).toEqual([
        expect.stringContaining('Set firmata.port'),
        expect.stringContaining('older than 2.4'),
      ]),
    );
  });
});

it('places an Elo touch by range, flip and swap', async () => {
  const cable = await cableFor().plugIn();
  const ranges = { 'touch.rangeX': '100-1100', 'touch.rangeY': '0 2000', 'buttons.debounceMs': 0 };
  const { devices, isWorking, change } = realDevices({ 'touch.port': cable.path, ...ranges });
  await eventually(() => expect(isWorking()).toBe(true));
  let last;
  devices.touch.onPress((at) => (last = at));
  for (const [settings, raw, at] of [
    [{}, [350, 1000], { x: 0.25, y: 0.5 }],
    [{}, [0, 4095], { x: 0, y: 0.9999 }],
    [{ 'touch.flipX': true }, [350, 500], { x: 0.75, y: 0.25 }],
    [{ 'touch.swapAxes': true, 'touch.flipY': true }, [500, 600], { x: 0.5, y: 0.75 }],
  ]) {
    change(settings);
    await cable.send(eloPacket(...raw));
    await eventually(() => expect(last).toEqual(at));
  }
});

it('loses only the serial devices, with one message, when serialport will not load', async () => {
  const chip = gpioChip(2);
  chip.plugIn();
  const broken = loadNatives(() => {
    throw new Error('No native build was found\n  loaded from: somewhere');
  });
  const ports = { 'firmata.port': 'a', 'board.port': 'b', 'touch.port': 'c' };
  const { devices, problems } = realDevices(
    { ...ports, 'light.0': `gpio ${chip.path} 5`, 'light.1': 'relay 1' },
    broken,
  );
  devices.control.setLights([0]);
  await eventually(() => expect(chip.isHigh(5)).toBe(true));
  expect(problems().sort()).toEqual([
    expect.stringMatching(
      /HID devices cannot be used, as the node-hid module did not load \(No native build was found\)/,
    ),
    expect.stringMatching(/serial ports cannot be used, as the serialport module did not load/),
  ]);
});

it('shows a watching operator the pins that are no button yet, and leaves the lights alone', async () => {
  const board = arduino();
  await board.plugIn();
  const { devices } = realDevices({ 'firmata.port': board.path, 'light.0': 'firmata 4' });
  const monitor = new DeviceMonitor(devices);
  const watch = (after) => monitor.watch(['firmata 3', 'firmata 4'], after);
  expect(monitor.switchLight(0, true)).toEqual(['firmata 4']);
  await eventually(async () => {
    await watch();
    expect([board.isListening(3), board.isListening(4), board.isHigh(4)]).toEqual([true, false, true]);
  });
  board.ground(3, true);
  await eventually(async () =>
    expect((await watch(0)).happenings).toEqual([{ type: 'press', wire: 'firmata 3', button: null }]),
  );
  monitor.close();
});
