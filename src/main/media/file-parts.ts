import { splitPart } from '../../core/card/names';
import type { Inspection } from '../../core/media';
import { isClip } from '../../core/media-kinds';
import { error, quote } from '../../core/problem';
import type { ClipFile } from './clip-file';
import { describeMedia } from './describe-media';
import type { Drawing, DrawnPicture } from './drawn-picture';
import type { ExaminedMedia } from './examine';
import { inLanguage, type Probe } from './probe';
import { displaySizeOf } from './recipes';

/** What a library knows of a file. */
export interface Known extends Inspection {
  /** Absent if the file will not play. */
  served?: ClipFile | DrawnPicture | { mime: string };
  /** Gives a page of it, its cover, or the file in one language. */
  partOf?: (name: string) => Known;
}

export interface PartMaker {
  newId(name: string): string;
  draw(name: string, drawing: Drawing): DrawnPicture;
  clip(name: string, probe: Probe): ClipFile;
}

type Source = Exclude<ExaminedMedia, { via: 'still' }>;

const NOTHING: Known = { media: null, findings: [] };

function learnPart(name: string, whole: Known, source: Source, path: string, maker: PartMaker): Known {
  const { file, page = 0, isCover, language } = splitPart(name);
  if (source.via === 'ffmpeg') {
    const probe = language ? inLanguage(source.probe, language) : source.probe;
    if (language && probe === source.probe) return whole;
    const id = maker.newId(name);
    if (language) {
      const seconds = whole.media && isClip(whole.media) ? whole.media.durationMs / 1000 : undefined;
      const media = describeMedia({ ...source, probe }, id, seconds);
      return { media, findings: whole.findings, served: maker.clip(name, probe) };
    }
    if (!isCover || !probe.cover) return NOTHING;
    const media = { kind: 'still' as const, id, animated: false, size: displaySizeOf(probe.cover) };
    return { media, findings: [], served: maker.draw(name, { format: 'cover', probe }) };
  }
  if (language) return whole;
  const { format, pages = 1 } = source;
  if (page < 1 || page > pages) {
    const message = `${quote(file)} has no page ${page}. Name one from 1 to ${pages}.`;
    return { media: null, findings: [error('missing-page', message)] };
  }
  const served = maker.draw(name, { format, path, page });
  return { media: describeMedia(source, maker.newId(name)), findings: [], served };
}

/** Each part keeps its id for as long as its file stays the same. */
export function withParts(whole: Known, source: Source, path: string, maker: PartMaker): Known {
  const parts = new Map<string, Known>();
  const partOf = (name: string): Known => {
    const part = parts.get(name) ?? learnPart(name, whole, source, path, maker);
    parts.set(name, part);
    return part;
  };
  return { ...whole, partOf };
}
