import type { Command } from 'commander';
import { BARE_FOLDER, splitPart } from '../core/card/names';
import { printable } from '../core/events';
import { minuteAt } from '../core/hours/calendar';
import type { Card } from '../core/load/card';
import { counted, quote, type Problem } from '../core/problem';
import { describeWeek } from '../core/schedule/week';
import { checkScreens } from '../main/media/check-screens';
import type { OpenCard } from '../main/media/open-card';
import { BLOCKING_DISK } from '../main/system/disk';
import { openScreensFor } from './context/card-access';
import {
  contextOf,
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
  const files = counted(
    new Set([...show.uses.keys()].map((file) => splitPart(file).file)).size,
    'media file',
  );
  if (plays === BARE_FOLDER)
    return `This card plays its ${files} in name order${show.overlays.size ? ', with the music behind them' : ''}.`;
  return `This card plays ${plays}, with ${show.kind === 'table' ? `${counted(show.states.length, 'state')} and ` : ''}${files}.`;
}

function describeCards(cards: [OpenCard, ...OpenCard[]]): string[] {
  const [first] = cards;
  if (!first.screen)
    return [...(first.folder ? [`The card is the folder ${quote(first.folder)}.`] : []), describeCard(first)];
  return [
    `This card is for ${counted(cards.length, 'screen')}.`,
    ...cards.map((card) => describeCard(card).replace('This card', () => card.folder)),
  ];
}

function summarise(problems: Problem[]): string {
  const counts = ['error', 'warning', 'note'].flatMap((severity) => {
    const number = problems.filter((problem) => problem.severity === severity).length;
    return number ? counted(number, severity) : [];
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
      const cards = await openScreensFor(context, root, { disk: BLOCKING_DISK, asksServers: true });
      const [card] = cards;
      const now = minuteAt((at ?? playerTime(context)).getTime());
      const report = await checkScreens(cards, now, context.store.current);
      const week = card.show?.kind === 'schedule' ? ['', ...describeWeek(card.show, now).map(printable)] : [];
      const { problems } = report;
      process.exitCode = hasError(problems) ? EXIT.failed : EXIT.fine;
      const listed = problems.length ? ['', ...problems.map(problemLine)] : [];
      const details = [...week, ...listed];
      const lines = json
        ? [JSON.stringify(report)]
        : [
            ...describeCards(cards).map(printable),
            ...details,
            ...(details.length ? [''] : []),
            summarise(problems),
          ];
      await printLine(lines.join('\n'));
    });
}
