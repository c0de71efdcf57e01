import type { Size } from '../media';

/** What an HLS playlist (RFC 8216) says. Addresses are as written. */
export interface StreamManifest {
  /** The other playlists that it names, its variants first. */
  playlists: string[];
  /** Its segments, keys and init sections. */
  parts: string[];
  /** Infinity unless it has segments and an end. */
  seconds: number;
  size: Size | undefined;
}

const VARIANT = '#EXT-X-STREAM-INF:';
const NAMES_A_PLAYLIST = /^#EXT-X-MEDIA:/;
const NAMES_A_PART = /^#EXT-X-(KEY|SESSION-KEY|MAP):/;
const URI_ATTRIBUTE = /(?<=[:,]\s*URI=")[^"]*/g;
/** Trick play, low latency, advert breaks and steering. Each would have the stage ask for more. */
const UNUSED =
  /^#EXT-X-(I-FRAME-STREAM-INF|IMAGE-|RENDITION-REPORT|PART|PRELOAD-HINT|SERVER-CONTROL|DATERANGE|CONTENT-STEERING|SESSION-DATA)/;

/** A music player's list of files has the same extension, and the same first line. */
export function isManifest(lines: string[]): boolean {
  const isHls = (line: string): boolean =>
    line.startsWith('#EXT-X-TARGETDURATION') || line.startsWith(VARIANT);
  return lines.find(Boolean) === '#EXTM3U' && lines.some(isHls);
}

/** Gives the playlist with every address in it replaced. */
export function replaceAddresses(
  lines: string[],
  replace: (address: string, is: 'variant' | 'rendition' | 'part') => string,
): string[] {
  const hasVariants = lines.some((line) => line.startsWith(VARIANT));
  return lines.flatMap((line) => {
    if (!line.startsWith('#')) return line ? replace(line, hasVariants ? 'variant' : 'part') : [];
    if (!line.startsWith('#EXT') || UNUSED.test(line)) return [];
    const is = NAMES_A_PLAYLIST.test(line) ? 'rendition' : NAMES_A_PART.test(line) ? 'part' : undefined;
    return is ? line.replace(URI_ATTRIBUTE, (address) => replace(address, is)) : line;
  });
}

export function readManifest(lines: string[]): StreamManifest {
  const named = { variant: new Set<string>(), rendition: new Set<string>(), part: new Set<string>() };
  replaceAddresses(lines, (address, is) => {
    named[is].add(address);
    return address;
  });
  const seconds = lines.reduce(
    (sum, line) => sum + Number(/^#EXTINF:\s*(\d+\.?\d*)/.exec(line)?.[1] ?? 0),
    0,
  );
  const variant = lines.find((line) => line.startsWith(VARIANT)) ?? '';
  const [width, height] = /RESOLUTION=(\d+)x(\d+)/.exec(variant)?.slice(1).map(Number) ?? [];
  return {
    playlists: [...named.variant, ...named.rendition],
    parts: [...named.part],
    seconds: lines.includes('#EXT-X-ENDLIST') ? seconds : Infinity,
    size: width && height ? { width, height } : undefined,
  };
}
