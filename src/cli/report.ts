import { join } from 'node:path';
import type { Command } from 'commander';
import type { Period } from '../core/report/counts';
import { summarise } from '../core/report/page';
import { tallyOf, writeReport } from '../main/report/write-report';
import { logFolder } from '../main/store/event-log';
import { plainCause } from '../main/system/system-errors';
import { contextOf, invalid, isRealTime, problemLine } from './context/context';

const NAME = 'vitrine-report';

const parseDay = (text: string): string =>
  isRealTime(`${text}T00:00`) ? text : invalid('Give a day, such as 2031-12-22.');

export function addReport(program: Command): void {
  program
    .command('report')
    .description('turn the counts and the event log into a page of charts and a CSV file')
    .argument('[DIR]', `the folder for ${NAME}.html and ${NAME}.csv`, '.')
    .option('--from <DAY>', 'the first day to count, such as 2031-12-01', parseDay)
    .option('--to <DAY>', 'the last day to count', parseDay)
    .action(async (folder: string, period: Period, command: Command) => {
      if (period.from && period.to && period.from > period.to) command.error('error: --from is after --to.');
      const { dataDir, store } = contextOf(command);
      const tally = await tallyOf(dataDir, period, (problem) => console.error(problemLine(problem)));
      const path = join(folder, NAME);
      try {
        await writeReport(tally, path, store.current['player.name']);
      } catch (thrown) {
        throw new Error(
          `the report cannot be written to ${folder}: ${plainCause(thrown)}. Choose another folder.`,
          { cause: thrown },
        );
      }
      console.log(summarise(tally) + (tally.plays ? '' : ` The log is in ${logFolder(dataDir)}.`));
      console.log(`Wrote ${path}.html and ${path}.csv.`);
    });
}
