import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadNatives } from '../drivers/natives';
import { eventually, realDevices } from '../testing/bench';
import { DCTTECH, OTHER, PAD, PAD_DESCRIPTOR, UCREATEFUN, usbBus } from '../testing/usb';
import { listHid } from './attached';
import { BitFinder } from './bit-finder';
import { parseLayout } from './report-descriptor';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

describe('a report descriptor', () => {
  it('places buttons after axes and a hat', () => {
    const { isNumbered, buttons } = parseLayout(PAD_DESCRIPTOR);
    expect([isNumbered, buttons.length, buttons[0], buttons[11]]).toEqual([
      ...[false, 12],
      { report: 0, bit: 20, button: 1 },
      { report: 0, bit: 31, button: 12 },
    ]);
  });

  it('counts each numbered report apart, and skips padding, outputs and pushed state', () => {
    const first = '85 01 75 01 95 03 81 01  a4 75 08 95 04 91 02 b4  05 09 95 02 09 05 09 02 81 02';
    const second = '85 02 05 01 95 01 0b 07 00 09 00 81 02';
    expect(parseLayout(hex(first + second))).toEqual({
      isNumbered: true,
      buttons: [
        { report: 1, bit: 3, button: 5 },
        { report: 1, bit: 4, button: 2 },
        { report: 2, bit: 0, button: 7 },
      ],
    });
  });

  it('can be any bytes at all', () => {
    const isBounded = (bytes) => parseLayout(Buffer.from(bytes)).buttons.length <= 256 * bytes.length;
    fc.assert(fc.property(fc.uint8Array({ maxLength: 200, size: 'max' }), isBounded), { seed: 4 });
  });
});

describe('a button of unknown place', () => {
  const found = (reports) => {
    const finder = new BitFinder();
    return reports.flatMap(([at, ...bytes]) => finder.push(Uint8Array.from(bytes), at) ?? []);
  };

  it('is found on a device that reports only changes', () => {
    expect(
      found([
        [0, 0, 0x04],
        [200, 0, 0],
        [900, 0x80, 0],
        [1100, 0, 0],
      ]),
    ).toEqual([
      { byte: 1, bit: 2, activeLow: false },
      { byte: 0, bit: 7, activeLow: false },
    ]);
  });

  it('is found among a counter and a trembling axis on one that reports all the time', () => {
    const reports = Array.from({ length: 100 }, (_, n) => [
      n * 8,
      n,
      0x7f + (n % 3 === 1),
      n > 40 && n < 60 ? 0xef : 0xff,
    ]);
    expect(found(reports)).toEqual([{ byte: 2, bit: 4, activeLow: true }]);
  });
});

it('tells twins apart, and a named wire replaces the usual one', async () => {
  const bus = usbBus();
  const pads = [bus.device(PAD).plugIn(), bus.device(PAD).plugIn()];
  const settings = {
    'button.0': 'pad 0079:0006#2 3',
    'button.9': 'hid 0079:0006 0.7',
    'buttons.debounceMs': 0,
  };
  const { control } = realDevices(settings, bus.natives).devices;
  const presses = [];
  control.presses.add(({ wire, button }) => presses.push(`${wire} = ${button}`));
  control.use({ buttons: true, lights: false });
  await eventually(() => expect(pads.map((pad) => pad.isRead())).toEqual([true, true]));
  for (const pad of pads) pad.report(0xff, 0x7f, 0x5f, 0);
  expect(presses).toEqual([
    ...['hid 0079:0006 0.7 = 9', 'pad 0079:0006 1 = null', 'pad 0079:0006 3 = 2'],
    ...['pad 0079:0006#2 1 = null', 'pad 0079:0006#2 3 = 0'],
  ]);
});

it.each([
  [DCTTECH, ['feature', 0, 0xfd, 1, 0, 0, 0, 0, 0, 0], ['feature', 0, 0xff, 2, 0, 0, 0, 0, 0, 0], 4],
  [UCREATEFUN, ['output', 0, 0x01, 0, 0, 0, 0, 0, 0, 0], ['output', 0, 0xf2, 0, 0, 0, 0, 0, 0, 0], 8],
])('writes the reports of $product, and only once a card has lights', async (facts, off, on, relays) => {
  const bus = usbBus();
  const [board, pad] = [bus.device(facts).plugIn(), bus.device(PAD).plugIn()];
  const { control } = realDevices({}, bus.natives).devices;
  control.use({ buttons: true, lights: false });
  await eventually(() => expect(pad.isRead()).toBe(true));
  expect(board.handle).toBeUndefined();
  control.setLights([1]);
  await eventually(() => expect(new Set(board.written.map(String)).size).toBe(relays));
  expect(board.written.slice(0, 2)).toEqual([off, on]);
});

it('opens no keyboard while an operator watches, and says to learn a pad of unknown layout', async () => {
  const bus = usbBus();
  const facts = [
    { ...OTHER, productId: 1, usagePage: 1, usage: 6 },
    OTHER,
    { ...PAD, descriptor: undefined },
  ];
  const attached = facts.map((one) => bus.device(one).plugIn());
  const { devices, problems } = realDevices({}, bus.natives);
  devices.control.watch([]);
  await eventually(() => expect(attached.map((device) => device.isRead())).toEqual([false, true, true]));
  expect(problems()).toEqual([expect.stringContaining('vitrine devices learn')]);
});

it('loads the real node-hid, which has the calls that the stand-in has', async () => {
  const natives = loadNatives();
  expect(await listHid(natives)).toBeInstanceOf(Array);
  await expect(natives.hid().HIDAsync.open('/no/such/hidraw')).rejects.toThrow(/cannot open device/);
});
