import { SCRIPT_LIMITS } from '../../limits';
import { path } from '../functions/file-functions';
import { fromHex, hexOf } from '../functions/text-functions';
import { Sequence } from '../machine/containers';
import { flag, native, optional, text, whole, type Native, type Reader } from '../machine/native';
import type { CardAccess } from '../runtime/card-access';
import { objectClass } from '../runtime/object-class';
import { bytesOfString, stringOfBytes } from '../values/bytes';
import { failLimit } from '../values/errors';
import { allocation, type Value } from '../values/values';
import { ARRAY_METHODS, CONTAINER_METHODS } from './container-classes';

export class ByteArray extends Sequence {
  readonly className = 'roByteArray';
  count = 0;
  private buffer = new Uint8Array();

  constructor(
    readonly card: CardAccess,
    string = '',
  ) {
    super();
    this.load(string);
  }

  override get bytes(): number {
    return super.bytes + this.buffer.length;
  }

  contents(): Uint8Array {
    return this.buffer.subarray(0, this.count);
  }

  /** Gives false for nothing, and is then left as it was. */
  load(string: string | null | undefined): boolean {
    if (typeof string !== 'string') return false;
    this.clear();
    this.resize(string.length);
    this.buffer.set(bytesOfString(string));
    return true;
  }

  string(start = 0, length = this.count): string {
    return stringOfBytes(this.contents().subarray(Math.max(0, start), Math.max(0, start + length)));
  }

  at(index: number): Value {
    return index < this.count ? (this.buffer[index] ?? null) : null;
  }

  insertFirst(value: Value): void {
    if (this.count >= this.capacity) return;
    this.resize(this.count + 1);
    this.buffer.copyWithin(1, 0, this.count - 1)[0] = whole(value);
  }

  removeAt(index: number): Value {
    const byte = this.at(index);
    if (byte !== null) this.buffer.copyWithin(index, index + 1, this.count)[--this.count] = 0;
    return byte;
  }

  clear(): void {
    [this.buffer, this.count] = [new Uint8Array(), 0];
  }

  protected put(index: number, value: Value): void {
    const byte = whole(value);
    if (index >= this.count) this.resize(index + 1);
    this.buffer[index] = byte;
  }

  private resize(count: number): void {
    const most = SCRIPT_LIMITS.byteArrayBytes;
    if (count > most) failLimit('an roByteArray', most, 'bytes');
    if (count > this.buffer.length) {
      const larger = new Uint8Array(Math.min(most, Math.max(count, 2 * this.buffer.length)));
      larger.set(this.buffer);
      allocation.bytes += (this.buffer = larger).length;
    }
    this.count = count;
  }
}

/** A string or an roByteArray. */
export const block: Reader<string> = (value) => (value instanceof ByteArray ? value.string() : text(value));

function fromBase64(encoded: string): string | undefined {
  try {
    return atob(encoded);
  } catch {
    return undefined;
  }
}

const RANGE = [path, optional(whole), optional(whole)] as const;

const METHODS: Native<ByteArray>[] = [
  native('FromAsciiString(s)', [text], 'Fills it with the bytes of s.', (self, string) => self.load(string)),
  native(
    'ToAsciiString()',
    [],
    'Its bytes as a string, up to the first zero.',
    (self) => self.string().split('\0', 1)[0],
  ),
  native('FromHexString(s)', [text], 'Fills it from pairs of hexadecimal digits.', (self, hex) =>
    self.load(fromHex(hex)),
  ),
  native('ToHexString()', [], 'Its bytes as pairs of hexadecimal digits.', (self) => hexOf(self.string())),
  native('FromBase64String(s)', [text], 'Fills it from Base64 text.', (self, encoded) =>
    self.load(fromBase64(encoded)),
  ),
  native('ToBase64String()', [], 'Its bytes as Base64 text.', (self) => btoa(self.string())),
  native(
    'GetSignedByte(i)',
    [whole],
    'Byte i, from -128 to 127.',
    (self, index) => (whole(self.at(index) ?? 0) << 24) >> 24,
  ),
  native('SetResize(n, canGrow)', [whole, flag], 'Sets how far it may grow.', (self, size, canGrow) => {
    [self.size, self.capacity] = [size, canGrow ? Infinity : Math.max(size, self.count)];
  }),
  native(
    'ReadFile(path[, start, n])',
    RANGE,
    'Fills it with the bytes of a file.',
    async (self, file, start = 0, length = Infinity) =>
      self.load(
        await self.card.reading.read(
          file,
          Math.max(0, start),
          Math.min(Math.max(0, length), SCRIPT_LIMITS.byteArrayBytes + 1),
        ),
      ),
  ),
  native(
    'WriteFile(path[, start, n])',
    RANGE,
    'Replaces a file with its bytes.',
    (self, file, start, length) => self.card.changing.replace(file, self.string(start, length)),
  ),
  native('AppendFile(path)', [path], 'Adds its bytes to a file.', (self, file) =>
    self.card.changing.write(file, 'end', self.string()),
  ),
];

export const BYTE_ARRAY = objectClass<ByteArray>('roByteArray', {
  help: 'An array of numbers from 0 to 255.',
  create: native('roByteArray()', [], '', ({ card }) => new ByteArray(card)),
  methods: METHODS,
  shares: [CONTAINER_METHODS, ARRAY_METHODS],
});
