import { LIMITS } from '../../../core/limits';

const [LF, CR] = [0x0a, 0x0d];

/** Gathers lines from pieces, in fixed memory. CR, LF or both end a line, and an empty line is none. */
export class LineReader {
  private readonly line = Buffer.alloc(LIMITS.messageBytes);
  /** One past the limit while the rest of a line that is too long is passed over. */
  private length = 0;

  constructor(
    /** The bytes are only good until it returns. */
    private readonly gotLine: (bytes: Buffer) => void,
    private readonly tooLong: () => void,
  ) {}

  push(bytes: Uint8Array): void {
    const { line } = this;
    for (const byte of bytes) {
      if (byte === CR || byte === LF) {
        const { length } = this;
        this.length = 0;
        if (length && length <= line.length) this.gotLine(line.subarray(0, length));
      } else if (this.length < line.length) line[this.length++] = byte;
      else if (this.length === line.length) {
        this.length++;
        this.tooLong();
      }
    }
  }

  reset(): void {
    this.length = 0;
  }
}
