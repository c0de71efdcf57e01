import { isUtf8 } from 'node:buffer';
import { LIMITS } from '../../../core/limits';
import { Listeners } from '../../../core/listeners';
import type { DeviceLog } from './device-log';
import { RateLimit } from './rate-limit';

/** Turns what a port receives into messages, within the limits. */
export class Inbox extends Listeners<string> {
  private readonly gate = new RateLimit();

  constructor(
    private readonly via: 'serial' | 'UDP',
    private readonly log: DeviceLog,
  ) {
    super();
  }

  receive(bytes: Buffer): void {
    const text = this.admit(bytes);
    if (text !== undefined) this.tell(text);
  }

  /** Gives its text, unless it is dropped. */
  admit(bytes: Buffer): string | undefined {
    if (bytes.length > LIMITS.messageBytes) {
      this.dropTooLong();
      return undefined;
    }
    const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    if (this.gate.admits(text)) return text;
    this.dropped(
      `one message is coming more than ${LIMITS.sameMessagesASecond} times a second. While it does, all but one a second are dropped. Check the sender.`,
    );
    return undefined;
  }

  dropTooLong(): void {
    const fix = this.via === 'serial' ? 'the speed, and that the sender ends its lines' : 'the sender';
    this.dropped(`messages of more than ${LIMITS.messageBytes} bytes are dropped. Check ${fix}.`);
  }

  private dropped(message: string): void {
    this.log.warnOnce(this.via, 'messages-dropped', message);
  }
}
