import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { reportPage, summarise } from '../core/report/page';
import { Tally, type Period } from '../core/report/tally';
import { logFolder, readEventLog } from '../main/store/event-log';
import { makeFolder } from '../main/system/make-folder';
import { plainCause } from '../main/system/system-errors';
import { contextOf, invalid, isRealTime } from './context/context';

const NAME = 'vitrine-report';

const parseDay = (text: string): string =>
  isRealTime(`${text}T00:00`) ? text : invalid('Give a day, such as 2031-12-22.');

export function addReport(program: Command): void {
  program
    .command('report')
    .description('turn the event log into a page of charts and a CSV file')
    .argument('[DIR]', `the folder for ${NAME}.html and ${NAME}.csv`, '.')
    .option('--from <DAY>', 'the first day to count, such as 2031-12-01', parseDay)
    .option('--to <DAY>', 'the last day to count', parseDay)
    .action(async (folder: string, period: Period, command: Command) => {
      if (period.from && period.to && period.from > period.to) command.error('error: --from is after --to.');
      const { dataDir } = contextOf(command);
      const tally = new Tally(period);
      for await (const line of readEventLog(dataDir)) tally.add(line);
      const [page, sheet] = [join(folder, `${NAME}.html`), join(folder, `${NAME}.csv`)];
      try {
        await makeFolder(folder);
        await writeFile(page, reportPage(tally, Intl.DateTimeFormat().resolvedOptions().timeZone));
        await writeFile(sheet, tally.csv());
      } catch (thrown) {
        throw new Error(
          `the report cannot be written to ${folder}: ${plainCause(thrown)}. Choose another folder.`,
          { cause: thrown },
        );
      }
      console.log(summarise(tally) + (tally.plays ? '' : ` The log is in ${logFolder(dataDir)}.`));
      console.log(`Wrote ${page} and ${sheet}.`);
    });
}
