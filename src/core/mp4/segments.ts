import {
  findIsoBox,
  readHdlr,
  readIsoBoxes,
  readMdhd,
  readTfdt,
  readTfhd,
  readTkhd,
  readTrex,
  readTrun,
  type IsoBoxMap,
  type ParsedIsoBox,
} from '@svta/cml-iso-bmff';
import { VIDEO_CODECS } from '../stage/messages';
import type { Bytes } from './segment-reader';

export interface Track {
  id: number;
  kind: 'picture' | 'sound';
  /** A clip's first sound track is stereo. A second is the same sound in 5.1. */
  isSurround: boolean;
  mime: string;
  sampleEntry: string;
  timescale: number;
  /** An init segment that declares this track alone. */
  init: Bytes;
}

/** Times are in seconds, on the clip's own clock. */
export interface Fragment {
  track: Track;
  bytes: Bytes;
  start: number;
  end: number;
  lastFrameAt: number;
  frames: number;
  /** When its first sample is decoded, and when the one after its last would be, in the track's own units. */
  decoded: { from: number; to: number };
  /** The frames from which decoding can begin afresh. */
  keyframes: number[];
}

export const SOUND_MIME = 'audio/mp4; codecs="flac"';

const READERS = {
  readers: {
    hdlr: readHdlr,
    mdhd: readMdhd,
    tkhd: readTkhd,
    trex: readTrex,
    tfhd: readTfhd,
    tfdt: readTfdt,
    trun: readTrun,
  },
};
const LONGEST_FRAME_SECONDS = 0.25;
const NOT_A_KEYFRAME = 0x10000;
const UPRIGHT_MATRIX = [0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000];
/** In a `tkhd`, the matrix is followed by only the width and the height. */
const MATRIX_FROM_END = 44;
const STSD_FIRST_ENTRY_TYPE = 20;

type Box<Type extends keyof IsoBoxMap> = IsoBoxMap[Type] & ParsedIsoBox;

const parse = (bytes: Bytes): ParsedIsoBox[] => readIsoBoxes(bytes, READERS) as ParsedIsoBox[];

function find<Type extends keyof IsoBoxMap>(boxes: Iterable<unknown>, type: Type): Box<Type> {
  const box = findIsoBox(boxes as ParsedIsoBox[], (candidate) => candidate.type === type);
  if (!box) throw new Error(`the converted clip has no ${type} box`);
  return box as Box<Type>;
}

function children<Type extends keyof IsoBoxMap>(
  parent: { boxes: { type: string }[] },
  type: Type,
): Box<Type>[] {
  return parent.boxes.filter((box) => box.type === type) as Box<Type>[];
}

/** Each SourceBuffer takes one track, so each gets a copy in which the others are marked as free space. */
export function splitInit(init: Bytes): Track[] {
  const moov = find(parse(init), 'moov');
  const traks = children(moov, 'trak');
  const offsetOf = (box: ParsedIsoBox): number => box.view.byteOffset - init.byteOffset;
  const sounds = traks.filter((trak) => find([trak], 'hdlr').handlerType !== 'vide');
  return traks.map((trak) => {
    const header = find([trak], 'tkhd');
    const copy = init.slice();
    const otherDefaults = children(find([moov], 'mvex'), 'trex').filter(
      ({ trackId }) => trackId !== header.trackId,
    );
    for (const other of [...traks.filter((box) => box !== trak), ...otherDefaults]) {
      copy.set([0x66, 0x72, 0x65, 0x65], offsetOf(other) + 4);
    }
    // Chromium would keep the first clip's rotation for the whole timeline, so the stage turns the picture.
    const matrix = new DataView(copy.buffer, offsetOf(header) + header.size - MATRIX_FROM_END);
    UPRIGHT_MATRIX.forEach((value, index) => matrix.setUint32(index * 4, value));

    const typeAt = offsetOf(find([trak], 'stsd')) + STSD_FIRST_ENTRY_TYPE;
    const sampleEntry = String.fromCharCode(...init.subarray(typeAt, typeAt + 4));
    const kind = sounds.includes(trak) ? 'sound' : 'picture';
    const codec = Object.values(VIDEO_CODECS).find((known) => known.sampleEntry === sampleEntry);
    if (kind === 'picture' && !codec) throw new Error(`the video codec ${sampleEntry} is not known`);
    const { timescale } = find([trak], 'mdhd');
    return {
      id: header.trackId,
      kind,
      isSurround: sounds.indexOf(trak) > 0,
      mime: codec?.mime ?? SOUND_MIME,
      sampleEntry,
      timescale,
      init: copy,
    };
  });
}

/** Broadcast H.264 flags frames as keyframes that Chromium will not start from. Only an IDR frame counts. */
function holdsIdrFrame(sample: Bytes): boolean {
  const view = new DataView(sample.buffer, sample.byteOffset, sample.length);
  for (let at = 0; at + 4 < sample.length; at += 4 + view.getUint32(at)) {
    if ((view.getUint8(at + 4) & 0x1f) === 5) return true;
  }
  return false;
}

export interface Sample {
  duration: number;
  size: number;
  flags: number;
  /** How long after it is decoded it is shown. */
  delay: number;
  position: number;
}

export function readSamples(bytes: Bytes): { trackId: number; decodeTime: number; samples: Sample[] } {
  const traf = find(parse(bytes), 'traf');
  const defaults = find([traf], 'tfhd');
  const samples = children(traf, 'trun').flatMap((run) => {
    let end = run.dataOffset ?? 0;
    return run.samples.map((sample, index): Sample => {
      const size = sample.sampleSize ?? defaults.defaultSampleSize ?? 0;
      end += size;
      return {
        size,
        position: end - size,
        duration: sample.sampleDuration ?? defaults.defaultSampleDuration ?? 0,
        flags:
          (index ? undefined : run.firstSampleFlags) ??
          sample.sampleFlags ??
          defaults.defaultSampleFlags ??
          0,
        delay: sample.sampleCompositionTimeOffset ?? 0,
      };
    });
  });
  return { trackId: defaults.trackId, decodeTime: find([traf], 'tfdt').baseMediaDecodeTime, samples };
}

/** Reads a `moof` and its `mdat`, which hold one track. */
export function readFragment(bytes: Bytes, tracks: Track[]): Fragment {
  const { trackId, decodeTime, samples } = readSamples(bytes);
  const track = tracks.find(({ id }) => id === trackId);
  if (!track) throw new Error('the converted clip has a fragment of no track');

  const decoded = { from: decodeTime, to: decodeTime };
  const fragment: Fragment = {
    track,
    bytes,
    decoded,
    start: Infinity,
    end: 0,
    lastFrameAt: 0,
    frames: samples.length,
    keyframes: [],
  };
  for (const { duration, size, flags, delay, position } of samples) {
    const shownAt = (decoded.to + delay) / track.timescale;
    // A duration is the time to the next frame that is decoded. With B-frames, that of a held frame lands on a later one.
    const isOfAnother = delay >= duration && duration > LONGEST_FRAME_SECONDS * track.timescale;
    fragment.start = Math.min(fragment.start, shownAt);
    fragment.end = Math.max(
      fragment.end,
      (decoded.to + delay + (isOfAnother ? 1 : duration)) / track.timescale,
    );
    fragment.lastFrameAt = Math.max(fragment.lastFrameAt, shownAt);
    const isKeyframe =
      !(flags & NOT_A_KEYFRAME) &&
      (track.sampleEntry !== 'avc1' || holdsIdrFrame(bytes.subarray(position, position + size)));
    if (isKeyframe) fragment.keyframes.push(shownAt);
    decoded.to += duration;
  }
  return fragment;
}
