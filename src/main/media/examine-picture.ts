import { imageMeta, type ImageMeta } from 'image-meta';
import { decodeText } from '../../core/card/text';
import { LIMITS } from '../../core/limits';
import type { Size } from '../../core/media';
import { causeOf } from '../../core/problem';
import { USUAL_SCREEN } from '../../core/script/runtime/script-host';
import { turned } from '../../core/stage/geometry';
import { NEEDS_PASSWORD, type DecodedFormat, type PictureFacts } from '../decoders/decoder';
import { factsOfPicture } from '../decoders/run-decoder';
import type { OpenFile } from '../system/open-file';
import { readGif, webpRunMs } from './animation';
import { isCutOff } from './cut-off';
import type { KnownFacts } from './known-facts';
import { refuse, refuseCutOff, refuseOversized, refuseUnknown, type Refusal } from './refusals';
import { STILL_TYPES, type StillFormat } from './sniff';

/** `still`: Chromium decodes the file as it is. `decoder`: it is first drawn by a process of ours. */
export type ExaminedPicture =
  | { via: 'still'; kind: 'still'; mime: string; animated: boolean; size: Size; runMs?: number | undefined }
  | ({ via: 'decoder'; kind: 'still'; format: DecodedFormat } & PictureFacts);

type Examined = { source: ExaminedPicture; findings: [] } | Refusal;

/** A photo's size can stand behind megabytes of metadata. */
const HEADER_SIZES = [16 * 1024, 1024 * 1024, 32 * 1024 * 1024];
const HEIC_HEAD_BYTES = 64 * 1024;
const SVG_TAIL_CHARACTERS = 4096;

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

/** One that states no size takes the screen's. */
async function examineSvg(name: string, file: OpenFile): Promise<Examined> {
  const text = decodeText(await file.read(0, file.size));
  if (!/<svg[\s>]/.test(text)) return refuseUnknown(name, 'it is text, and holds no drawing');
  if (!/<\/svg\s*>|\/>\s*$/.test(text.slice(-SVG_TAIL_CHARACTERS))) return refuseCutOff(name);
  const { width, height } = (await readStillHeader(file)) ?? {};
  const size = width && height ? { width, height } : USUAL_SCREEN;
  return {
    source: { via: 'still', kind: 'still', mime: STILL_TYPES.svg, animated: true, size },
    findings: [],
  };
}

export async function examineStill(
  name: string,
  file: OpenFile,
  head: Buffer,
  format: StillFormat,
): Promise<Examined> {
  if (format === 'svg') return examineSvg(name, file);
  const header = await readStillHeader(file);
  const oversized = header && refuseOversized(name, header);
  if (oversized) return oversized;
  const gif = format === 'gif' ? readGif(await file.read(0, file.size)) : undefined;
  if (gif?.isCutOff ?? (await isCutOff(file, head, format))) return refuseCutOff(name);
  if (!header?.height) return refuseUnknown(name, 'its size cannot be read');
  const animated = header.animated ?? format === 'gif';
  const runMs = animated && format === 'webp' ? webpRunMs(await file.read(0, file.size)) : gif?.runMs;
  // EXIF orientations 5 to 8 lay the picture on its side.
  const size = turned({ width: header.width, height: header.height }, (header.orientation ?? 1) > 4 ? 90 : 0);
  return {
    source: { via: 'still', kind: 'still', mime: STILL_TYPES[format], animated, size, runMs },
    findings: [],
  };
}

/** A photo's header tells enough, and spares the start of a process before its first picture. */
async function heicFacts(file: OpenFile): Promise<PictureFacts | undefined> {
  const { width, height } = (await readStillHeader(file)) ?? {};
  const head = await file.read(0, HEIC_HEAD_BYTES);
  // A phone that is held upright stores the photo on its side, with a count of quarter turns.
  const turn = head.indexOf('irot');
  const isOnItsSide = turn >= 0 && (head[turn + 4] ?? 0) % 2 === 1;
  return width && height ? { size: turned({ width, height }, isOnItsSide ? 90 : 0) } : undefined;
}

export async function examineDecoded(
  name: string,
  { path, file, head }: { path: string; file: OpenFile; head: Buffer },
  format: DecodedFormat,
  known: KnownFacts,
): Promise<Examined> {
  if (await isCutOff(file, head, format)) return refuseCutOff(name);
  let facts = format === 'heic' ? await heicFacts(file) : undefined;
  try {
    facts ??= await known.about(file, format, () => factsOfPicture(format, path));
  } catch (thrown) {
    if (causeOf(thrown) !== NEEDS_PASSWORD) return refuseUnknown(name, causeOf(thrown));
    return refuse('needs-password', `${name} needs a password to be opened. Save it again without one.`);
  }
  const { pages, size } = facts;
  if (pages && pages > LIMITS.pdfPages)
    return refuse('too-large', `${name} has ${pages} pages. The limit is ${LIMITS.pdfPages}. Split it.`);
  const oversized = pages ? undefined : refuseOversized(name, size, LIMITS.decodedPixels);
  return oversized ?? { source: { via: 'decoder', kind: 'still', format, ...facts }, findings: [] };
}
