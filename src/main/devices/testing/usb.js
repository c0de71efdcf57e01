import { EventEmitter } from 'node:events';

const bytes = (hex) => Buffer.from(hex.replace(/\s/g, ''), 'hex');

/** Two axes, a hat, and then twelve buttons from bit 4 of byte 2, as cheap arcade encoders have them. */
export const PAD_DESCRIPTOR = bytes(`05 01 09 04 a1 01  75 08 95 02 09 30 09 31 81 02  75 04 95 01 09 39 81 42
  75 01 95 0c 05 09 19 01 29 0c 81 02  c0`);

export const PAD = {
  vendorId: 0x79,
  productId: 6,
  product: 'Encoder',
  usagePage: 1,
  usage: 4,
  descriptor: PAD_DESCRIPTOR,
};
export const DCTTECH = {
  vendorId: 0x16c0,
  productId: 0x05df,
  product: 'USBRelay4',
  usagePage: 0xff00,
  usage: 1,
};
export const UCREATEFUN = {
  vendorId: 0x0519,
  productId: 0x2018,
  product: 'HIDRelay',
  usagePage: 0xff00,
  usage: 1,
};
export const OTHER = { vendorId: 0x1234, productId: 0x5678, product: 'IO box', usagePage: 0xff00, usage: 1 };

/** Stands in for node-hid, with the calls and events of its `HIDAsync`. */
export function usbBus() {
  const plugged = new Map();
  let paths = 0;

  function open(path) {
    const device = plugged.get(path);
    if (!device) throw new Error(`cannot open device with path ${path}`);
    const write = (kind) => async (report) => {
      if (!plugged.has(path)) throw new Error('Cannot write to hid device');
      device.written.push([kind, ...report]);
      device.heard?.(report, kind);
    };
    const close = async () => (device.handle = undefined);
    return (device.handle = Object.assign(new EventEmitter(), {
      write: write('output'),
      sendFeatureReport: write('feature'),
      close,
    }));
  }

  const hid = {
    devicesAsync: async () => [...plugged].map(([path, { facts }]) => ({ ...facts, path })),
    HIDAsync: { open: async (path) => open(path) },
  };
  return {
    natives: { hid: () => hid, hidDescriptor: async (path) => plugged.get(path)?.facts.descriptor },
    /** It starts unplugged. */
    device(facts, heard) {
      const device = {
        facts,
        heard,
        written: [],
        isRead: () => device.handle?.listenerCount('data') > 0,
        report: (...report) => device.handle.emit('data', Buffer.from(report)),
        plugIn() {
          plugged.set((device.path = `/dev/hidraw${paths++}`), device);
          return device;
        },
        unplug() {
          plugged.delete(device.path);
          if (device.isRead()) device.handle.emit('error', new Error('could not read from HID device'));
        },
      };
      return device;
    },
  };
}
