import { LIMITS } from '../limits';
import { problemAt, warning, wholeFile, type Finding } from '../problem';
import { leavesCard, type CardFiles } from './card-files';
import { guessCodePage } from './code-pages';
import { isSameLanguage } from './languages';
import { extensionOf, isAddress, splitPart, SUBTITLE_EXTENSIONS, withoutExtension } from './names';
import { isTiming, parseSubtitles, type Subtitles } from './subtitle-text';
import { decodeLines, isUnicode, LINE_END } from './text';

const LANGUAGE = /^\.([a-z]{2,3}(?:[-_][a-z\d]+)?)(?:\.(?:forced|default|sdh|cc))?$/i;
const MOST_TO_DETECT = 20_000;

/**
 * `film.srt` comes first, then `film.mp4.srt`, and then those that name a language, in name order. Where a language
 * is asked for, its own file comes before them all, and no other language's counts.
 */
async function findBeside(name: string, files: CardFiles): Promise<string | undefined> {
  const { file: video, language } = splitPart(name);
  const stem = withoutExtension(video);
  const rankOf = (file: string): number => {
    const middle = withoutExtension(file).normalize().slice(stem.normalize().length);
    const tag = LANGUAGE.exec(middle)?.[1];
    const place = [
      language !== undefined && isSameLanguage(language, tag),
      !middle,
      middle.toLowerCase() === `.${extensionOf(video)}`,
      !language && tag !== undefined,
    ].indexOf(true);
    const kind = SUBTITLE_EXTENSIONS.indexOf(extensionOf(file));
    return place < 0 || kind < 0 ? Infinity : place * SUBTITLE_EXTENSIONS.length + kind;
  };
  return (await files.startingWith(`${stem}.`))
    .filter((file) => rankOf(file) < Infinity)
    .sort((a, b) => rankOf(a) - rankOf(b))[0];
}

/** The bytes of the lines that are speech, as numbers and styles would mislead the detector. */
function wordsIn(bytes: Uint8Array): Uint8Array {
  const lines = Array.from(bytes.subarray(0, 10 * MOST_TO_DETECT), (byte) => String.fromCharCode(byte))
    .join('')
    .split(/[\r\n]+/);
  const speech = lines.filter((line) => !isTiming(line) && !/^(\d+$|\[|(?!Dialogue)\w+: )/.test(line));
  const words = speech.map((line) => line.replace(/^Dialogue:([^,]*,){9}/, '')).join(' ');
  return Uint8Array.from(words.slice(0, MOST_TO_DETECT), (character) => character.charCodeAt(0));
}

async function readLines(file: string, files: CardFiles): Promise<{ lines?: string[]; finding?: Finding }> {
  if ((await files.find(file)).found === 'outside') return { finding: leavesCard(file) };
  const bytes = await files.bytes(file, LIMITS.textFileBytes, 'a text file');
  if (!(bytes instanceof Uint8Array)) return { finding: bytes };
  if (isUnicode(bytes) || !decodeLines(bytes)) {
    const lines = await files.lines(file);
    return Array.isArray(lines) ? { lines } : { finding: lines };
  }
  const { name, isDoubtful } = await guessCodePage(wordsIn(bytes));
  const lines = new TextDecoder(name)
    .decode(bytes, { stream: true })
    .split(LINE_END)
    .map((line) => line.trim());
  const doubt = `this file does not say how its letters are stored, and is read as ${name}. If they look wrong, save it as UTF-8.`;
  return { lines, ...(isDoubtful && { finding: warning('doubtful-encoding', doubt) }) };
}

export async function subtitlesBeside(
  video: string,
  files: CardFiles,
): Promise<Subtitles & { file?: string }> {
  const file = isAddress(video) ? undefined : await findBeside(video, files);
  if (file === undefined) return { subtitles: [], problems: [] };
  const { lines, finding } = await readLines(file, files);
  const { subtitles, problems } = lines ? await parseSubtitles(file, lines) : { subtitles: [], problems: [] };
  const own = finding ? [problemAt(wholeFile(file), { ...finding, severity: 'warning' })] : [];
  return { file, subtitles, problems: [...own, ...problems] };
}
