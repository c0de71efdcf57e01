export type Bias = 'pull-up' | 'pull-down' | 'no-pull' | 'as-is';

/** Where one button or light is attached. A setting writes it as `KIND [DEVICE] PIN [OPTION...]`. */
export interface Wire {
  kind: keyof typeof KINDS;
  /** A GPIO chip or a USB id. Empty for the usual chip, any pad or the first relay board. */
  device: string;
  /** A number, a key's name, or a HID report's `byte.bit`. */
  pin: string;
  bias: Bias;
  activeLow: boolean;
  /** A HID report's number, or 0 if the device does not number them. */
  report: number;
  /** Of a HID output report, without its number. */
  length: number;
}

export type Role = 'button' | 'light';

interface Kind {
  roles: Role[];
  pin: RegExp;
  device?: RegExp;
  options?: RegExp;
}

const NUMBER = /^(0|[1-9]\d{0,2})$/;
const FROM_ONE = /^[1-9]\d{0,2}$/;
/** The second of two that are alike is `#2`. */
const USB_ID = /^[\da-f]{4}:[\da-f]{4}(#[2-9])?$/i;

const KINDS = {
  gpio: {
    roles: ['button', 'light'],
    pin: NUMBER,
    device: /^(gpiochip\d+|\/\S+)$/,
    options: /^(active-(low|high)|pull-(up|down)|no-pull|as-is)$/,
  },
  firmata: {
    roles: ['button', 'light'],
    pin: /^([2-9]|[1-9]\d|1[01]\d|12[0-7])$/,
    options: /^(active-(low|high)|pull-up|no-pull)$/,
  },
  hid: {
    roles: ['button', 'light'],
    pin: /^(0|[1-9]\d?)\.[0-7]$/,
    device: USB_ID,
    options: /^(active-(low|high)|(report|length)=(1?\d?\d|2[0-4]\d|25[0-5]))$/,
  },
  pad: { roles: ['button'], pin: FROM_ONE, device: USB_ID },
  relay: { roles: ['light'], pin: /^[1-9]$/, device: USB_ID, options: /^active-(low|high)$/ },
  board: { roles: ['button', 'light'], pin: NUMBER },
  key: { roles: ['button'], pin: /^[a-z]\w*$/i },
} satisfies Record<string, Kind>;

export const USUAL_CHIP = 'gpiochip0';
const DEFAULT_REPORT_BYTES = 8;
const BIASES: Bias[] = ['pull-up', 'pull-down', 'no-pull', 'as-is'];

export const WIRE_HELP: Record<Role, string> = {
  button: 'a wire, such as "gpio 17", "firmata 2", "pad 1", "board 0", "key Space" or "hid 0079:0006 5.4"',
  light: 'a wire, such as "gpio 22", "firmata 13 active-low", "relay 1", "board 0" or "hid 1234:5678 0.3"',
};

/** A button on a pin is taken to join it to ground. */
export function wireOf(role: Role, kind: Wire['kind'], pin: string | number, more?: Partial<Wire>): Wire {
  const isOnPin = role === 'button' && (kind === 'gpio' || kind === 'firmata');
  return {
    kind,
    device: '',
    pin: String(pin),
    bias: isOnPin ? 'pull-up' : 'as-is',
    activeLow: isOnPin && more?.bias !== 'pull-down',
    report: 0,
    length: DEFAULT_REPORT_BYTES,
    ...more,
  };
}

function readOptions(options: string[]): Partial<Wire> {
  const read: Partial<Wire> = {};
  for (const option of options) {
    const [name, value] = option.split('=');
    if (name === 'report' || name === 'length') read[name] = Number(value);
    else if (option.startsWith('active-')) read.activeLow = option === 'active-low';
    else read.bias = BIASES.find((bias) => bias === option);
  }
  return read;
}

export function parseWire(role: Role, text: string): Wire | undefined {
  const [first = '', ...words] = text.trim().split(/\s+/);
  const name = (Object.keys(KINDS) as Wire['kind'][]).find((known) => known === first.toLowerCase());
  if (!name) return undefined;
  const kind: Kind = KINDS[name];
  const device = (kind.device?.test(words[0] ?? '') && words.shift()) || '';
  const [pin = '', ...rest] = words;
  const options = rest.map((option) => option.toLowerCase());
  const isSound = kind.pin.test(pin) && options.every((option) => kind.options?.test(option));
  if (!isSound || !kind.roles.includes(role) || (name === 'hid' && !device)) return undefined;
  return wireOf(role, name, pin, {
    device: name === 'gpio' ? device : device.toLowerCase(),
    ...readOptions(options),
  });
}

/** As a setting writes it, without the options that go without saying. */
export function describeWire(role: Role, wire: Wire): string {
  const { kind, device, pin, bias, activeLow, report, length } = wire;
  const usual = wireOf(role, kind, pin);
  const options = [
    bias !== usual.bias && bias,
    activeLow !== wireOf(role, kind, pin, { bias }).activeLow && `active-${activeLow ? 'low' : 'high'}`,
    report && `report=${report}`,
    length !== usual.length && `length=${length}`,
  ];
  return [kind, device, pin, ...options].filter(Boolean).join(' ');
}

/** Whether `named`, which may leave its device open, is the place that `real` is. */
export function isSamePlace(named: Wire, real: Wire): boolean {
  const chip = (wire: Wire): string => wire.device || USUAL_CHIP;
  const isSameDevice =
    named.kind === 'gpio' ? chip(named) === chip(real) : ['', real.device].includes(named.device);
  const isSamePin = named.pin.toLowerCase() === real.pin.toLowerCase();
  return named.kind === real.kind && isSameDevice && isSamePin && named.report === real.report;
}
