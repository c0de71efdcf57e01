import { isClip, MEDIA_KINDS, type MediaKind } from '../media-kinds';

/** What a card with no control file is said to play. */
export const BARE_FOLDER = 'folder';

export const COVER = '#cover';

const KIND_BY_EXTENSION = new Map(
  Object.entries(MEDIA_KINDS).flatMap(([kind, { extensions }]) =>
    extensions.split(' ').map((extension) => [extension, kind as MediaKind] as const),
  ),
);

/** Cards were FAT, which ignores case, and a Mac writes accents decomposed. */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** Nobody can see which kind of space or apostrophe a name has, or type the one that a Mac put there. */
export const foldFileName = (name: string): string =>
  foldName(name)
    .replace(/\p{Zs}/gu, ' ')
    .replace(/[‘’ʼ´`]/g, "'");

export interface NamedPart {
  file: string;
  /** `menu.pdf#3` */
  page?: number;
  /** `song.mp3#cover` is the picture in a sound file. */
  isCover?: true;
  /** `film.mp4#de` is the film with its German sound and subtitles, as far as it has them. */
  language?: string;
  /** Of `quiz.html?level=2`, from the question mark or hash on. */
  query?: string;
}

export function splitPart(name: string): NamedPart {
  if (!/[#?]/.test(name) || isAddress(name)) return { file: name };
  const [, pdf, page] = /^(.*\.pdf)#(\d+)$/i.exec(name) ?? [];
  if (pdf) return { file: pdf, page: Number(page) };
  const [, html, query] = /^(.*?\.html?)([?#].*)$/i.exec(name) ?? [];
  if (html && query && (query.includes('?') || !KIND_BY_EXTENSION.has(extensionOf(name))))
    return { file: html, query };
  const [, clip, language] = /^(.*\.\w+)#([a-z]{2,3}(?:-[a-z\d]+)?)$/.exec(name) ?? [];
  if (clip && language) return { file: clip, language };
  return name.endsWith(COVER) ? { file: name.slice(0, -COVER.length), isCover: true } : { file: name };
}

/** The name as the card wrote it. */
export function withoutLanguage(name: string): string {
  const { file, language } = splitPart(name);
  return language ? file : name;
}

export function extensionOf(name: string): string {
  return /\.([^./\\]*)$/.exec(name)?.[1]?.toLowerCase() ?? '';
}

export function withoutExtension(name: string): string {
  return name.replace(/\.[^./\\]*$/, '');
}

/** Of a stream or a page on a server. It stands wherever a file's name may. */
export const isAddress = (name: string): boolean => /^https?:\/\/\S/i.test(name);

/** What the name promises. The content decides how a file is decoded. */
export function kindByName(name: string): MediaKind | undefined {
  if (!isAddress(name)) return KIND_BY_EXTENSION.get(extensionOf(splitPart(name).file));
  const kind = KIND_BY_EXTENSION.get(extensionOf(name.replace(/^\w+:\/\/[^/]*|[?#].*/g, '')));
  return (kind ? isClip({ kind }) : /m3u8/i.test(name)) ? 'video' : 'page';
}

/** The page that a folder stands for, if it has one. */
export const isIndexPage = (path: string): boolean => /(^|\/)index\.html?$/i.test(path);

export const isTableName = (name: string): boolean => ['csv', 'xlsx'].includes(extensionOf(name));

export const isScriptName = (name: string): boolean => ['bas', 'brs'].includes(extensionOf(name));

export const SUBTITLE_EXTENSIONS = ['srt', 'vtt', 'ass', 'ssa'];

export const isStream = (name: string): boolean =>
  isAddress(name) ? kindByName(name) === 'video' : extensionOf(name) === 'm3u8';

const CAMERAS_OWN =
  /^(thmbnl|avchdtn|canonmsc|__macosx|lost\.dir|found\.\d+|thumbs\.db|desktop\.ini|autorun\.inf)$|\.(thm|lrv|lrf|ctg|aae|xmp|cpi|mpl|bdm|moi|pgi|ifo|bup)$/i;

/** Hidden files, a Mac's `._` twins among them, Excel's lock, and what a system or a camera keeps for itself. */
export function isLitter(name: string): boolean {
  return name.startsWith('.') || name.startsWith('~$') || isSystemsOwn(name) || CAMERAS_OWN.test(name);
}

const SYSTEMS_OWN =
  /^(\._.*|\.DS_Store|\.Trash.*|\.Spotlight-V100|\.fseventsd|\.TemporaryItems|System Volume Information|\$RECYCLE\.BIN|lost\+found|vitrine-reports|vitrine-before)$/i;

/** The folder on a stick that the operator screen saves reports in. */
export const REPORTS_FOLDER = 'vitrine-reports';

/** The folder on a stick that the studio moves an earlier card's files into. */
export const BEFORE_FOLDER = 'vitrine-before';

/** What Windows, macOS, Linux or the player puts on a stick for itself. */
export const isSystemsOwn = (name: string): boolean => SYSTEMS_OWN.test(name);

/** Whether a card could play a file of this name, or be run by it. */
export function affectsPlay(name: string): boolean {
  const isText =
    ['bsp', 'bas', 'brs', 'm3u', ...SUBTITLE_EXTENSIONS].includes(extensionOf(name)) ||
    foldName(name) === 'autoschedule.txt';
  return isText || isTableName(name) || kindByName(name) !== undefined;
}

// Pinned to one locale, so that a card plays in the same order everywhere.
const FILE_MANAGER_ORDER = new Intl.Collator('en', { numeric: true, sensitivity: 'accent' });

const compareCodes = (a: string, b: string): number => Number(a > b) - Number(a < b);

export function compareNames(a: string, b: string): number {
  return (
    FILE_MANAGER_ORDER.compare(withoutExtension(a), withoutExtension(b)) ||
    FILE_MANAGER_ORDER.compare(a, b) ||
    compareCodes(a, b)
  );
}

/** The stick key and updates are the player's, and a DVD's menus are not for a sign. */
export const isLeftOnPurpose = (path: string): boolean =>
  /(^|\/)(vitrine[-. _]key(\.txt){0,2}|(video_ts|vts_\d\d_0)\.vob)$|\.vitrine-update$/.test(foldName(path));
