import type { Ports } from '../../../core/program';
import type { DriverHost } from '../driver-host';
import { Inbox } from '../inbox';
import type { MessagePort } from '../message-port';
import { Outbox } from '../outbox';
import { LineReader } from './line-reader';
import { SerialLine } from './serial-line';

/** A card's `serial:` events and `serialSend`, on the port that `serial.port` names. */
export class SerialMessages implements MessagePort<Ports['serial']> {
  private setup: Ports['serial'] = null;
  private readonly inbox: Inbox;
  private readonly outbox: Outbox<Buffer>;
  private readonly line: SerialLine;

  constructor(private readonly host: DriverHost) {
    const inbox = (this.inbox = new Inbox('serial', host.log));
    const reader = new LineReader(
      (bytes) => inbox.receive(bytes),
      () => inbox.dropTooLong(),
    );
    this.outbox = new Outbox('serial', host.log, (bytes) => this.line.write(bytes));
    this.line = new SerialLine(host, {
      setting: 'serial.port',
      what: 'the serial port',
      opened: () => {
        reader.reset();
        this.outbox.flush();
      },
      received: (bytes) => reader.push(bytes),
      drained: () => this.outbox.flush(),
    });
  }

  use(setup: Ports['serial']): void {
    this.setup = setup;
    this.followSettings();
  }

  followSettings(): void {
    this.line.use(this.setup && { ...this.setup, path: this.host.settings()['serial.port'] });
  }

  send(text: string): void {
    if (this.setup && this.host.settings()['serial.port']) this.outbox.send(Buffer.from(`${text}\r`));
  }

  onMessage(received: (text: string) => void): void {
    this.inbox.add(received);
  }

  close(): Promise<void> {
    this.setup = null;
    return this.line.close();
  }
}
