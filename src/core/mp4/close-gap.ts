import type { Bytes } from './segment-reader';
import { readSamples } from './segments';

const BASE_IS_MOOF = 0x020000;
const VERSION_1 = 0x01000000;
/** A data offset, and each sample's duration, size, flags and delay. */
const ALL_SAMPLE_FIELDS = 0xf01;

/** A box as 32-bit words. */
function box(type: string, ...content: number[]): number[] {
  const name = type.split('').reduce((word, letter) => word * 256 + letter.charCodeAt(0), 0);
  return [4 * (content.length + 2), name, ...content];
}

/**
 * Where a frame is held for over a second, ffmpeg ends a fragment before it knows how long that lasts. Chromium takes the
 * gap for a break, and drops all up to the next keyframe. This has the next fragment's first frame decoded `gap` sooner.
 */
export function closeGap(bytes: Bytes, gap: number): Bytes {
  const { trackId, decodeTime, samples } = readSamples(bytes);
  const from = decodeTime - gap;
  const fields = samples.flatMap(({ duration, size, flags, delay }, index) =>
    index ? [duration, size, flags, delay] : [duration + gap, size, flags, delay + gap],
  );
  const moofWith = (dataOffset: number): number[] =>
    box(
      'moof',
      ...box('mfhd', 0, 1),
      ...box(
        'traf',
        ...box('tfhd', BASE_IS_MOOF, trackId),
        ...box('tfdt', VERSION_1, Math.floor(from / 2 ** 32), from % 2 ** 32),
        ...box('trun', VERSION_1 | ALL_SAMPLE_FIELDS, samples.length, dataOffset, ...fields),
      ),
    );
  const oldLength = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
  const length = 4 * moofWith(0).length;
  const closed = new Uint8Array(length + bytes.length - oldLength);
  const view = new DataView(closed.buffer);
  moofWith(length + (samples[0]?.position ?? 0) - oldLength).forEach((word, at) =>
    view.setUint32(4 * at, word),
  );
  closed.set(bytes.subarray(oldLength), length);
  return closed;
}
