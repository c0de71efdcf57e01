import { kindByName } from '../../core/card/names';
import { explainOtherKind } from '../../core/card/other-kinds';
import { describeBytes, LIMITS } from '../../core/limits';
import { MEDIA_KINDS, type ClipKind } from '../../core/media-kinds';
import { causeOf, note, quote, warning, type Finding } from '../../core/problem';
import type { Disk } from '../system/disk';
import { withFile, type OpenFile } from '../system/open-file';
import { isCutOff } from './cut-off';
import { examineDecoded, examineStill, type ExaminedPicture } from './examine-picture';
import type { KnownFacts } from './known-facts';
import { secondsOf, type FfmpegInput, type Probe } from './probe';
import { COPY_AGAIN, refuse, refuseCutOff, refuseOversized, refuseUnknown } from './refusals';
import { isDecodedFormat, isStillFormat, readHead, sniff } from './sniff';
import { gistOf, MissingTool, type Tools } from './tools';

export type ExaminedMedia = ExaminedPicture | { via: 'ffmpeg'; kind: ClipKind; probe: Probe };

/** What examining needs of the engine. */
export interface Examiners {
  tools: Tools;
  known: KnownFacts;
}

export interface Examination {
  source: ExaminedMedia | null;
  findings: Finding[];
}

const NOTICEABLE_SECONDS = 0.5;
/** BrightAuthor names its files by their hashes alone. */
const POOL_FILE = /(^|\/)(sha\d+|md5)-[\da-f]+$/i;

async function examineClip(
  name: string,
  input: FfmpegInput,
  file: OpenFile,
  cutOff: boolean,
  { tools, known }: Examiners,
): Promise<Examination> {
  // An MP4 has one index for the whole file, so a part of it is no use. A stream plays as far as it goes.
  if (cutOff && input.container === 'mov') return refuseCutOff(name);
  let found: Probe;
  try {
    found = {
      ...(await known.about(file, `probe ${tools.configured.ffprobe}`, () => tools.probe(input))),
      input,
    };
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
  const kind = video ? 'video' : 'audio';
  return { source: { via: 'ffmpeg', kind, probe: found }, findings };
}

async function examineContent(
  name: string,
  path: string,
  file: OpenFile,
  examiners: Examiners,
): Promise<Examination> {
  if (!file.size) return refuse('empty-file', `${name} is empty. ${COPY_AGAIN}`);
  const head = await readHead(file);
  const format = sniff(head);
  if ((isStillFormat(format) || isDecodedFormat(format)) && file.size > LIMITS.stillBytes) {
    const sizes = `${describeBytes(file.size)}, and the limit for a picture is ${describeBytes(LIMITS.stillBytes)}`;
    return refuse('too-large', `${name} is ${sizes}. Save it smaller, or as JPEG.`);
  }
  if (isStillFormat(format)) return examineStill(name, file, head, format);
  if (isDecodedFormat(format)) return examineDecoded(name, { path, file, head }, format, examiners.known);
  return examineClip(name, { path, container: format }, file, await isCutOff(file, head, format), examiners);
}

/** Finds out what a file holds and whether it will play, from its headers. Throws if it cannot be read. */
export async function examine(
  file: string,
  path: string,
  examiners: Examiners,
  disk?: Disk,
): Promise<Examination> {
  const name = quote(file);
  // Before a look inside, as a raw photo would pass for a TIFF, and show its thumbnail.
  const otherKind = explainOtherKind(file);
  if (otherKind) return refuse('unsupported', otherKind);
  const { source, findings } = await withFile(
    path,
    (opened) => examineContent(name, path, opened, examiners),
    disk,
  );
  if (source && source.kind !== kindByName(file) && !POOL_FILE.test(file)) {
    const message = `${name} holds ${MEDIA_KINDS[source.kind].content}, though its name does not say so. It plays as what it is.`;
    findings.push(note('wrong-extension', message));
  }
  return { source, findings };
}
