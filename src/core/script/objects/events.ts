import { native, type Native } from '../machine/native';
import type { CardAccess } from '../runtime/card-access';
import { objectClass, type SharedMethods } from '../runtime/object-class';
import { allocation, ScriptObject, type MaybeValue, type Plain, type Value } from '../values/values';
import { ByteArray } from './byte-array';

export interface EventContent {
  value?: number | string;
  data?: number;
  x?: number;
  y?: number;
  from?: { address: string; port: number };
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
    return [this.userData, this.content.value];
  }
}

const EVENT_METHODS: SharedMethods<ScriptEvent> = {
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
  roVideoEvent: ['From roVideoPlayer.', PLAYBACK],
  roAudioEvent: ['From roAudioPlayer.', PLAYBACK],
  roTouchEvent: [
    'From roTouchScreen.',
    [
      integer("The region's id."),
      getter('GetX', 'Where, across.', ({ x }) => x),
      getter('GetY', 'Where, down.', ({ y }) => y),
    ],
  ],
  roGpioButton: ['A press, from roGpioControlPort.', BUTTON],
  roControlDown: ['A press, from roControlPort.', BUTTON],
  roControlUp: ['A release, from roControlPort.', BUTTON],
  roQuadravoxButton: ['A press, from roQuadravoxSNS5.', BUTTON],
  roKeyboardPress: ['From roKeyboard.', [integer("The key's code.")]],
  roIRRemotePress: ['From roIRRemote.', [integer("The button's code.")]],
  roStreamLineEvent: ['From roSerialPort.', [string('The line, without its end.')]],
  roStreamByteEvent: ['From roSerialPort.', [integer('The byte.')]],
  roDatagramEvent: [
    'From roDatagramReceiver.',
    [
      string('What it holds.'),
      native(
        'GetByteArray()',
        [],
        'The same, as an roByteArray.',
        ({ source, content }) => new ByteArray(source.card, String(content.value)),
      ),
      getter('GetSourceHost', "The sender's address.", ({ from }) => from?.address),
      getter('GetSourcePort', "The sender's port.", ({ from }) => from?.port),
    ],
  ],
  roTimerEvent: ['From roTimer.', []],
} satisfies Record<string, [string, Native<ScriptEvent>[]]>;

export type EventName = keyof typeof EVENTS;

export const EVENT_CLASSES = Object.entries(EVENTS).map(([name, [help, methods]]) =>
  objectClass<ScriptEvent>(name, { help, methods, shares: [EVENT_METHODS] }),
);
