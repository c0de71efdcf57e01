import { SCRIPT_LIMITS } from '../../limits';
import { error } from '../../problem';
import { anything, native, Rest, whole, type Answer } from '../machine/native';
import type { Endless } from '../machine/walk';
import { failLimit } from '../values/errors';
import { boxed, ScriptObject, type MaybeValue, type Value } from '../values/values';
import { accepted, objectClass } from './object-class';
import type { ScriptRuntime } from './runtime';

/** A queue of events, first in, first out. */
export class Port extends ScriptObject implements Endless {
  readonly className = 'roMessagePort';
  private readonly queue: Value[] = [];
  private hasOverflowed = false;

  constructor(private readonly runtime: ScriptRuntime) {
    super();
  }

  private get isFull(): boolean {
    return this.queue.length >= SCRIPT_LIMITS.queuedEvents;
  }

  override get bytes(): number {
    return super.bytes + 8 * this.queue.length;
  }

  override references(): readonly MaybeValue[] {
    return this.queue;
  }

  /** From outside. A flood is no fault of the script's, so it goes on. */
  deliver(event: ScriptObject): void {
    if (!this.isFull) this.queue.push(event);
    else if (!this.hasOverflowed) {
      this.hasOverflowed = true;
      const most = SCRIPT_LIMITS.queuedEvents.toLocaleString('en');
      this.runtime.report(
        error(
          'events-dropped',
          `${most} events are waiting in one port, which is the limit, so more are dropped. Take them with Wait or GetMessage.`,
        ),
      );
    }
    this.runtime.wake();
  }

  post(value: Value): void {
    if (this.isFull) failLimit('the events that wait in a port', SCRIPT_LIMITS.queuedEvents);
    this.queue.push(boxed(value));
    this.runtime.wake();
  }

  wait(ms: number): Answer {
    const take = (): Value => this.queue.shift() ?? null;
    return this.queue.length
      ? take()
      : new Rest(ms === 0 ? Infinity : Math.max(1, ms), () => this.queue.length > 0, take);
  }

  awaitNext(): Answer {
    return this.wait(0);
  }

  poll(takes: boolean): Answer {
    const read = (): Value => (takes ? this.queue.shift() : this.queue[0]) ?? null;
    return takes && this.queue.length ? read() : this.runtime.polling.look(read);
  }
}

export const MESSAGE_PORT = objectClass<Port>('roMessagePort', {
  help: 'A queue of events. FOR EACH over it waits for each.',
  create: native('roMessagePort()', [], '', (runtime) => new Port(runtime)),
  methods: [
    native(
      'WaitMessage(ms)',
      [whole],
      'The next event, or nothing if none comes within ms milliseconds. With 0, it waits for ever.',
      (self, ms) => self.wait(ms),
    ),
    native('GetMessage()', [], 'The next event, if there is one.', (self) => self.poll(true)),
    native('PeekMessage()', [], 'The next event, if there is one. It stays in the queue.', (self) =>
      self.poll(false),
    ),
    native('PostMessage(x)', [anything], 'Adds x, which may be any value, to the queue.', (self, value) =>
      self.post(value),
    ),
    accepted('SetWatchdogTimeout|DeferWatchdog'),
  ],
});
