import { native, text, whole, type Answer } from '../machine/native';
import { columnAfter, type Printer } from '../machine/printer';
import type { SharedMethods } from '../runtime/object-class';
import { block } from './byte-array';

/** A printer whose lines end as the script says. */
export abstract class StreamPrinter implements Printer {
  column = 0;

  constructor(public lineEnd: string) {}

  write(string: string): void {
    this.column = columnAfter(this.column, string);
    this.put(string);
  }

  endLine(): void {
    this.put(this.lineEnd);
    this.column = 0;
  }

  abstract finish(): Answer;
  protected abstract put(bytes: string): void;
}

function send({ printer }: { printer: Printer }, string: string, endsLine = false): Answer {
  printer.write(string);
  if (endsLine) printer.endLine();
  return printer.finish?.();
}

export const SEND_METHODS: SharedMethods<{ printer: Printer }> = {
  title: 'What PRINT can write to',
  interfaces: ['ifStreamSend'],
  methods: [
    native('SendLine(s)', [text], 'Writes s and a line end.', (self, string) => send(self, string, true)),
    native('SendBlock(s)', [block], 'Writes a string or an roByteArray.', (self, string) =>
      send(self, string),
    ),
    native('SendByte(n)', [whole], 'Writes one byte.', (self, byte) =>
      send(self, String.fromCharCode(byte & 255)),
    ),
  ],
};
