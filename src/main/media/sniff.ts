import { decodeText } from '../../core/card/text';
import type { DecodedFormat } from '../decoders/decoder';
import type { OpenFile } from '../system/open-file';

export const STILL_TYPES = {
  jpeg: 'image/jpeg',
  png: 'image/png',
  bmp: 'image/bmp',
  gif: 'image/gif',
  webp: 'image/webp',
  avif: 'image/avif',
  svg: 'image/svg+xml',
} as const;

export type StillFormat = keyof typeof STILL_TYPES;
/** Named as ffmpeg names them. */
export type ContainerFormat =
  'mov' | 'mpeg' | 'mpegts' | 'mpegvideo' | 'matroska' | 'avi' | 'wav' | 'asf' | 'mp3' | 'ogg' | 'flac';
export type Format = StillFormat | ContainerFormat | DecodedFormat;

export const isDecodedFormat = (format: Format | undefined): format is DecodedFormat =>
  format === 'heic' || format === 'pdf' || format === 'tiff';

export const isStillFormat = (format: Format | undefined): format is StillFormat =>
  format !== undefined && format in STILL_TYPES;

/** Each pattern is matched against the first bytes, in hex. */
const SIGNATURES: readonly (readonly [RegExp, Format])[] = [
  [/^ffd8ff/, 'jpeg'],
  [/^89504e47/, 'png'],
  [/^424d.{26}000000/, 'bmp'],
  [/^47494638/, 'gif'],
  [/^52494646.{8}57454250/, 'webp'],
  [/^52494646.{8}41564920/, 'avi'],
  [/^52494646.{8}57415645/, 'wav'],
  [/^(49492[ab]00|4d4d002[ab])/, 'tiff'],
  [/^255044462d/, 'pdf'],
  [/^.{8}66747970617669(66|73)/, 'avif'],
  [/^.{8}66747970(686569|686576|6d696631|6d736631)/, 'heic'],
  [/^.{8}(66747970|6d6f6f76|6d646174|77696465)/, 'mov'],
  [/^000001ba/, 'mpeg'],
  [/^000001b3/, 'mpegvideo'],
  [/^1a45dfa3/, 'matroska'],
  [/^3026b275/, 'asf'],
  [/^4f676753/, 'ogg'],
  [/^664c6143/, 'flac'],
  [/^ff[ef][2-5a-d]/, 'mp3'],
  [/^(47.{374}){3}|^(.{8}47.{374}){3}/, 'mpegts'],
];

const HEAD_BYTES = 1024;

/** The first bytes of a file, after the ID3 tag that may stand before any kind of sound. */
export async function readHead(file: OpenFile): Promise<Buffer> {
  const head = await file.read(0, HEAD_BYTES);
  if (head.toString('latin1', 0, 3) !== 'ID3') return head;
  return file.read(10 + head.subarray(6, 10).reduce((size, byte) => size * 128 + byte, 0), HEAD_BYTES);
}

/** What a file is by its content. ffmpeg, left to guess, can be swayed by a wrong extension. */
export function sniff(head: Buffer): Format | undefined {
  const hex = head.toString('hex');
  const marked = SIGNATURES.find(([pattern]) => pattern.test(hex))?.[1];
  if (marked) return marked;
  // A PDF may have other bytes before its mark, and an SVG a long comment.
  const text = decodeText(head).trimStart();
  if (text.includes('%PDF-')) return 'pdf';
  return /^<(svg|\?xml|!--|!doctype svg)/i.test(text) ? 'svg' : undefined;
}
