import { parseSerialMode } from '../../card/values';
import { LIMITS } from '../../limits';
import { warning } from '../../problem';
import { flag, native, text, whole, type Native, type Result } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import type { Port } from '../runtime/message-port';
import { accepted, objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import { checkLength } from '../values/strings';
import type { MaybeValue } from '../values/values';
import { portOrNone, Resource, SOURCE_METHODS } from './resource';
import { SEND_METHODS, StreamPrinter } from './writer';

const CR = '\r';
const isSpeed = (speed: number): boolean => speed >= 50 && speed <= 230_400;

/** Sends what one statement wrote as one message. */
class SerialPrinter extends StreamPrinter {
  private unsent = '';

  constructor(private readonly send: (bytes: string, text: string) => void) {
    super(CR);
  }

  finish(): void {
    const { unsent, lineEnd } = this;
    this.unsent = '';
    if (unsent)
      this.send(
        unsent,
        textOf(
          unsent
            .slice(0, unsent.endsWith(lineEnd) ? unsent.length - lineEnd.length : undefined)
            .slice(0, LIMITS.messageBytes),
        ),
      );
  }

  protected put(bytes: string): void {
    checkLength(this.unsent.length + bytes.length);
    this.unsent += bytes;
  }
}

class SerialPort extends Resource {
  readonly className = 'roSerialPort';
  readonly printer: SerialPrinter;
  bytePort: Port | null = null;
  lineEnd = CR;
  echoes = false;
  private line = '';
  private isTooLong = false;

  constructor(
    runtime: ScriptRuntime,
    readonly number: number,
    private setup: { speed: number; mode: string },
  ) {
    super(runtime);
    this.printer = new SerialPrinter((bytes, logged) => runtime.ports.sendSerial(number, bytes, logged));
  }

  override references(): readonly MaybeValue[] {
    return [...super.references(), this.bytePort];
  }

  change(change: Partial<SerialPort['setup']>): Promise<boolean> {
    this.setup = { ...this.setup, ...change };
    return this.runtime.ports.useSerial(this.number, this.setup);
  }

  override hear(input: ScriptInput): void {
    if (input.type === 'serial-bytes' && input.port === this.number) this.receive(input.bytes);
    else if (input.type === 'serial' && this.number === 0)
      this.receive(this.runtime.encoding.stringOf(input.text) + this.lineEnd);
  }

  override destroy(): void {
    const { runtime, number } = this;
    if (!runtime.resources.some((other) => other instanceof SerialPort && other.number === number))
      void runtime.ports.useSerial(number, null);
  }

  private receive(bytes: string): void {
    if (this.echoes) this.runtime.ports.sendSerial(this.number, bytes, textOf(bytes));
    for (const byte of this.bytePort ? bytes : '')
      this.send('roStreamByteEvent', { value: byte.charCodeAt(0) }, this.bytePort);
    if (!this.port) return;
    const lines = (this.line + bytes).split(this.lineEnd);
    this.line = lines.pop() ?? '';
    for (const line of lines) {
      // A sender that ends its lines with CR and LF would otherwise start each with that LF.
      const value = this.lineEnd === CR ? line.replace(/^\n/, '') : line;
      if (!this.isTooLong && value.length <= LIMITS.messageBytes) this.send('roStreamLineEvent', { value });
      this.isTooLong = false;
    }
    if (this.line.length <= LIMITS.messageBytes) return;
    if (!this.isTooLong)
      this.runtime.report(
        warning(
          'messages-dropped',
          `serial lines of more than ${LIMITS.messageBytes} bytes are dropped. Check the speed, and SetReceiveEol.`,
        ),
      );
    [this.line, this.isTooLong] = ['', true];
  }
}

async function open(runtime: ScriptRuntime, number: number, speed: number): Promise<Result> {
  runtime.makeRoom();
  const setup = { speed, mode: '8N1' };
  return isSpeed(speed) && (await runtime.ports.useSerial(number, setup))
    ? new SerialPort(runtime, number, setup)
    : null;
}

function setLineEnd(signature: string, help: string, { sent = false, received = false }): Native<SerialPort> {
  return native(signature, [text], help, (self, end) => {
    if (sent) self.printer.lineEnd = end;
    if (received && end) self.lineEnd = end;
  });
}

const METHODS: Native<SerialPort>[] = [
  native(
    'SetLineEventPort(port)',
    [portOrNone],
    'Sends each line that comes in to that port, as an roStreamLineEvent.',
    (self, port) => {
      self.port = port;
    },
  ),
  native(
    'SetByteEventPort(port)',
    [portOrNone],
    'Sends each byte that comes in to that port, as an roStreamByteEvent.',
    (self, port) => {
      self.bytePort = port;
    },
  ),
  native(
    'SetBaudRate(n)',
    [whole],
    'Sets the speed, from 50 to 230400.',
    (self, speed) => isSpeed(speed) && self.change({ speed }),
  ),
  native(
    'SetMode(mode)',
    [text],
    'Sets the data bits, parity and stop bits, such as "8N1".',
    (self, written) => {
      const mode = parseSerialMode(written);
      return mode !== undefined && self.change({ mode });
    },
  ),
  native('SetEcho(on)', [flag], 'Sends back what comes in.', (self, echoes) => {
    self.echoes = echoes;
  }),
  setLineEnd('SetSendEol(s)', 'Sets what ends a line that is sent. The default is CR.', { sent: true }),
  setLineEnd('SetReceiveEol(s)', 'Sets what ends a line that comes in. The default is CR.', {
    received: true,
  }),
  setLineEnd('SetEol(s)', 'Sets what ends a line, in both directions.', { sent: true, received: true }),
  accepted(
    'Flush|SetInverted',
    'Accepted, with no effect: bytes go out at once, at the levels of the adapter.',
  ),
];

export const SERIAL_PORT = objectClass<SerialPort>('roSerialPort', {
  help: 'A serial line.',
  create: native(
    'roSerialPort(port, speed)',
    [whole, whole],
    'Port 0 is `serial.port`, and 1 is `serial.port2`. It fails if that is not set.',
    open,
  ),
  methods: METHODS,
  shares: [SEND_METHODS, SOURCE_METHODS],
});
