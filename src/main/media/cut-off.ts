import { readTail, type OpenFile } from '../system/open-file';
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

/** Most begin with a frame that states the length. */
const mp3: Test = (file, head) => {
  const at = head.toString('latin1', 0, 64).search(/Xing|Info/);
  if (at < 0 || at + 16 > head.length || (head.readUInt32BE(at + 4) & 3) !== 3) return false;
  return head.readUInt32BE(at + 12) > file.size;
};

const PACK_START = 0x1ba;

/** Where the run of packs and packets that starts at `position` ends, and how many it has. */
function followPackets(bytes: Buffer, position: number): { end: number; count: number } {
  let count = 0;
  for (; position + 6 <= bytes.length; count++) {
    const code = bytes.readUInt32BE(position);
    if (code < PACK_START || code > 0x1ff) break;
    const isMpeg2 = bytes.readUInt8(position + 4) >> 6 === 1;
    if (code === PACK_START) position += isMpeg2 ? 14 + ((bytes[position + 13] ?? 0) & 7) : 12;
    else position += 6 + bytes.readUInt16BE(position + 4);
  }
  return { end: position, count };
}

const programStream: Test = async (file) => {
  const tail = await readTail(file, 128 * PACK_BYTES);
  const prefix = Buffer.from('000001', 'hex');
  for (let at = tail.indexOf(prefix); at >= 0; at = tail.indexOf(prefix, at + 1)) {
    const { end, count } = followPackets(tail, at);
    // Sound can hold what looks like a start code, but hardly three in a row.
    if (count < 3) continue;
    if (end > tail.length) return true;
    if (end < tail.length) return tail.length - end < 6 && tail.toString('hex', end) !== '000001b9';
    // A failed copy stops at a block's edge, which is a packet's too. A whole stream closes with padding or an end code.
    const closing = tail.toString('hex', Math.max(0, tail.length - 3 * PACK_BYTES));
    return file.size % PACK_BYTES === 0 && !/000001b[79e]/.test(closing);
  }
  return false;
};

const TESTS: Partial<Record<Format, Test>> = {
  jpeg,
  bmp,
  png: async (file) => !(await holdsAfter(file, 0, Buffer.from('IEND'))),
  pdf: async (file) => !(await holdsAfter(file, 0, Buffer.from('%%EOF'))),
  heic: boxes,
  webp: riff,
  avif: boxes,
  mov: boxes,
  avi: riff,
  wav: riff,
  mp3,
  matroska,
  asf,
  mpeg: programStream,
  mpegts: (file) => file.size % 188 !== 0 && file.size % 192 !== 0,
};

export async function isCutOff(file: OpenFile, head: Buffer, format: Format | undefined): Promise<boolean> {
  return (format && TESTS[format]?.(file, head)) ?? false;
}
