import type { Command } from 'commander';
import { BARE_FOLDER, splitPart } from '../core/card/names';
import { checkCard } from '../core/check/check-card';
import { printable } from '../core/events';
import { minuteAt } from '../core/hours/calendar';
import type { Card } from '../core/load/card';
import { quote, type Problem } from '../core/problem';
import { describeWeek } from '../core/schedule/week';
import { preferencesOf } from '../main/settings/settings-table';
import { BLOCKING_DISK } from '../main/system/disk';
import { openCardFor } from './context/card-access';
import {
  contextOf,
  count,
  EXIT,
  hasError,
  parseLocalTime,
  playerTime,
  printLine,
  problemLine,
} from './context/context';

function describeCard({ plays, show }: Card): string {
  if (plays === null || !show) return 'This card plays nothing.';
  if (show.kind === 'playlist' && show.loopsByItself) return `This card loops ${plays}.`;
  if (show.kind === 'script') return `This card runs the script ${plays}.`;
  const files = count(new Set([...show.uses.keys()].map((file) => splitPart(file).file)).size, 'media file');
  if (plays === BARE_FOLDER)
    return `This card plays its ${files} in name order${show.overlays.size ? ', with the music behind them' : ''}.`;
  return `This card plays ${plays}, with ${show.kind === 'table' ? `${count(show.states.length, 'state')} and ` : ''}${files}.`;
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
    .option('--at <TIME>', "the local time that a schedule's week starts at (default: now)", parseLocalTime)
    .action(async (root: string, { json, at }: { json?: true; at?: Date }, command: Command) => {
      const context = contextOf(command);
      const card = await openCardFor(context, root, { disk: BLOCKING_DISK, asksServers: true });
      const now = minuteAt((at ?? playerTime(context)).getTime());
      const report = await checkCard(card, now, preferencesOf(context.store.current));
      const week = card.show?.kind === 'schedule' ? ['', ...describeWeek(card.show, now).map(printable)] : [];
      const { problems } = report;
      process.exitCode = hasError(problems) ? EXIT.failed : EXIT.fine;
      const listed = problems.length ? ['', ...problems.map(problemLine)] : [];
      const details = [...week, ...listed];
      const lines = json
        ? [JSON.stringify(report)]
        : [
            ...(card.folder ? [printable(`The card is the folder ${quote(card.folder)}.`)] : []),
            printable(describeCard(card)),
            ...details,
            ...(details.length ? [''] : []),
            summarise(problems),
          ];
      await printLine(lines.join('\n'));
    });
}
