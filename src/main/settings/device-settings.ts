import { ALL_LIGHTS, LAST_BUTTON } from '../../core/card/values';
import { HMS, parseLamps, parsePresses } from './board-table';
import { flag, parsed, text, whole, type Setting } from './setting';
import { parseWire, WIRE_HELP, type Role } from './wire';

type Light = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;
type ButtonKey = `button.${Light | 8 | 9 | 10 | 11 | 12}`;
type LightKey = `light.${Light}`;

export const BUTTON_KEYS = Array.from(
  { length: LAST_BUTTON + 1 },
  (_, button) => `button.${button}` as ButtonKey,
);
export const LIGHT_KEYS = ALL_LIGHTS.map((light) => `light.${light}` as LightKey);

function wires<Key extends string>(role: Role, keys: Key[]): Record<Key, Setting<string>> {
  const help = `Where the ${role} is attached. There are ${keys[0]} to ${keys.at(-1)}.`;
  const wire = parsed((value) => parseWire(role, value), '', WIRE_HELP[role], help);
  const entries = keys.map((key, number) => [key, { ...wire, isOneOfMany: number > 0 }]);
  return Object.fromEntries(entries) as Record<Key, Setting<string>>;
}

export function parseTouchRange(value: string): [least: number, most: number] | undefined {
  const [least, most] = /^\s*(\d{1,5})\s*[-,\s]\s*(\d{1,5})\s*$/.exec(value)?.slice(1).map(Number) ?? [];
  return least !== undefined && most !== undefined && least < most ? [least, most] : undefined;
}

const port = (help: string): Setting<string> => text('a device path', help);
const touchRange = (edges: string): Setting<string> =>
  parsed(
    parseTouchRange,
    '96-4000',
    'two numbers, the lower first, such as 96-4000',
    `What the Elo panel reads at its ${edges} edges.`,
  );
const soundOutput = (use: string): Setting<string> =>
  text('the name of a sound device', `The sound device for ${use}, in place of sound.output.`);

export const DEVICE_SETTINGS = {
  ...wires('button', BUTTON_KEYS),
  ...wires('light', LIGHT_KEYS),
  'buttons.debounceMs': whole(0, 2000, 30, 'How long a button must have been still for a press to count.'),
  'hid.auto': flag('Uses game pads and USB relay boards that no setting names.', true),
  'firmata.port': port('The serial port of an Arduino that runs StandardFirmata.'),
  'board.port': port('The serial port of a button board.'),
  'board.speed': whole(
    50,
    10_000_000,
    9600,
    "The button board's speed. An HMS board made after March 2011 takes 19200.",
  ),
  'board.presses': parsed(
    parsePresses,
    HMS.presses,
    'bytes in hexadecimal for each input, with commas between, such as "41 0D, 42 0D"',
    'What the button board sends for each input. The default is for the HMS board.',
  ),
  'board.lamps': parsed(
    parseLamps,
    HMS.lamps,
    'bytes in hexadecimal around a mask, such as "AA mask", or on/off for each lamp, such as "41/61, 42/62"',
    "The bytes that switch the button board's lamps. The default is for the HMS board.",
  ),
  'serial.port': port("The serial port for a card's own messages."),
  'serial.port2': port("A script's second serial port."),
  'touch.port': port('The serial port of an Elo SmartSet touch panel.'),
  'touch.rangeX': touchRange('left and right'),
  'touch.rangeY': touchRange('top and bottom'),
  'touch.flipX': flag('The Elo panel counts from the right.'),
  'touch.flipY': flag('The Elo panel counts from the bottom.'),
  'touch.swapAxes': flag("The Elo panel's X runs up and down."),
  'sound.output': text(
    'the name of a sound output, or a part of it, such as HDMI',
    "Where sound goes, in place of the system's choice.",
  ),
  'sound.jack1': soundOutput('audiochan 2, which a card uses unless it says otherwise'),
  'sound.jack2': soundOutput('audiochan 1'),
  'sound.jack3': soundOutput('audiochan 0'),
  'sound.usb': soundOutput('audiooutput 1'),
  'sound.spdif': soundOutput('audiooutput 2'),
  'sound.ac3': text(
    'the name of a digital sound device',
    'Where audiooutput 3 and 4 send raw AC-3, on Linux. Only for a receiver that decodes it.',
  ),
};
