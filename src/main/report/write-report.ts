import { dirname } from 'node:path';
import type { Problem } from '../../core/problem';
import type { Period } from '../../core/report/counts';
import { reportPage } from '../../core/report/page';
import { Tally } from '../../core/report/tally';
import { readEventLog } from '../store/event-log';
import { makeFolder } from '../system/make-folder';
import { writeAtomically } from '../system/write-atomically';
import { readCounts } from './counts-store';

export const localTimeZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

export async function tallyOf(
  dataDir: string,
  period: Period,
  report: (problem: Problem) => void,
): Promise<Tally> {
  const tally = new Tally(period, await readCounts(dataDir, report));
  for await (const line of readEventLog(dataDir)) tally.add(line);
  return tally;
}

/** Writes a page and a CSV file. `path` has no ending. */
export async function writeReport(tally: Tally, path: string, player: string): Promise<void> {
  await makeFolder(dirname(path));
  await writeAtomically(`${path}.html`, reportPage(tally, localTimeZone(), player));
  await writeAtomically(`${path}.csv`, tally.csv());
}
