import { ENTER, REMOTE_KEYS, type RemoteKey } from '../../show/program';
import { native } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { accepted, objectClass } from '../runtime/object-class';
import { Resource, SOURCE_METHODS } from './resource';

const FIRST_FUNCTION_KEY = 32_826;

/** By the names that Chromium gives keys. */
const KEY_CODES = new Map<string, number>([
  ...Object.entries({
    Backspace: 8,
    Tab: 9,
    Escape: 27,
    Delete: 127,
    Insert: 32_841,
    Home: 32_842,
    PageUp: 32_843,
    End: 32_845,
    PageDown: 32_846,
    ArrowRight: 32_847,
    ArrowLeft: 32_848,
    ArrowDown: 32_849,
    ArrowUp: 32_850,
  }),
  ...Array.from({ length: 12 }, (_, key) => [`F${key + 1}`, FIRST_FUNCTION_KEY + key] as const),
]);

/** In the order of their codes. */
const REMOTE_CODES: RemoteKey[] = [
  ...([
    'WEST',
    'EAST',
    'NORTH',
    'SOUTH',
    'SEL',
    'EXIT',
    'PWR',
    'MENU',
    'SEARCH',
    'PLAY',
    'FF',
    'RW',
    'PAUSE',
  ] as const),
  ...REMOTE_KEYS.slice(REMOTE_KEYS.indexOf('ADD')),
];

class Keyboard extends Resource {
  readonly className = 'roKeyboard';

  override hear(input: ScriptInput): void {
    const typed =
      input.type === 'keyboard' ? input.text : input.type === 'usbstring' ? input.text + ENTER : '';
    const codes =
      input.type === 'key'
        ? [KEY_CODES.get(input.name)]
        : Array.from(typed, (character) => character.codePointAt(0));
    for (const value of codes) if (value !== undefined) this.send('roKeyboardPress', { value });
  }
}

class Remote extends Resource {
  readonly className = 'roIRRemote';

  override hear(input: ScriptInput): void {
    const key =
      input.type === 'remote'
        ? input.text.toUpperCase()
        : input.type === 'keyboard' && input.text === ENTER
          ? 'SEL'
          : '';
    const value = REMOTE_CODES.findIndex((known) => known === key);
    if (value >= 0) this.send('roIRRemotePress', { value });
  }
}

export const KEY_CLASSES = [
  objectClass<Keyboard>('roKeyboard', {
    help: `Keyboards and bar-code readers. A character gives its code, and Enter 13. ${[...KEY_CODES]
      .filter(([name]) => !/^F([2-9]|1[01])$/.test(name))
      .map(([name, code]) => `${name.replace('Arrow', '')} ${code}`)
      .join(', ')}.`,
    create: native('roKeyboard()', [], '', (runtime) => new Keyboard(runtime)),
    methods: [
      native('IsPresent()', [], 'Always true, as keys may come at any time.', () => true),
      accepted('SetLayout|SetNumLock'),
    ],
    shares: [SOURCE_METHODS],
  }),
  objectClass<Remote>('roIRRemote', {
    help: `A remote control, or the arrow and media keys. ${REMOTE_CODES.map((key, code) => `${key} ${code}`).join(', ')}.`,
    create: native('roIRRemote()', [], '', (runtime) => new Remote(runtime)),
    methods: [accepted('Send', 'Accepted, with no effect: a PC has no infrared sender.')],
    shares: [SOURCE_METHODS],
  }),
];
