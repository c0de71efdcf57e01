import type { Cancel, Clock } from '../../core/clock';
import type { DriverHost } from '../devices/drivers/driver-host';
import { SerialLine } from '../devices/serial/serial-line';
import type { SerialMessages } from '../devices/serial/serial-messages';
import { parseBytes } from '../settings/board-table';

/** A display that is warming up or cooling ignores commands, and nothing tells that it has. */
const REPEAT_AFTER_MS = [30_000, 90_000, 300_000];

/** Switches a display by the bytes in `display.on` and `display.off`. The port is open only until they have gone. */
export class SerialDisplay {
  private readonly line: SerialLine;
  private unsent: number[] | undefined;
  private repeats: Cancel[] = [];
  private readonly stopFollowing: Cancel;

  constructor(
    private readonly host: DriverHost,
    /** While a card has the same port, the bytes go through that. */
    private readonly cardPort: Pick<SerialMessages, 'path' | 'sendBytes' | 'changes'>,
    private readonly clock: Clock,
  ) {
    this.line = new SerialLine(host, {
      setting: 'display.port',
      what: "the display's port",
      opened: () => this.send(),
      received: () => undefined,
    });
    this.stopFollowing = cardPort.changes.add(() => this.send());
  }

  set(isOn: boolean): void {
    const settings = this.host.settings();
    const [key, other] = isOn
      ? (['display.on', 'display.off'] as const)
      : (['display.off', 'display.on'] as const);
    const bytes = parseBytes(settings[key]);
    for (const cancel of this.repeats.splice(0)) cancel();
    const unset = bytes ? !this.path && 'display.port' : key;
    if (unset)
      this.host.log.warnOnce(unset, 'bad-setting', `the display cannot be switched, as ${unset} is not set.`);
    const send = (): void => {
      this.unsent = unset ? undefined : bytes;
      this.send();
    };
    send();
    // With one command for both, a repeat would undo it.
    if (bytes?.join() !== parseBytes(settings[other])?.join())
      this.repeats = REPEAT_AFTER_MS.map((ms) => this.clock.after(ms, send));
  }

  close(): Promise<void> {
    for (const cancel of [...this.repeats, this.stopFollowing]) cancel();
    return this.line.close();
  }

  private get path(): string {
    const settings = this.host.settings();
    return settings['display.port'] || settings['serial.port'];
  }

  private send(): void {
    const { unsent, path, cardPort } = this;
    const isShared = cardPort.path === path;
    if (unsent && isShared) cardPort.sendBytes(Uint8Array.from(unsent));
    if (unsent && (isShared || this.line.write(unsent))) this.unsent = undefined;
    this.line.use(this.unsent ? { path, speed: this.host.settings()['display.speed'], mode: '8N1' } : null);
  }
}
