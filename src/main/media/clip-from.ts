import { readIsoBoxes, readTfra, type TrackFragmentRandomAccessBox } from '@svta/cml-iso-bmff';
import type { Bytes } from '../../core/mp4/segment-reader';
import { readFragment, splitInit, type Fragment } from '../../core/mp4/segments';
import type { ServedFile } from '../system/body';

/** A flush of ffmpeg can leave a track's sound this many fragments before its picture. */
const FRAGMENTS_FOR_SOUND = 2;
const BOX_HEADER_BYTES = 8;

async function readSpan(file: ServedFile, start: number, end: number): Promise<Bytes> {
  const bytes = new Uint8Array(end - start);
  for (let at = 0; at < bytes.length;) {
    const piece = (await file.read(start + at)).subarray(0, bytes.length - at);
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** Where each track's fragments begin, by the `mfra` box that ffmpeg ends a clip with, and where that box does. */
async function readIndex(file: ServedFile): Promise<{ tracks: Map<number, number[]>; end: number }> {
  const end = file.size - new DataView((await readSpan(file, file.size - 4, file.size)).buffer).getUint32(0);
  const boxes = readIsoBoxes(await readSpan(file, end + BOX_HEADER_BYTES, file.size), {
    readers: { tfra: readTfra },
  });
  const lists = boxes.filter(({ type }) => type === 'tfra') as TrackFragmentRandomAccessBox[];
  return {
    tracks: new Map(
      lists.map(({ trackId, entries }) => [trackId, entries.map(({ moofOffset }) => moofOffset)]),
    ),
    end,
  };
}

/** A stored clip without the fragments that lie before the last keyframe at or before `seconds`. */
export async function clipFrom(
  file: ServedFile,
  seconds: number,
): Promise<{ file: ServedFile; clipStart: number }> {
  const index = await readIndex(file);
  const edges = [...[...index.tracks.values()].flat().sort((a, b) => a - b), index.end];
  const init = await readSpan(file, 0, edges[0] ?? 0);
  const tracks = splitInit(init);
  const starts = index.tracks.get(tracks[0]?.id ?? 0) ?? [];
  const fragmentAt = async (place: number): Promise<Fragment> => {
    const start = starts[place] ?? 0;
    return readFragment(await readSpan(file, start, edges[edges.indexOf(start) + 1] ?? 0), tracks);
  };

  const clipStart = (await fragmentAt(0)).start;
  const time = clipStart + seconds;
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((await fragmentAt(middle)).start <= time) low = middle;
    else high = middle - 1;
  }
  while (low > 0 && !(await fragmentAt(low)).keyframes.some((keyframe) => keyframe <= time)) low--;

  const leftOut = low > FRAGMENTS_FOR_SOUND ? (starts[low - FRAGMENTS_FOR_SOUND] ?? 0) - init.length : 0;
  return {
    clipStart,
    file: {
      size: file.size - leftOut,
      read: (position) =>
        position < init.length ? Promise.resolve(init.subarray(position)) : file.read(position + leftOut),
      close: () => file.close(),
    },
  };
}
