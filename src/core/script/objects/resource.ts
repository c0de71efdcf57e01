import { anything, native, wrongType, type Reader } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { Port } from '../runtime/message-port';
import type { SharedMethods } from '../runtime/object-class';
import { OpenObject } from '../runtime/open-object';
import type { ScriptRuntime } from '../runtime/runtime';
import type { MaybeValue, Value } from '../values/values';
import { ScriptEvent, type EventContent } from './events';

export interface EventSource {
  readonly runtime: ScriptRuntime;
  readonly identity: number;
  port: Port | null;
  userData: Value;
  /** Why its last call failed. */
  failure: string;
}

/** An object that holds something of the player's, and may send events. It lasts as long as the script can reach it. */
export abstract class Resource extends OpenObject implements EventSource {
  readonly identity: number;
  port: Port | null = null;
  userData: Value = null;
  failure = '';

  constructor(
    readonly runtime: ScriptRuntime,
    isOnStage = false,
  ) {
    super(isOnStage);
    runtime.makeRoom(isOnStage);
    runtime.machine.heap.adopt(this);
    this.identity = runtime.nextSerial();
  }

  override references(): readonly MaybeValue[] {
    return [this.port, this.userData];
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  hear(_news: ScriptInput): void {
    // Most wait for none.
  }

  forget(): void {
    // Most have none.
  }

  destroy(): void {
    this.forget();
  }

  protected eventOf(name: string, content: EventContent): ScriptEvent {
    return new ScriptEvent(
      name,
      content,
      { identity: this.identity, card: this.runtime.card },
      this.userData,
    );
  }

  protected send(name: string, content: EventContent = {}, port = this.port): void {
    port?.deliver(this.eventOf(name, content));
  }
}

export const portOrNone: Reader<Port | null> = (value) =>
  value instanceof Port ? value : value === null || value === 0 ? null : wrongType('an roMessagePort', value);

export const SOURCE_METHODS: SharedMethods<EventSource> = {
  title: 'Sources of events',
  interfaces: ['ifMessagePort', 'ifIdentity', 'ifUserData'],
  methods: [
    native(
      'SetPort(port)',
      [portOrNone],
      'Sends its events to that port. Until a port is set, they are dropped.',
      (self, port) => {
        self.port = port;
      },
    ),
    native('GetFailureReason()', [], 'Why its last call failed, or "".', ({ runtime, failure }) =>
      runtime.encoding.stringOf(failure),
    ),
    native('GetIdentity()', [], 'A number that no other object has.', (self) => self.identity),
    native(
      'SetUserData(x)',
      [anything],
      'Stores x, which is handed on with each of its events.',
      (self, value) => {
        self.userData = value;
      },
    ),
    native('GetUserData()', [], 'The value that `SetUserData` stored.', (self) => self.userData),
  ],
};
