import { readTail, type OpenFile } from './open-file';
import type { Format } from './sniff';

// Each test reads a header or a tail, and tells whether the file ends before its own structure says it should.

type Test = (file: OpenFile, head: Buffer) => boolean | Promise<boolean>;

const MOST_BOXES = 5000;
const SCAN_BYTES = 1024 * 1024;
const PACK_BYTES = 2048;
/** Programs that write to a pipe cannot know the size, and put a huge one. */
const UNKNOWN_RIFF_SIZE = 0x7fff0000;

const boxes: Test = async (file) => {
  let [position, indexed] = [0, false];
  for (let count = 0; position + 8 <= file.size; count++) {
    const header = await file.read(position, 16);
    const short = header.readUInt32BE(0);
    const size = short === 1 && header.length === 16 ? Number(header.readBigUInt64BE(8)) : short;
    const type = header.toString('latin1', 4, 8);
    // Some phones put their own data after the last box.
    if (count === MOST_BOXES || size < 8 || !/^[\w ]{4}$/.test(type)) return false;
    indexed ||= type === 'moov' || type === 'meta';
    position += size;
    if (position > file.size) return ['moov', 'moof', 'mdat'].includes(type);
  }
  return !indexed;
};

const riff: Test = (file, head) =>
  head.readUInt32LE(4) < UNKNOWN_RIFF_SIZE && head.readUInt32LE(4) > file.size;

async function holdsAfter(file: OpenFile, start: number, mark: Buffer): Promise<boolean> {
  if ((await readTail(file, Math.min(64, file.size - start))).includes(mark)) return true;
  // A motion photo carries a video after its picture, so the mark can be anywhere.
  for (let position = start; position < file.size; position += SCAN_BYTES) {
    if ((await file.read(position, SCAN_BYTES + mark.length)).includes(mark)) return true;
  }
  return false;
}

const jpeg: Test = async (file) => {
  // The segments before the scan are stepped over: a thumbnail among them has an end mark of its own.
  let position = 2;
  for (let count = 0; count < MOST_BOXES; count++) {
    const header = await file.read(position, 4);
    if (header.length < 4) return true;
    if (header[0] !== 0xff || header[1] === 0xda) break;
    position += header[1] === 0xff ? 1 : 2 + header.readUInt16BE(2);
  }
  return !(await holdsAfter(file, position, Buffer.from('ffd9', 'hex')));
};

const bmp: Test = (file, head) => {
  const isPlain = head.length >= 34 && head.readUInt32LE(14) >= 40 && [0, 3].includes(head.readUInt32LE(30));
  if (!isPlain) return head.readUInt32LE(2) > file.size;
  const rowBytes = Math.ceil((head.readInt32LE(18) * head.readUInt16LE(28)) / 32) * 4;
  return head.readUInt32LE(10) + rowBytes * Math.abs(head.readInt32LE(22)) > file.size + 3;
};

const matroska: Test = (file, head) => {
  const at = head.indexOf(Buffer.from('1853806701', 'hex'));
  if (at < 0 || at + 12 > head.length || head[at + 5] === 0xff) return false;
  return at + 12 + head.readUIntBE(at + 6, 6) > file.size;
};

const asf: Test = (file, head) => {
  const at = head.indexOf(Buffer.from('a1dcab8c47a9cf118ee400c00c205365', 'hex'));
  return at >= 0 && at + 48 <= head.length && Number(head.readBigUInt64LE(at + 40)) > file.size;
};

const programStream: Test = async (file) => {
  const tail = await readTail(file, 64 * PACK_BYTES);
  const pack = tail.lastIndexOf(Buffer.from('000001ba', 'hex'));
  if (pack < 0) return false;
  const isMpeg2 = (tail[pack + 4] ?? 0) >> 6 === 1;
  let position = pack + (isMpeg2 ? 14 + ((tail[pack + 13] ?? 0) & 7) : 12);
  while (position + 6 <= tail.length && tail.readUInt32BE(position) >> 8 === 1) {
    position += 6 + tail.readUInt16BE(position + 4);
  }
  if (position !== tail.length) return position > tail.length;
  // A failed copy stops at a block's edge, which is a pack's too. A whole stream closes with padding or an end code.
  const closing = tail.toString('hex', Math.max(0, tail.length - 3 * PACK_BYTES));
  return tail.length - pack === PACK_BYTES && !/000001b[79e]/.test(closing);
};

const TESTS: Partial<Record<Format, Test>> = {
  jpeg,
  bmp,
  png: async (file) => !(await holdsAfter(file, 0, Buffer.from('IEND'))),
  gif: async (file) => !(await readTail(file, 64)).includes(Buffer.from('003b', 'hex')),
  webp: riff,
  avif: boxes,
  mov: boxes,
  avi: riff,
  wav: riff,
  matroska,
  asf,
  mpeg: programStream,
  mpegts: (file) => file.size % 188 !== 0 && file.size % 192 !== 0,
};

/** An MP3 has no signature, but most start with a frame that states the length. */
const mp3: Test = async (file, head) => {
  const hasTag = head.toString('latin1', 0, 3) === 'ID3';
  const start = hasTag ? 10 + head.subarray(6, 10).reduce((size, byte) => size * 128 + byte, 0) : 0;
  const frame = await file.read(start, 64);
  const at = frame.toString('latin1').search(/Xing|Info/);
  if (frame[0] !== 0xff || at < 0 || at + 16 > frame.length || (frame.readUInt32BE(at + 4) & 3) !== 3)
    return false;
  return frame.readUInt32BE(at + 12) > file.size;
};

export async function isCutOff(file: OpenFile, head: Buffer, format: Format | undefined): Promise<boolean> {
  return (format ? TESTS[format] : mp3)?.(file, head) ?? false;
}
