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
  details?: Value;
  sync?: { domain: string; id: string; stamp: string };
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
    return [this.userData, this.content.value, this.content.details];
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
  roStreamLineEvent: ['An event that roSerialPort sends.', [string('The line, without its end.')]],
  roStreamByteEvent: ['An event that roSerialPort sends.', [integer('The byte.')]],
  roDatagramEvent: [
    'An event that roDatagramReceiver sends.',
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
  roHtmlWidgetEvent: [
    'An event that roHtmlWidget sends.',
    [
      getter(
        'GetData',
        "An associative array. Its `reason` is `load-started`, `load-finished`, `load-error` (with `uri` and `message`), `new-window-request` (with `uri`) or `message` (with the page's own in `message`).",
        ({ details }) => details,
      ),
    ],
  ],
  roSyncManagerEvent: [
    'An event that roSyncManager sends.',
    [
      getter('GetDomain', "The manager's domain.", ({ sync }) => sync?.domain),
      getter('GetId', 'What was given to `Synchronize`.', ({ sync }) => sync?.id),
      getter(
        'GetIsoTimestamp',
        "The time to start at, for `PlayFile`'s `SyncIsoTimestamp`.",
        ({ sync }) => sync?.stamp,
      ),
    ],
  ],
  roTimerEvent: ['An event that roTimer sends.', []],
} satisfies Record<string, [string, Native<ScriptEvent>[]]>;

export type EventName = keyof typeof EVENTS;

export const EVENT_CLASSES = Object.entries(EVENTS).map(([name, [help, methods]]) =>
  objectClass<ScriptEvent>(name, { help, methods, shares: [EVENT_METHODS] }),
);
