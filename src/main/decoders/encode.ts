import { outputOf, startChild } from '../system/child-process';
import type { Pixels } from './decoder';

/** Up to here PNG is quick enough, and keeps the edges of text. */
const MOST_PNG_PIXELS = 2_500_000;
const LONGEST_SEGMENT = 0xffff;

function isOpaque(rgba: Uint8Array): boolean {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== 255) return false;
  return true;
}

function withProfile(jpeg: Buffer, profile: Uint8Array): Buffer {
  const segment = Buffer.concat([Buffer.from('\xff\xe2\0\0ICC_PROFILE\0\x01\x01', 'latin1'), profile]);
  if (segment.length > LONGEST_SEGMENT) return jpeg;
  segment.writeUInt16BE(segment.length - 2, 2);
  return Buffer.concat([jpeg.subarray(0, 2), segment, jpeg.subarray(2)]);
}

/** As a PNG, or as a JPEG of the best quality if it is large or has a profile. */
export async function encode({ width, height, rgba, profile }: Pixels, ffmpeg: string): Promise<Buffer> {
  const hasAlpha = !isOpaque(rgba);
  const isJpeg = !hasAlpha && (width * height > MOST_PNG_PIXELS || profile !== undefined);
  const codec = isJpeg
    ? 'mjpeg -pix_fmt yuvj444p -q:v 2 -huffman default'
    : `png -pix_fmt ${hasAlpha ? 'rgba' : 'rgb24'} -compression_level 1`;
  const words = `-v error -f rawvideo -pix_fmt rgba -s ${width}x${height} -i pipe:0 -frames:v 1 -c:v ${codec} -f image2pipe pipe:1`;
  const child = startChild(ffmpeg, words.split(' '), { takesInput: true });
  child.input.end(rgba);
  const encoded = await outputOf(child);
  return isJpeg && profile ? withProfile(encoded, profile) : encoded;
}
