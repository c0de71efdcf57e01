import type { CardFiles } from '../card/card-files';
import { BadTime } from '../hours/parse-dates';
import { PERIOD_FORM, readPeriod } from '../hours/parse-period';
import { error, problemAt, quote, warning, type Problem } from '../problem';
import { bare, isOff, isSchedulable, type Pair } from './parse';
import { isStartTime } from './time';

const MOST_SPLITS = 40;

type Reading = Pick<Pair, 'timing' | 'name'> & { isWhole: boolean };

/** A file's name may itself begin like a day or a date, so the longest end of the line that is a file is taken for it. */
async function splitOffFile(text: string, files: CardFiles): Promise<{ times: string; name?: string }> {
  for (const { index } of [...text.matchAll(/(?<=[\s,;])(?=[^\s,;])/g)].slice(0, MOST_SPLITS)) {
    const name = bare(text.slice(index));
    if (isSchedulable(name) && (await files.findPlayable(name)).found === 'file')
      return { times: bare(text.slice(0, index)), name };
  }
  return { times: text };
}

/** Undefined if it does not begin with a time. Throws `BadTime`. */
async function readLine(text: string, files: CardFiles): Promise<Reading | undefined> {
  const { times, name: found } = await splitOffFile(text, files);
  const otherwise = /^otherwise(?:[\s,;:]+|$)/i.exec(times)?.[0];
  const { period, rest } = otherwise
    ? { period: 'otherwise' as const, rest: times.slice(otherwise.length) }
    : readPeriod(times);
  if (!period) return undefined;
  const name =
    found ??
    bare(rest)
      .replace(/^(on|open)$/i, '')
      .replace(/^closed$/i, 'off');
  if (found ? rest : name && !isOff(name) && !isSchedulable(name))
    throw new BadTime(`${quote(rest)} is neither a time nor something to play. ${PERIOD_FORM}`);
  return { timing: { period }, name, isWhole: found !== undefined || isOff(name) };
}

/** Reads every line as opening hours. `wholeLines` are those that can be nothing else. */
export async function parseHours(
  file: string,
  lines: string[],
  files: CardFiles,
): Promise<{ pairs: Pair[]; wholeLines: number[]; isMeant: boolean; problems: Problem[] }> {
  const [pairs, wholeLines, problems]: [Pair[], number[], Problem[]] = [[], [], []];
  let isMeant = false;
  for (const [index, line] of lines.entries()) {
    const text = bare(line);
    const place = { file, line: index + 1 };
    if (!text || /^(rem|#)/i.test(text) || isStartTime(text)) continue;
    try {
      const isFile = isSchedulable(text) && (await files.find(text)).found === 'file';
      const reading = isFile ? undefined : await readLine(text, files);
      if (reading) pairs.push({ timing: reading.timing, name: reading.name, place, namePlace: place });
      else if (index || isSchedulable(text))
        problems.push(
          problemAt(
            place,
            warning('no-time', `${quote(text)} does not begin with a time, and is ignored. ${PERIOD_FORM}`),
          ),
        );
      if (reading?.isWhole) wholeLines.push(place.line);
      isMeant ||= reading !== undefined;
    } catch (thrown) {
      if (!(thrown instanceof BadTime)) throw thrown;
      problems.push(problemAt(place, error('bad-time', `${thrown.message} The line is left out.`)));
      isMeant = true;
    }
  }
  return { pairs, wholeLines, isMeant, problems };
}
