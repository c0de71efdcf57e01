import { extensionOf, isTableName, kindByName } from '../card/names';
import { LIMITS } from '../limits';
import { loadPlaylist } from '../playlist/load';
import { showOfOneFile } from '../playlist/playlist';
import { error, quote, reportAt, wholeFile, type Place } from '../problem';
import { addContents, noContents, type Loading } from '../show/contents';
import { loadTable } from '../table/load';
import { findLosers } from './lint';
import { parseSchedule } from './parse';
import type { ScheduleEntry, Schedule } from './schedule';
import { TIME_FORM } from './time';

async function loadShow(file: string, place: Place, loading: Loading): Promise<ScheduleEntry['show'] | null> {
  if (kindByName(file)) return showOfOneFile(file, place);
  if (isTableName(file)) return loadTable(file, loading);
  if (extensionOf(file) === 'bsp') return loadPlaylist(file, loading.files, loading.problems);
  const message = `${quote(file)} cannot be scheduled. Name a table, a playlist, a video, a picture or a sound file.`;
  reportAt(place, loading.problems)(error('not-media', message));
  return null;
}

/** Null if it has no entry that can be used. */
export async function loadSchedule(file: string, loading: Loading): Promise<Schedule | null> {
  const { files, problems } = loading;
  const refuse = (code: string, message: string): null => {
    reportAt(wholeFile(file), problems)(error(code, message));
    return null;
  };
  const lines = await files.lines(file);
  if (!Array.isArray(lines)) return refuse(lines.code, lines.message);
  const pairs = await parseSchedule(file, lines, files, problems);
  if (pairs.length > LIMITS.scheduleEntries)
    return refuse(
      'too-large',
      `this schedule has more than ${LIMITS.scheduleEntries} entries, which is the limit. Use * for what repeats.`,
    );

  const schedule: Schedule = { kind: 'schedule', ...noContents(), controls: new Set([file]), entries: [] };
  const shows = new Map<string, ScheduleEntry['show'] | null>();
  for (const { when, place, name, namePlace } of pairs) {
    const lookup = await files.findPlayable(name);
    if (lookup.found !== 'file') {
      reportAt(namePlace, problems)(await files.explain(name, lookup));
      continue;
    }
    if (!shows.has(lookup.file)) shows.set(lookup.file, await loadShow(lookup.file, namePlace, loading));
    const show = shows.get(lookup.file);
    if (show) schedule.entries.push({ when, place, file: lookup.file, show });
  }
  if (!schedule.entries.length) {
    const fix = pairs.length
      ? 'Mend the files that it names.'
      : `Give a time, and a file on the next line. ${TIME_FORM}`;
    return refuse('no-entries', `this schedule has no entry that can be used, so it is passed over. ${fix}`);
  }
  for (const show of shows.values()) if (show) addContents(schedule, show);
  problems.push(...findLosers(schedule.entries));
  return schedule;
}
