import { Listeners } from '../../../core/listeners';
import type { Ports } from '../../../core/show/program';
import type { SerialPort } from '../contracts/message-port';
import type { DriverHost } from '../drivers/driver-host';
import { Inbox } from '../drivers/inbox';
import { Outbox } from '../drivers/outbox';
import { LineReader } from './line-reader';
import { SerialLine } from './serial-line';

/** How long a port that is no longer wanted is given to open, and send what it was last given. */
const LINGER_MS = 2000;

/** A card's serial messages, on the port that a setting names. */
export class SerialMessages implements SerialPort {
  /** Of `path`. */
  readonly changes = new Listeners<void>();
  /** While a card has it. */
  path: string | undefined;
  private setup: Ports['serial'] = null;
  private lingering: { setup: Ports['serial']; timer: NodeJS.Timeout } | undefined;
  private receiveRaw: ((bytes: Uint8Array) => void) | undefined;
  private readonly inbox: Inbox;
  private readonly outbox: Outbox<Buffer>;
  private readonly line: SerialLine;

  constructor(
    private readonly host: DriverHost,
    private readonly setting: 'serial.port' | 'serial.port2' = 'serial.port',
  ) {
    const inbox = (this.inbox = new Inbox('serial', host.log));
    const reader = new LineReader(
      (bytes) => inbox.receive(bytes),
      () => inbox.dropTooLong(),
    );
    this.outbox = new Outbox('serial', host.log, (bytes) => this.line.write(bytes));
    this.line = new SerialLine(host, {
      setting,
      what: 'the serial port',
      opened: () => {
        reader.reset();
        this.outbox.flush();
      },
      received: (bytes) => this.setup && (this.receiveRaw ? this.receiveRaw(bytes) : reader.push(bytes)),
      drained: () => this.outbox.flush(),
    });
  }

  use(setup: Ports['serial']): void {
    if (setup) this.stopLingering();
    else if (this.setup && !this.outbox.isEmpty) {
      const timer = setTimeout(() => {
        this.stopLingering();
        this.followSettings();
      }, LINGER_MS);
      this.lingering = { setup: this.setup, timer };
    }
    [this.setup, this.receiveRaw] = [setup, undefined];
    this.followSettings();
  }

  useRaw(setup: Ports['serial'], received: (bytes: Uint8Array) => void): boolean {
    if (!this.host.settings()[this.setting] && setup) return false;
    this.use(setup);
    this.receiveRaw = received;
    return true;
  }

  followSettings(): void {
    const [setup, path] = [this.setup ?? this.lingering?.setup, this.host.settings()[this.setting]];
    this.path = setup ? path : undefined;
    this.changes.tell();
    this.line.use(setup ? { ...setup, path } : null);
  }

  send(text: string): void {
    this.sendBytes(Buffer.from(`${text}\r`));
  }

  sendBytes(bytes: Uint8Array): void {
    if (this.setup && this.path) this.outbox.send(Buffer.from(bytes));
  }

  onMessage(received: (text: string) => void): void {
    this.inbox.add(received);
  }

  close(): Promise<void> {
    this.setup = null;
    this.stopLingering();
    return this.line.close();
  }

  private stopLingering(): void {
    clearTimeout(this.lingering?.timer);
    this.lingering = undefined;
  }
}
