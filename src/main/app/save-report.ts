import { join } from 'node:path';
import { REPORTS_FOLDER } from '../../core/card/names';
import type { Log } from '../../core/events';
import { quote } from '../../core/problem';
import { localDay } from '../../core/report/counts';
import { tallyOf, writeReport } from '../report/write-report';
import { errorCode, plainCause } from '../system/system-errors';
import type { PlayingParts } from './wire-playing';

/** Writes the report to the stick that came last, under the player's name, so that one stick can go round. Gives what to tell. */
export async function saveReportToStick(
  { sticks, arrivals, playback, player, clock }: PlayingParts,
  { dataDir, name, log }: { dataDir: string; name: string; log: Log },
): Promise<string> {
  const [stick] = arrivals.newestFirst(sticks.present);
  if (!stick) throw new Error('Plug in a stick first.');
  const tally = await tallyOf(dataDir, {}, (problem) => log({ type: 'problem', ...problem }));
  const file = `${name.replace(/[^\p{L}\p{N} _-]/gu, '_')} ${localDay(new Date(clock.wallTime()))}`;
  const write = (): Promise<void> => writeReport(tally, join(stick.root, REPORTS_FOLDER, file), name);
  try {
    await write().catch(async (thrown: unknown) => {
      if (!['EROFS', 'EACCES'].includes(errorCode(thrown) ?? '')) throw thrown;
      // The player has mounted it read-only, and nothing on it may be open while that is changed.
      playback.stop();
      await sticks.betweenLooks(() => sticks.allowWriting(stick).then(write)).finally(() => player.reboot());
    });
  } catch (thrown) {
    throw new Error(`${quote(stick.name)} cannot be written: ${plainCause(thrown)}.`, { cause: thrown });
  }
  return `The report is in ${REPORTS_FOLDER} on ${quote(stick.name)}. The stick can be taken out.`;
}
