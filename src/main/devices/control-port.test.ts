import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { FakeControlPort } from './contracts/control-port';
import { arduino } from './testing/arduino';
import { cableFor, eventually, realDevices } from './testing/bench';
import { gpioChip } from './testing/gpio-chip';
import { DCTTECH, OTHER, PAD, UCREATEFUN, usbBus } from './testing/usb';

// The contract. Each rig is unplugged hardware with buttons 0 and 1 and lights 0 to 2, seen from its own side.

const litOf = (isOn) => () => [0, 1, 2].filter(isOn);

function gpio(major) {
  const chip = gpioChip(major);
  const at = (wire) => `gpio ${chip.path} ${wire}`;
  return {
    ...chip,
    settings: {
      'button.0': at('17'),
      'button.1': at('27 pull-down'),
      ...{ 'light.0': at('5'), 'light.1': at('6'), 'light.2': at('13 active-low') },
    },
    isListening: () => chip.users.get('17')?.bias === 'pull-up' && chip.users.get('27')?.bias === 'pull-down',
    hold: (button, isDown) => (button ? chip.drive(27, isDown) : chip.drive(17, !isDown)),
    lit: litOf((light) => (light < 2 ? chip.isHigh(5 + light) : chip.isLow(13))),
  };
}

function firmata(version) {
  const board = arduino(version);
  const lights = { 'light.0': 'firmata 10', 'light.1': 'firmata 11', 'light.2': 'firmata 12' };
  return {
    ...board,
    settings: { 'firmata.port': board.path, 'button.0': 'firmata 7', 'button.1': 'firmata 8', ...lights },
    isListening: () => board.isListening(7) && board.isListening(8),
    hold: (button, isDown) => board.ground(7 + button, isDown),
    lit: litOf((light) => board.isHigh(10 + light)),
  };
}

function serialBoard(settings, pressOf, lightsIn) {
  const cable = cableFor();
  return {
    settings: { 'board.port': cable.path, ...settings },
    plugIn: () => cable.plugIn(),
    unplug: () => cable.unplug().then(() => (cable.received = Buffer.alloc(0))),
    isListening: () => cable.received.length > 0,
    tellsNoRelease: true,
    hold: (button, isDown) => isDown && cable.send(pressOf(button)),
    lit: litOf((light) => lightsIn(cable.received, light)),
  };
}

function usb(settings, [buttonsFacts, reportOf], [lightsFacts, follow]) {
  const bus = usbBus();
  let [held, on] = [[], []];
  const lights = bus.device(lightsFacts, (report, kind) => follow(on, report, kind));
  const buttons = buttonsFacts === lightsFacts ? lights : bus.device(buttonsFacts);
  const both = [...new Set([buttons, lights])];
  return {
    settings,
    natives: bus.natives,
    plugIn: () => both.forEach((device) => device.plugIn()),
    unplug() {
      both.forEach((device) => device.unplug());
      [held, on] = [[], []];
    },
    isListening: () => buttons.isRead(),
    hold(button, isDown) {
      held[button] = isDown;
      buttons.report(...reportOf(held));
    },
    lit: litOf((light) => on[light]),
  };
}

const pad = [PAD, ([first, second]) => [0x7f, 0x7f, 0x0f | (first << 4) | (second << 5), 0]];

const RIGS = {
  'GPIO through libgpiod 1': () => gpio(1),
  'GPIO through libgpiod 2': () => gpio(2),
  'an Arduino with Firmata 2.5': () => firmata([2, 5]),
  'an Arduino with Firmata 2.4': () => firmata([2, 4]),
  'the HMS board': () =>
    serialBoard(
      {},
      (button) => `${button}\r`,
      (bytes, light) => bytes.at(-2) === 170 && bytes.at(-1) & (1 << light),
    ),
  'a board by its own table': () =>
    serialBoard(
      { 'board.presses': '02 50 03, 02 51 03', 'board.lamps': '41/61, 42/62, 43/63' },
      (button) => [2, 0x50 + button, 3],
      (bytes, light) => bytes.lastIndexOf('ABC'[light]) > bytes.lastIndexOf('abc'[light]),
    ),
  'a game pad and a dcttech relay board, with no settings': () =>
    usb({}, pad, [
      DCTTECH,
      (on, [id, command, relay], kind) => (on[relay - 1] = kind === 'feature' && !id && command === 0xff),
    ]),
  'a game pad and a Ucreatefun relay board': () =>
    usb({}, pad, [UCREATEFUN, (on, [, command]) => (on[(command & 0x0f) - 1] = command >> 4 === 0xf)]),
  'a HID device by byte and bit': () =>
    usb(
      {
        'button.0': 'hid 1234:5678 0.3 report=1',
        'button.1': 'hid 1234:5678 1.7 report=1 active-low',
        ...Object.fromEntries(
          [0, 1, 2].map((light) => [`light.${light}`, `hid 1234:5678 2.${light} report=2`]),
        ),
      },
      [OTHER, ([first, second]) => [1, first << 3, !second << 7]],
      [
        OTHER,
        (on, report) =>
          [0, 1, 2].forEach((light) => (on[light] = report[0] === 2 && report[3] & (1 << light))),
      ],
    ),
};

function use(port, rig, more) {
  const pressed = [];
  const held = new Set();
  port.onButton((button, isHeld) => pressed.push(button) && isHeld && held.add(button));
  port.onRelease((button) => held.delete(button));
  port.use({ buttons: true, lights: true });
  return {
    ...rig,
    ...more,
    port,
    pressed,
    held,
    tap: (button) => [true, false].forEach((isDown) => rig.hold(button, isDown)),
  };
}

async function startReal(makeRig, { isThere = true, settings } = {}) {
  const rig = makeRig();
  if (isThere) await rig.plugIn();
  const bench = realDevices({ ...rig.settings, ...settings }, rig.natives);
  const started = use(bench.devices.control, rig, bench);
  if (isThere) await eventually(() => expect(rig.isListening()).toBe(true));
  return started;
}

it.each(Object.entries(RIGS).slice(0, 3))(
  'finds a button that is down at the start, on %s',
  async (_, makeRig) => {
    const rig = makeRig();
    await rig.plugIn();
    rig.hold(1, true);
    const { control } = realDevices(rig.settings).devices;
    const [{ pressed, held }, found] = [use(control, rig), []];
    control.watchHeld((button) => found.push(button) && held.add(button));
    await eventually(() => expect([found, rig.isListening()]).toEqual([[1], true]));
    rig.hold(1, false);
    await eventually(() => expect([...held, ...pressed]).toEqual([]));
  },
);

function startFake() {
  const port = new FakeControlPort();
  return use(port, {
    hold: (button, isDown) => port[isDown ? 'press' : 'release'](button),
    lit: () => port.lights,
  });
}

describe.each([
  ['the fake', startFake],
  ...Object.entries(RIGS).map(([name, rig]) => [name, (options) => startReal(rig, options)]),
])('%s', (_, start) => {
  it('tells of each press once, and of which buttons are still held', async () => {
    const { tap, hold, pressed, held, tellsNoRelease } = await start({
      settings: { 'buttons.debounceMs': 0 },
    });
    for (const [index, button] of [1, 0, 0].entries()) {
      tap(button);
      await eventually(() => expect(pressed).toHaveLength(index + 1));
    }
    hold(1, true);
    await eventually(() => expect([pressed, [...held]]).toEqual([[1, 0, 0, 1], tellsNoRelease ? [] : [1]]));
  });

  it('lights those listed and no others, and ends on the last of many quick changes', async () => {
    const { port, lit } = await start();
    for (const on of [[0, 2], [1], []]) {
      port.setLights(on);
      await eventually(() => expect(lit()).toEqual(on));
    }
    for (let round = 0; round < 200; round++) port.setLights([round % 3]);
    port.setLights([1, 2]);
    await eventually(() => expect(lit()).toEqual([1, 2]));
    // As when a stick is pulled.
    port.setLights([]);
    port.use({ buttons: false, lights: false });
    await eventually(() => expect(lit()).toEqual([]));
  });
});

describe.each(Object.entries(RIGS))('%s, as hardware', (_, rig) => {
  it('fires once for a line that chatters, and leaves the lights off', async () => {
    const { tap, pressed, port, lit, devices } = await startReal(rig, {
      settings: { 'buttons.debounceMs': 2000 },
    });
    for (let bounce = 0; bounce < 50; bounce++) tap(0);
    await eventually(() => expect(pressed).toEqual([0]));
    tap(1);
    port.setLights([0]);
    await eventually(() => expect([pressed, lit()]).toEqual([[0, 1], [0]]));
    await devices.close();
    await eventually(() => expect(lit()).toEqual([]));
  });

  it('works when it comes late and when it is put back, with its lights, and tells of a loss once', async () => {
    const bench = await startReal(rig, { isThere: false, settings: { 'buttons.debounceMs': 0 } });
    const { port, lit, pressed, problems } = bench;
    port.setLights([0, 2]);
    await sleep(50);
    for (const round of [1, 2]) {
      await bench.plugIn();
      await eventually(() =>
        expect([lit(), bench.isListening(), bench.isWorking()]).toEqual([[0, 2], true, true]),
      );
      // Pulled while held: its next press must still count.
      bench.hold(0, false);
      bench.hold(0, true);
      await eventually(() => expect(pressed).toHaveLength(round));
      if (round === 2) break;
      const told = problems().length;
      await bench.unplug();
      await eventually(() => expect([lit(), bench.isWorking()]).toEqual([[], false]));
      const names = problems()
        .slice(told)
        .map((problem) => /^(.*) cannot be used: /.exec(problem)[1]);
      expect(names).toEqual([...new Set(names)]);
      expect(names).not.toEqual([]);
    }
  });
});
