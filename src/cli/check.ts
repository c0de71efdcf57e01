import type { Command } from 'commander';
import { BARE_FOLDER, type Card } from '../core/card/load-card';
import { checkCard } from '../core/check/check-card';
import { printable } from '../core/events';
import type { Problem } from '../core/problem';
import { openCard } from '../main/media/open-card';
import { contextOf, count, engineFor, EXIT, hasError, printLine, problemLine } from './common';

function describeCard({ plays, show }: Card): string {
  if (plays === null || !show) return 'This card plays nothing.';
  if (show.loopsByItself) return `This card loops ${plays}.`;
  const files = count(show.uses.size, 'media file');
  return plays === BARE_FOLDER
    ? `This card plays its ${files} in name order.`
    : `This card plays ${plays}, with ${files}.`;
}

function summarise(problems: Problem[]): string {
  const counts = ['error', 'warning', 'note'].flatMap((severity) => {
    const number = problems.filter((problem) => problem.severity === severity).length;
    return number ? count(number, severity) : [];
  });
  return counts.length ? `${counts.join(', ')}.` : 'No problems found.';
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('report every problem on a card')
    .argument('<CARD>', 'the folder or stick')
    .option('--json', 'print JSON')
    .action(async (root: string, { json }: { json?: true }, command: Command) => {
      const card = await openCard(root, engineFor(contextOf(command)));
      const report = await checkCard(card);
      const { problems } = report;
      process.exitCode = hasError(problems) ? EXIT.failed : EXIT.fine;
      const listed = problems.length ? ['', ...problems.map(problemLine), ''] : [];
      const lines = json
        ? [JSON.stringify(report)]
        : [printable(describeCard(card)), ...listed, summarise(problems)];
      await printLine(lines.join('\n'));
    });
}
