import { LIMITS } from '../limits';
import { showOfLines, type PlaylistShow } from '../playlist/playlist';
import { error, reportAt, wholeFile, type Finding, type Place } from '../problem';
import { addContents, noContents, type Contents, type Loading } from '../show/contents';
import { findLosers, findUndone } from './lint';
import { bare, isOff, parseSchedule, type Pair } from './parse';
import { parseHours } from './parse-hours';
import { OFF, type Schedule, type ScheduleEntry } from './schedule';
import { isStartTime, TIME_FORM } from './time';
import { withStartTimes } from './timetable';

/** Loads what an entry names, or with an empty name what the card has of its own. `others` are all the files named. */
export type LoadScheduled<Show> = (
  file: string,
  place: Place,
  others: string[],
) => Promise<{ file: string; show: Show } | null>;

function showOfOff(place: Place): PlaylistShow {
  const actions = [{ do: 'screen', change: { powerSave: true } }, { do: 'stop' }] as const;
  return showOfLines(actions.map((action) => ({ action, place, text: OFF })));
}

/** In whichever form the file has. */
async function readPairs(
  file: string,
  lines: string[],
  { files, problems }: Loading,
): Promise<Pair[] | Finding> {
  const hours = await parseHours(file, lines, files);
  const start = lines.findIndex((line) => isStartTime(bare(line))) + 1;
  const [mixed] = hours.wholeLines;
  if (start && mixed) {
    const message = `line ${start} is a start time and line ${mixed} is opening hours. The two cannot be mixed, so this schedule is passed over. Write all its lines in one form.`;
    return error('mixed-schedule', message);
  }
  if (start || !hours.isMeant) return parseSchedule(file, lines, files, problems);
  problems.push(...hours.problems);
  const place = wholeFile(file);
  // A later `otherwise` beats this one.
  return [{ timing: { period: 'otherwise' }, place, name: OFF, namePlace: place }, ...hours.pairs];
}

/** Null if it has no entry that can be used. */
export async function loadSchedule<Show extends Contents>(
  file: string,
  loading: Loading,
  load: LoadScheduled<Show>,
): Promise<Schedule<Show> | null> {
  const { files, problems } = loading;
  const refuse = (finding: Finding): null => {
    reportAt(wholeFile(file), problems)(finding);
    return null;
  };
  const lines = await files.lines(file);
  const pairs = Array.isArray(lines) ? await readPairs(file, lines, loading) : lines;
  if (!Array.isArray(pairs)) return refuse(pairs);
  if (pairs.length > LIMITS.scheduleEntries)
    return refuse(
      error(
        'too-large',
        `this schedule has more than ${LIMITS.scheduleEntries} entries, which is the limit. Use * for what repeats.`,
      ),
    );

  const found: (Pair & { file: string })[] = [];
  for (const pair of pairs) {
    const { name, namePlace } = pair;
    const lookup =
      !name || isOff(name)
        ? { found: 'file' as const, file: name.toLowerCase() }
        : await files.findPlayable(name);
    if (lookup.found === 'file') found.push({ ...pair, file: lookup.file });
    else reportAt(namePlace, problems)(await files.explain(name, lookup));
  }
  const named = found.map((pair) => pair.file);
  const loaded = new Map<string, Pick<ScheduleEntry<Show>, 'file' | 'show'> | null>([
    [OFF, { file: OFF, show: showOfOff(wholeFile(file)) }],
  ]);
  const entries: ScheduleEntry<Show>[] = [];
  for (const { timing, place, namePlace, file: name } of found) {
    if (!loaded.has(name)) loaded.set(name, await load(name, namePlace, named));
    const played = loaded.get(name);
    if (played) entries.push({ ...timing, place, ...played });
  }
  if (entries.every((entry) => entry.file === OFF)) {
    const fix = pairs.some(({ name }) => !isOff(name))
      ? 'Mend the files that it names.'
      : `Give opening hours, such as Tue-Sun 10:00-17:30, or a start time with a file on the next line. ${TIME_FORM}`;
    return refuse(
      error('no-entries', `this schedule has no entry that can be used, so it is passed over. ${fix}`),
    );
  }
  const schedule: Schedule<Show> = { kind: 'schedule', ...noContents(), controls: new Set([file]), entries };
  for (const played of loaded.values()) if (played) addContents(schedule, played.show);
  const starts = withStartTimes(entries);
  problems.push(...findLosers(starts), ...findUndone(starts));
  return schedule;
}
