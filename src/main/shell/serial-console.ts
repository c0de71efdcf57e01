import { PassThrough, Writable } from 'node:stream';
import type { DriverHost } from '../devices/drivers/driver-host';
import { SerialLine } from '../devices/serial/serial-line';
import { LineEditor } from './line-editor';
import type { Console, Shell } from './shell';

const SETUP = { speed: 115_200, mode: '8N1' };
/** Some twenty seconds of the line. A script can print far faster than that. */
const MOST_UNSENT_BYTES = 256 * 1024;
const MOST_TYPED_BYTES = 256;
/** Node's editor would close on Ctrl-D, and on Ctrl-Z suspend the whole player. */
const UNWANTED_KEYS = [0x04, 0x1a];

/** The shell on the serial line that `shell.port` names. A card that uses the same port has it meanwhile. */
export class SerialConsole {
  private readonly line: SerialLine;
  private open: { keys: PassThrough; console: Console } | undefined;
  private unsent = Buffer.alloc(0);

  constructor(
    private readonly host: DriverHost,
    private readonly shell: Shell,
  ) {
    // It tells of the terminal that the player was started from, and would switch editing off here.
    if (process.env.TERM === 'dumb') delete process.env.TERM;
    this.line = new SerialLine(host, {
      setting: 'shell.port',
      what: 'the shell on',
      opened: () => this.begin(),
      received: (bytes) => this.receive(bytes.filter((byte) => !UNWANTED_KEYS.includes(byte))),
      drained: () => this.flush(),
    });
  }

  /** `taken` are the ports that the card has. */
  follow(taken: (string | undefined)[]): void {
    const path = this.host.settings()['shell.port'];
    const isFree = path !== '' && !taken.includes(path);
    this.line.use(isFree ? { ...SETUP, path } : null);
    if (!isFree) this.end();
  }

  close(): Promise<void> {
    this.end();
    return this.line.close();
  }

  private begin(): void {
    this.end();
    const keys = new PassThrough();
    const screen = new Writable({
      write: (chunk: Buffer, _, done) => {
        const bytes = Buffer.from(chunk.toString().replace(/\r?\n/g, '\r\n'));
        if (this.unsent.length < MOST_UNSENT_BYTES) this.unsent = Buffer.concat([this.unsent, bytes]);
        this.flush();
        done();
      },
    });
    const editor = new LineEditor(keys, screen, {
      enter: (line) => console.enter(line),
      interrupt: () => console.interrupt(),
    });
    const console = this.shell.connect(editor);
    this.open = { keys, console };
  }

  /** Node's editor takes keys that come together for a paste, and adds them at the end wherever the cursor is. */
  private receive(bytes: Uint8Array): void {
    const pieces = bytes.length > MOST_TYPED_BYTES ? [bytes] : Array.from(bytes, (byte) => Buffer.of(byte));
    for (const piece of pieces) this.open?.keys.write(piece);
  }

  private end(): void {
    this.open?.console.close();
    this.open?.keys.destroy();
    [this.open, this.unsent] = [undefined, Buffer.alloc(0)];
  }

  private flush(): void {
    if (this.unsent.length && this.line.write(this.unsent)) this.unsent = Buffer.alloc(0);
  }
}
