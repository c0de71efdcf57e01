import type { DeviceLog } from './device-log';

const MOST_WAITING = 256;
/** Long enough for a port to open, and too short for a projector to be surprised by an old command. */
const PATIENCE_MS = 10_000;

/** Holds messages while their port is opening, away or busy. */
export class Outbox<Message> {
  private waiting: { message: Message; at: number }[] = [];

  constructor(
    private readonly via: 'serial' | 'UDP',
    private readonly log: DeviceLog,
    /** Gives false if the port cannot take it now. */
    private readonly write: (message: Message) => boolean,
  ) {}

  get isEmpty(): boolean {
    return !this.waiting.length;
  }

  send(message: Message): void {
    this.waiting.push({ message, at: performance.now() });
    this.flush();
  }

  flush(): void {
    for (let first = this.waiting[0]; first; first = this.waiting[0]) {
      const isStale = performance.now() - first.at > PATIENCE_MS || this.waiting.length > MOST_WAITING;
      if (!isStale && !this.write(first.message)) return;
      this.waiting.shift();
      if (isStale) {
        const message = 'messages that the card sends are dropped, as the port is away or cannot keep up.';
        this.log.warnOnce(this.via, 'messages-dropped', message);
      }
    }
  }
}
