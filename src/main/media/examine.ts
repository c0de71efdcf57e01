import { imageMeta, type ImageMeta } from 'image-meta';
import { kindByName } from '../../core/card/names';
import { describeBytes, LIMITS } from '../../core/limits';
import type { Size } from '../../core/media';
import { MEDIA_KINDS, type MediaKind } from '../../core/media-kinds';
import { causeOf, error, note, quote, warning, type Finding } from '../../core/problem';
import { turned } from '../../core/stage/geometry';
import type { Disk } from '../system/disk';
import { withFile, type OpenFile } from '../system/open-file';
import { isCutOff } from './cut-off';
import { probe, secondsOf, type FfmpegInput, type Probe } from './probe';
import { isStillFormat, readHead, sniff, STILL_TYPES, type StillFormat } from './sniff';
import { gistOf, MissingTool, type Tools } from './tools';

/** `still`: Chromium decodes the file as it is. `ffmpeg`: it goes through ffmpeg first. */
export type ExaminedMedia =
  | { via: 'still'; kind: 'still'; mime: string; animated: boolean; size: Size }
  | { via: 'ffmpeg'; kind: MediaKind; probe: Probe };

export interface Examination {
  source: ExaminedMedia | null;
  findings: Finding[];
}

/** A photo's size can stand behind megabytes of metadata. */
const HEADER_SIZES = [16 * 1024, 1024 * 1024, 32 * 1024 * 1024];
const NOTICEABLE_SECONDS = 0.5;
const COPY_AGAIN = 'Copy it onto the card again, and eject the card before you pull it out.';

const refuse = (code: string, message: string): Examination => ({
  source: null,
  findings: [error(code, message)],
});
const refuseCutOff = (name: string): Examination =>
  refuse('cut-off', `${name} is cut off before its end. ${COPY_AGAIN}`);
const refuseUnknown = (name: string, cause: string): Examination =>
  refuse(
    'bad-media',
    `${name} is damaged, or is not a video, picture or sound (${cause}). Check that it opens on a computer, and export it again.`,
  );

function refuseOversized(name: string, { width, height }: Size): Examination | undefined {
  if (width * height <= LIMITS.stillPixels && Math.max(width, height) <= LIMITS.stillSide) return undefined;
  const limit = `${LIMITS.stillPixels / 1e6} megapixels, and ${LIMITS.stillSide} pixels a side`;
  return refuse(
    'too-large',
    `${name} is ${width} by ${height} pixels. The limit is ${limit}. Save it smaller.`,
  );
}

async function readStillHeader(file: OpenFile): Promise<ImageMeta | undefined> {
  for (const length of HEADER_SIZES) {
    const head = await file.read(0, length);
    try {
      return imageMeta(head);
    } catch {
      if (length >= file.size) break;
    }
  }
  return undefined;
}

async function examineStill(
  name: string,
  file: OpenFile,
  head: Buffer,
  format: StillFormat,
): Promise<Examination> {
  const header = await readStillHeader(file);
  const oversized = header && refuseOversized(name, header);
  if (oversized) return oversized;
  if (await isCutOff(file, head, format)) return refuseCutOff(name);
  if (!header?.height) return refuseUnknown(name, 'its size cannot be read');
  const animated = header.animated ?? format === 'gif';
  // EXIF orientations 5 to 8 lay the picture on its side.
  const size = turned({ width: header.width, height: header.height }, (header.orientation ?? 1) > 4 ? 90 : 0);
  return { source: { via: 'still', kind: 'still', mime: STILL_TYPES[format], animated, size }, findings: [] };
}

async function examineClip(
  name: string,
  input: FfmpegInput,
  cutOff: boolean,
  tools: Tools,
): Promise<Examination> {
  // An MP4 has one index for the whole file, so a part of it is no use. A stream plays as far as it goes.
  if (cutOff && input.container === 'mov') return refuseCutOff(name);
  let found: Probe;
  try {
    found = await probe(await tools.ffprobe(), input);
  } catch (thrown) {
    if (thrown instanceof MissingTool)
      return refuse('no-ffmpeg', `${name} cannot be played: ${thrown.message}.`);
    return cutOff ? refuseCutOff(name) : refuseUnknown(name, gistOf(causeOf(thrown), input.path));
  }
  const { video, audio } = found;
  if (!video && !audio)
    return cutOff ? refuseCutOff(name) : refuseUnknown(name, 'it holds no picture or sound');
  if (video && !video.codec_name) return refuseUnknown(name, 'its video codec is not known');
  const oversized = video && refuseOversized(name, { width: video.width ?? 0, height: video.height ?? 0 });
  if (oversized) return oversized;

  const findings: Finding[] = [];
  if (cutOff)
    findings.push(warning('cut-off', `${name} is cut off, and plays only as far as it goes. ${COPY_AGAIN}`));
  if (video && audio && secondsOf(video) && secondsOf(audio) > secondsOf(video) + NOTICEABLE_SECONDS) {
    findings.push(
      note('long-sound', `the sound of ${name} outlasts its picture, and stops with the picture.`),
    );
  }
  const kind = input.container === 'tiff_pipe' ? 'still' : video ? 'video' : 'audio';
  return { source: { via: 'ffmpeg', kind, probe: found }, findings };
}

async function examineContent(
  name: string,
  path: string,
  file: OpenFile,
  tools: Tools,
): Promise<Examination> {
  if (!file.size) return refuse('empty-file', `${name} is empty. ${COPY_AGAIN}`);
  const head = await readHead(file);
  const format = sniff(head);
  if (format === 'heic')
    return refuse('unsupported', `${name} is a HEIC photo, which is not played. Export it as JPEG.`);
  if ((isStillFormat(format) || format === 'tiff_pipe') && file.size > LIMITS.stillBytes) {
    const sizes = `${describeBytes(file.size)}, and the limit for a picture is ${describeBytes(LIMITS.stillBytes)}`;
    return refuse('too-large', `${name} is ${sizes}. Save it smaller, or as JPEG.`);
  }
  if (isStillFormat(format)) return examineStill(name, file, head, format);
  return examineClip(name, { path, container: format }, await isCutOff(file, head, format), tools);
}

/** Finds out what a file holds and whether it will play, from its headers. Throws if it cannot be read. */
export async function examine(file: string, path: string, tools: Tools, disk?: Disk): Promise<Examination> {
  const name = quote(file);
  const { source, findings } = await withFile(
    path,
    (opened) => examineContent(name, path, opened, tools),
    disk,
  );
  if (source && source.kind !== kindByName(file)) {
    const message = `${name} holds ${MEDIA_KINDS[source.kind].content}, though its name does not say so. It plays as what it is.`;
    findings.push(note('wrong-extension', message));
  }
  return { source, findings };
}
