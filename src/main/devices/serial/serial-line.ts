import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { SerialPort } from 'serialport';
import { causeOf } from '../../../core/problem';
import type { SettingKey } from '../../settings/settings-table';
import { Connection, RETRY_MS } from '../drivers/connection';
import type { DriverHost } from '../drivers/driver-host';

export interface LineSetup {
  path: string;
  speed: number;
  /** Data bits, parity and stop bits, such as 8N1. */
  mode: string;
}

/** What speaks over a serial line. */
export interface LineUser {
  setting: SettingKey;
  /** What is at the other end, as in "the touch panel". */
  what: string;
  /** The line has opened, for the first time or again. */
  opened(): void;
  received(bytes: Buffer): void;
  /** There is room to write again. */
  drained?(): void;
}

interface OpenPort {
  port: SerialPort;
  close(): Promise<void>;
}

const PARITIES: Record<string, 'even' | 'odd' | undefined> = { E: 'even', O: 'odd' };
const MOST_UNWRITTEN_BYTES = 16 * 1024;
const LAST_WRITES_MS = 500;
/** A USB device can send far faster than any wire, so reading rests after this much. */
const BUSY = { bytes: 2048, restMs: 5 };
const UNPLUGGED = 'it was unplugged';

const PLAIN_CAUSES: [RegExp, string][] = [
  [/no such file|file not found/i, 'it is not there'],
  [/permission denied/i, 'permission is denied; add this user to the dialout group'],
  [/cannot lock|busy|access denied/i, 'another program or setting has it open'],
];

function inPlainWords(thrown: unknown): never {
  const cause = causeOf(thrown);
  throw new Error(
    PLAIN_CAUSES.find(([pattern]) => pattern.test(cause))?.[1] ?? cause.replace(/^Error:? /, ''),
  );
}

/** Changes, or throws, once the device has been pulled: an idle port does not say so itself. */
async function identityOf(port: SerialPort): Promise<string> {
  if (process.platform === 'win32') return promisify(port.get.bind(port))().then(() => port.path);
  const { rdev, ino } = await stat(port.path);
  return `${rdev} ${ino}`;
}

/** By path, each resolving when it is closed. The shell and a card hand a port back and forth. */
const held = new Map<string, Promise<void>>();

/** Raw bytes over a serial port that may come and go. */
export class SerialLine {
  private readonly connection: Connection<LineSetup, OpenPort>;

  constructor(
    private readonly host: DriverHost,
    private readonly user: LineUser,
  ) {
    this.connection = new Connection(host.log, {
      describe: ({ path }) => ({
        name: `${user.what} ${path}`,
        setting: user.setting,
        fix: 'Check its cable. "vitrine devices" lists the serial ports.',
      }),
      open: (setup, lost) => this.open(setup, lost),
      opened: ({ port }) => {
        user.opened();
        port.on('data', (bytes: Buffer) => this.read(port, bytes));
      },
    });
  }

  /** With no path, it is closed. */
  use(setup: LineSetup | null): void {
    this.connection.want(setup?.path ? setup : null);
  }

  /** Gives false if the port is away, or is behind with what it has been given. */
  write(bytes: readonly number[] | Buffer): boolean {
    const port = this.connection.handle?.port;
    if (!port?.isOpen || port.writableLength > MOST_UNWRITTEN_BYTES) return false;
    port.write(Buffer.from(bytes), () => port.writableLength || this.user.drained?.());
    return true;
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private read(port: SerialPort, bytes: Buffer): void {
    if (port !== this.connection.handle?.port) return;
    this.user.received(bytes);
    if (bytes.length < BUSY.bytes) return;
    port.pause();
    setTimeout(() => port.resume(), BUSY.restMs);
  }

  private async open({ path, speed, mode }: LineSetup, lost: (cause: unknown) => void): Promise<OpenPort> {
    const port = new (this.host.natives.serialport().SerialPort)({
      path,
      baudRate: speed,
      dataBits: Number(mode[0]) as 5 | 6 | 7 | 8,
      parity: PARITIES[mode.charAt(1)] ?? 'none',
      stopBits: Number(mode[2]) as 1 | 2,
      autoOpen: false,
    });
    port.on('error', lost).on('close', () => lost(UNPLUGGED));
    await Promise.race([held.get(path), sleep(2 * LAST_WRITES_MS, undefined, { ref: false })]);
    await promisify(port.open.bind(port))().catch(inPlainWords);
    let letGo: () => void;
    held.set(path, new Promise((resolve) => (letGo = resolve)));
    const identity = identityOf(port).catch(() => UNPLUGGED);
    const watch = setInterval(() => {
      void Promise.all([identity, identityOf(port).catch(() => '')]).then(
        ([then, now]) => then === now || lost(UNPLUGGED),
      );
    }, RETRY_MS);
    return {
      port,
      async close() {
        clearInterval(watch);
        const deadline = performance.now() + LAST_WRITES_MS;
        while (port.isOpen && port.writableLength && performance.now() < deadline) await sleep(5);
        await (port.isOpen ? promisify(port.close.bind(port))() : Promise.resolve()).finally(letGo);
      },
    };
  }
}
