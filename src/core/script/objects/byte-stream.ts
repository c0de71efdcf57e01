import { LIMITS } from '../../limits';
import { warning } from '../../problem';
import { native, text, type Native } from '../machine/native';
import type { Port } from '../runtime/message-port';
import { needless, type SharedMethods } from '../runtime/object-class';
import { textOf } from '../values/bytes';
import { checkLength } from '../values/strings';
import type { MaybeValue } from '../values/values';
import { portOrNone, Resource } from './resource';
import { StreamPrinter } from './writer';

const CR = '\r';

/** Sends what one statement wrote as one message. */
class MessagePrinter extends StreamPrinter {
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

/** A serial line or a TCP connection, which sends what comes in as lines, as bytes, or as both. */
export abstract class ByteStream extends Resource {
  readonly printer = new MessagePrinter((bytes, logged) => this.write(bytes, logged));
  bytePort: Port | null = null;
  lineEnd = CR;
  private line = '';
  private isTooLong = false;

  override references(): readonly MaybeValue[] {
    return [...super.references(), this.bytePort];
  }

  /** `logged` is the same as text, without its line end. */
  protected abstract write(bytes: string, logged: string): void;

  protected receive(bytes: string): void {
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
          `lines of more than ${LIMITS.messageBytes} bytes are dropped. Check SetReceiveEol, and the speed of a serial line.`,
        ),
      );
    [this.line, this.isTooLong] = ['', true];
  }
}

function setLineEnd(signature: string, help: string, { sent = false, received = false }): Native<ByteStream> {
  return native(signature, [text], help, (self, end) => {
    if (sent) self.printer.lineEnd = end;
    if (received && end) self.lineEnd = end;
  });
}

export const STREAM_METHODS: SharedMethods<ByteStream> = {
  title: 'Serial lines and TCP connections',
  methods: [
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
    setLineEnd('SetSendEol(s)', 'Sets what ends a line that is sent. The default is CR.', { sent: true }),
    setLineEnd('SetReceiveEol(s)', 'Sets what ends a line that comes in. The default is CR.', {
      received: true,
    }),
    setLineEnd('SetEol(s)', 'Sets what ends a line, in both directions.', { sent: true, received: true }),
    needless('Flush', 'Is never needed: bytes go out at once.'),
  ],
};
