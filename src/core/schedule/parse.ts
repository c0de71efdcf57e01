import type { CardFiles } from '../card/card-files';
import { extensionOf, isScriptName, isTableName, kindByName } from '../card/names';
import type { When } from '../hours/calendar';
import { quote, reportAt, warning, type Place, type Problem } from '../problem';
import { OFF, type Timing } from './schedule';
import { looksLikeTime, parseTime, TIME_FORM } from './time';

/** A time and the name that goes with it. */
export interface Pair {
  timing: Timing;
  place: Place;
  /** Empty for what the card would play with no schedule. */
  name: string;
  namePlace: Place;
}

export const isOff = (name: string): boolean => name.toLowerCase() === OFF;

export const isSchedulable = (name: string): boolean =>
  kindByName(name) !== undefined || isTableName(name) || isScriptName(name) || extensionOf(name) === 'bsp';

const PADDING = ' \t\u00a0,;';

/** Without the quotes and empty cells that a spreadsheet puts around a line. */
export function bare(text: string): string {
  let [start, end] = [0, text.length];
  const isSpare = (at: number): boolean => `${PADDING}"“”`.includes(text.charAt(at));
  while (start < end && isSpare(start)) start++;
  while (start < end && isSpare(end - 1)) end--;
  return text.slice(start, end);
}

/** A real file's name beats a comment or a time, so `rembrandt.bmp` and `1.2.mpg` play. */
async function kindOfLine(text: string, files: CardFiles): Promise<'time' | 'comment' | 'name'> {
  if (isSchedulable(text) && (await files.find(text)).found === 'file') return 'name';
  if (/^rem/i.test(text)) return /^\S+$/.test(text) && isSchedulable(text) ? 'name' : 'comment';
  const isNumberedFile = isSchedulable(text) && !text.includes(':');
  return looksLikeTime(text) && !isNumberedFile ? 'time' : 'name';
}

export async function parseSchedule(
  file: string,
  lines: string[],
  files: CardFiles,
  problems: Problem[],
): Promise<Pair[]> {
  const pairs: Pair[] = [];
  /** A time that waits for its file. One that was no good has no `when`, and takes its file with it. */
  let open: { when?: When; place: Place } | undefined;
  let isPastTitle = false;
  const close = (name: string | undefined, namePlace: Place): void => {
    if (open?.when && name) pairs.push({ timing: { when: open.when }, place: open.place, name, namePlace });
    else if (open?.when) {
      const message = 'no file follows this time, so it is left out. Name what to play on the next line.';
      reportAt(open.place, problems)(warning('no-file', message));
    }
    open = undefined;
  };

  for (const [index, line] of lines.entries()) {
    const text = bare(line);
    const kind = text ? await kindOfLine(text, files) : 'comment';
    const place = { file, line: index + 1 };
    if (kind === 'time') {
      close(undefined, place);
      const { when, rest } = parseTime(text, reportAt(place, problems));
      [open, isPastTitle] = [{ when, place }, true];
      if (bare(rest)) close(bare(rest), place);
    } else if (kind === 'name' && open) close(text, place);
    else if (kind === 'name' && (isPastTitle || isSchedulable(text))) {
      const fix = isSchedulable(text)
        ? `Put a time on the line before it. ${TIME_FORM}`
        : 'If it is a comment, start it with REM.';
      reportAt(place, problems)(warning('no-time', `${quote(text)} has no time, and is ignored. ${fix}`));
    }
  }
  close(undefined, { file, line: null });
  return pairs;
}
