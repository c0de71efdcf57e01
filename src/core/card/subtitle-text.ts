import { problemAt, warning, wholeFile, type Problem } from '../problem';

export interface Subtitle {
  startMs: number;
  endMs: number;
  text: string;
}

export interface Subtitles {
  subtitles: Subtitle[];
  problems: Problem[];
}

type BadLine = (index: number) => void;

const MARKUP = /<\/?(?:[ibuscv]|font|lang|ruby|rt|span|em|strong)(?:[ .][^<>]*)?>|<\d[\d:.]*>|\{\\[^{}]*\}/gi;
const ASS_FIELDS = 'layer,start,end,style,name,marginl,marginr,marginv,effect,text'.split(',');

/** An arrow among words is text. */
export const isTiming = (line: string): boolean => /^\s*[\d:.,]*\d[:.,]\d[\w:.,]*\s*-->/.test(line);

function parseTime(text = ''): number | undefined {
  const match = /^(?:(\d+):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,3}))?(?:\s|$)/.exec(text.trim());
  if (!match) return undefined;
  const [, hours = '0', minutes, seconds, fraction = ''] = match;
  return (
    ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(fraction.padEnd(3, '0'))
  );
}

/** SubRip and WebVTT alike: a line of times opens a subtitle and a blank line ends it. */
function readCues(lines: string[], bad: BadLine): Subtitle[] {
  const timed: { startMs: number; endMs: number; lines: string[] }[] = [];
  let open: string[] | undefined;
  for (const [index, line] of lines.entries()) {
    if (!isTiming(line) && (open || !line.includes('-->'))) {
      if (line) open?.push(line);
      else if (open?.length) open = undefined;
      continue;
    }
    if (/^\d+$/.test(open?.at(-1) ?? '')) open?.pop();
    const [startMs, endMs] = line.split('-->').map((time) => parseTime(time));
    open = [];
    if (startMs !== undefined && endMs !== undefined) timed.push({ startMs, endMs, lines: open });
    else bad(index);
  }
  return timed.map(({ lines: text, ...times }) => ({ ...times, text: text.join('\n') }));
}

/** ASS and SSA. The text is the last field, and may hold commas. */
function readDialogue(lines: string[], bad: BadLine): Subtitle[] {
  let fields = ASS_FIELDS;
  return lines.flatMap((line, index) => {
    const [, word = '', rest = ''] = /^(\w+):\s*(.*)$/.exec(line.toLowerCase()) ?? [];
    if (word === 'format' && rest.endsWith('text')) fields = rest.split(/\s*,\s*/);
    if (word !== 'dialogue') return [];
    const values = line.slice(line.indexOf(':') + 1).split(',');
    const [startMs, endMs] = ['start', 'end'].map((name) => parseTime(values[fields.indexOf(name)]));
    const text = values.slice(fields.length - 1).join();
    if (startMs === undefined || endMs === undefined) bad(index);
    // Some lines are shapes, which are drawn from a list of numbers.
    else if (!/\{[^}]*\\p[1-9]/.test(text))
      return { startMs, endMs, text: text.replace(/\{[^{}]*\}/g, '').replaceAll('\\n', ' ') };
    return [];
  });
}

/** Styling is dropped. Any other mark stays, as text. */
export async function parseSubtitles(file: string, lines: string[]): Promise<Subtitles> {
  const problems: Problem[] = [];
  const bad: BadLine = (index) => {
    const message = 'these times cannot be read. Write them like 00:01:02,500 --> 00:01:05,000.';
    problems.push(problemAt({ file, line: index + 1 }, warning('bad-subtitle', message)));
  };
  const subtitles = (lines.some((line) => /^\[events\]$/i.test(line)) ? readDialogue : readCues)(lines, bad);
  if (!subtitles.length && !problems.length) {
    const message = 'there are no subtitles in this file. Save it as SubRip (.srt) or WebVTT (.vtt).';
    problems.push(problemAt(wholeFile(file), warning('bad-subtitle', message)));
  }
  const entities = subtitles.some(({ text }) => text.includes('&'))
    ? await import('entities/decode')
    : undefined;
  for (const subtitle of subtitles) {
    const plain = subtitle.text
      .replace(/<(?:br|BR)\s*\/?>|\\N/g, '\n')
      .replace(MARKUP, '')
      .replaceAll('\\h', '\u00a0');
    subtitle.text = entities?.decodeHTMLStrict(plain) ?? plain;
  }
  return { subtitles, problems };
}
