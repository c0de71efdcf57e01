import { SingleBar } from 'cli-progress';
import type { Command } from 'commander';
import { nothingPlayable } from '../core/check/check-card';
import { inFolder } from '../core/check/compare-screens';
import { printable } from '../core/events';
import { counted, type Problem } from '../core/problem';
import { filesToPrepare, openScreens, prepareCard, type OpenCard } from '../main/media/open-card';
import { scriptLoadingOf } from '../main/settings/settings-table';
import { engineFor } from './context/card-access';
import { contextOf, EXIT, hasError, problemLine } from './context/context';

export function addPrepare(program: Command): void {
  program
    .command('prepare')
    .description("convert a card's media into the cache ahead of time")
    .argument('<CARD>', 'the folder or stick')
    .action(async (root: string, _options: object, command: Command) => {
      const context = contextOf(command);
      const engine = engineFor(context);
      const cards = await openScreens(root, engine, { scripts: scriptLoadingOf(context.store.current) });
      const files = cards.flatMap((card) => filesToPrepare(card));
      const problems: Problem[] = [];
      const add = (card: OpenCard, found: Problem[]): number =>
        problems.push(...found.map((problem) => (card.screen ? inFolder(problem, card) : problem)));
      for (const card of cards) {
        const isEmpty =
          !filesToPrepare(card).length && !hasError(card.problems) && card.show?.kind !== 'script';
        add(card, [...card.problems, ...(isEmpty ? [nothingPlayable(card)] : [])]);
      }

      // The name is joined on here: as a value for the format, its braces would be read as fields.
      let [done, ready] = [0, 0];
      const bar = new SingleBar({
        noTTYOutput: true,
        clearOnComplete: true,
        format: (_, { progress }) => {
          const filled = '#'.repeat(Math.round(progress * 30)).padEnd(30, '-');
          return `[${filled}] ${Math.floor(progress * 100)}%  ${printable(files[done] ?? '')}`;
        },
      });
      if (files.length) bar.start(files.length, 0);
      const ticker = setInterval(() => bar.update(done + engine.converter.progress), 200);
      for (const card of cards)
        for await (const prepared of prepareCard(card)) {
          add(card, prepared.problems);
          if (prepared.isReady) ready++;
          bar.update(++done);
        }
      clearInterval(ticker);
      bar.stop();

      for (const problem of problems) console.log(problemLine(problem));
      console.log(
        `${ready} of ${counted(files.length, 'file')} ready. The cache is in ${engine.converter.cache.folder}.`,
      );
      process.exitCode = hasError(problems) || ready < files.length ? EXIT.failed : EXIT.fine;
    });
}
