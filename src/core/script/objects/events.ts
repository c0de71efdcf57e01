import { native, type Native } from '../machine/native';
import type { CardAccess } from '../runtime/card-access';
import { objectClass, type ObjectClass, type SharedMethods } from '../runtime/object-class';
import { allocation, ScriptObject, type MaybeValue, type Plain, type Value } from '../values/values';
import { ByteArray } from './byte-array';

export interface EventContent {
  value?: number | string;
  data?: number;
  x?: number;
  y?: number;
  from?: { address: string; port: number };
  /** What each of its getters gives, by name. */
  fields?: Record<string, Value>;
}

export class ScriptEvent extends ScriptObject {
  constructor(
    readonly className: string,
    readonly content: EventContent,
    /** Not the source itself, which an event must not keep alive. */
    readonly source: { identity: number; card: CardAccess },
    readonly userData: Value,
  ) {
    super();
    if (typeof content.value === 'string') allocation.bytes += content.value.length;
  }

  override get standIn(): Plain | undefined {
    return this.content.value;
  }

  override references(): readonly MaybeValue[] {
    return [this.userData, this.content.value, ...Object.values(this.content.fields ?? {})];
  }
}

export const EVENT_METHODS: SharedMethods<ScriptEvent> = {
  title: 'Every event',
  methods: [
    native('GetSourceIdentity()', [], "Its source's `GetIdentity()`.", (self) => self.source.identity),
    native('GetUserData()', [], "Its source's user data.", (self) => self.userData),
  ],
};

const getter = (
  name: string,
  help: string,
  read: (content: EventContent) => MaybeValue,
): Native<ScriptEvent> => native(`${name}()`, [], help, ({ content }) => read(content) ?? 0);
const integer = (help: string): Native<ScriptEvent> => getter('GetInt', help, ({ value }) => value);
const string = (help: string): Native<ScriptEvent> => getter('GetString', help, ({ value }) => value);

const PLAYBACK = [
  integer(
    '3 playing, 8 ended, 12 timecode. A file that fails gives 30, or 16 if it had started, and then 8.',
  ),
  getter('GetData', "A timecode's id.", ({ data }) => data),
];
const BUTTON = [integer("The button's number.")];

const EVENTS = {
  roVideoEvent: ['An event that roVideoPlayer sends.', PLAYBACK],
  roAudioEvent: ['An event that roAudioPlayer sends.', PLAYBACK],
  roTouchEvent: [
    'An event that roTouchScreen sends.',
    [
      integer("The region's id."),
      getter('GetX', 'The x of the touch, on the grid.', ({ x }) => x),
      getter('GetY', 'The y of the touch, on the grid.', ({ y }) => y),
    ],
  ],
  roGpioButton: ['The press of a button, which roGpioControlPort sends.', BUTTON],
  roControlDown: ['The press of a button, which roControlPort sends.', BUTTON],
  roControlUp: ['The release of a button, which roControlPort sends.', BUTTON],
  roQuadravoxButton: ['The press of a button, which roQuadravoxSNS5 sends.', BUTTON],
  roKeyboardPress: ['An event that roKeyboard sends.', [integer("The key's code.")]],
  roIRRemotePress: ['An event that roIRRemote sends.', [integer("The button's code.")]],
  roStreamLineEvent: [
    'An event that roSerialPort and roTCPStream send.',
    [string('The line, without its end.')],
  ],
  roStreamByteEvent: ['An event that roSerialPort and roTCPStream send.', [integer('The byte.')]],
  roDatagramEvent: [
    'An event that roDatagramReceiver and roDatagramSocket send.',
    [
      string('The packet as a string.'),
      native(
        'GetByteArray()',
        [],
        'The packet as an roByteArray.',
        ({ source, content }) => new ByteArray(source.card, String(content.value)),
      ),
      getter('GetSourceHost', "The sender's address.", ({ from }) => from?.address),
      getter('GetSourcePort', "The sender's port.", ({ from }) => from?.port),
    ],
  ],
  roTimerEvent: ['An event that roTimer sends.', []],
} satisfies Record<string, [string, Native<ScriptEvent>[]]>;

/** A class of events whose getters give their `fields`. `getters` has the help for each. */
export const eventClass = (name: string, help: string, getters: Record<string, string> = {}): ObjectClass =>
  objectClass<ScriptEvent>(name, {
    help,
    methods: Object.entries(getters).map(([getter, gives]) =>
      native(`${getter}()`, [], gives, ({ content }: ScriptEvent) => content.fields?.[getter] ?? null),
    ),
    shares: [EVENT_METHODS],
  });

export const EVENT_CLASSES = Object.entries(EVENTS).map(([name, [help, methods]]) =>
  objectClass<ScriptEvent>(name, { help, methods, shares: [EVENT_METHODS] }),
);
