import { problemAt, warning, wholeFile, type Problem } from '../problem';
import { leavesCard, type CardFiles } from './card-files';
import { isAddress, withoutExtension } from './names';

export interface Subtitle {
  startMs: number;
  endMs: number;
  text: string;
}

export interface Subtitles {
  subtitles: Subtitle[];
  problems: Problem[];
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\u00a0' }));

function parseTime(text = ''): number | undefined {
  const match = /^(?:(\d+):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,3}))?(?:\s|$)/.exec(text.trim());
  if (!match) return undefined;
  const [, hours = '0', minutes, seconds, fraction = ''] = match;
  return (
    ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(fraction.padEnd(3, '0'))
  );
}

/** Drops the styling marks that the two formats define. Anything else stays, as text. */
function plainText(lines: string[]): string {
  return lines
    .join('\n')
    .replace(/<\/?(?:[ibucv]|font|lang|ruby|rt)(?:[ .][^<>]*)?>|<\d[\d:.]*>|\{\\[^{}]*\}/gi, '')
    .replace(/&(\w+);/g, (entity, name: string) => ENTITIES.get(name) ?? entity);
}

/** Reads SubRip and WebVTT alike: a line with `-->` opens a subtitle and a blank line ends it. */
export function parseSubtitles(file: string, lines: string[]): Subtitles {
  const timed: { startMs: number; endMs: number; lines: string[] }[] = [];
  const problems: Problem[] = [];
  let open: string[] | undefined;
  for (const [index, line] of lines.entries()) {
    if (!line.includes('-->')) {
      if (line) open?.push(line);
      else if (open?.length) open = undefined;
      continue;
    }
    if (/^\d+$/.test(open?.at(-1) ?? '')) open?.pop();
    const [startMs, endMs] = line.split('-->').map((time) => parseTime(time));
    open = [];
    if (startMs !== undefined && endMs !== undefined) timed.push({ startMs, endMs, lines: open });
    else {
      const message = 'these times cannot be read. Write them like 00:01:02,500 --> 00:01:05,000.';
      problems.push(problemAt({ file, line: index + 1 }, warning('bad-subtitle', message)));
    }
  }
  if (!timed.length && !problems.length) {
    const message = 'there are no subtitles in this file. Save it as SubRip (.srt) or WebVTT (.vtt).';
    problems.push(problemAt(wholeFile(file), warning('bad-subtitle', message)));
  }
  return { subtitles: timed.map(({ lines, ...times }) => ({ ...times, text: plainText(lines) })), problems };
}

export async function subtitlesBeside(video: string, files: CardFiles): Promise<Subtitles> {
  for (const extension of isAddress(video) ? [] : ['srt', 'vtt']) {
    const name = `${withoutExtension(video)}.${extension}`;
    const lookup = await files.find(name);
    if (lookup.found === 'nothing') continue;
    const file = lookup.found === 'file' ? lookup.file : name;
    const lines = lookup.found === 'file' ? await files.lines(file) : leavesCard(name);
    if (Array.isArray(lines)) return parseSubtitles(file, lines);
    return { subtitles: [], problems: [problemAt(wholeFile(file), { ...lines, severity: 'warning' })] };
  }
  return { subtitles: [], problems: [] };
}
