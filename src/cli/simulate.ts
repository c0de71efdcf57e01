import { randomInt } from 'node:crypto';
import type { Command } from 'commander';
import { parseWhole } from '../core/card/values';
import { describeEvent } from '../core/events';
import { simulate, type TimedInput } from '../core/run/simulate';
import { EVENT_FORMS, parseEvent } from '../core/show/written-input';
import { preferencesOf } from '../main/settings/settings-table';
import { BLOCKING_DISK } from '../main/system/disk';
import { openScreensFor } from './context/card-access';
import {
  contextOf,
  EXIT,
  invalid,
  parseLocalTime,
  parseSeconds,
  playerTime,
  printLine,
  splitAssignment,
} from './context/context';

interface Options {
  for?: number;
  at?: Date;
  input?: TimedInput[];
  seed?: number;
  json?: true;
}

const DEFAULT_MS = 60_000;

function collectInput(text: string, earlier: TimedInput[] = []): TimedInput[] {
  const [seconds, event] = splitAssignment(text) ?? invalid('Write it as SECONDS=EVENT, such as 5=button:0.');
  const input = parseEvent(event);
  return [
    ...earlier,
    { ms: parseSeconds(seconds), input: typeof input === 'string' ? invalid(input) : input },
  ];
}

const parseSeed = (text: string): number =>
  parseWhole(text, 2 ** 32 - 1) ?? invalid('Give a whole number, such as 7.');

function describeTime(ms: number, start: Date | undefined): string {
  const elapsed = `${(ms / 1000).toFixed(3).padStart(9)} s`;
  if (!start) return elapsed;
  const time = new Date(start.getTime() + ms);
  return `${time.toDateString().slice(0, 10)} ${time.toTimeString().slice(0, 8)} ${elapsed}`;
}

export function addSimulate(program: Command): void {
  program
    .command('simulate')
    .description('run a card on a simulated clock, and print what happens when')
    .argument('<CARD>', 'the folder or stick')
    .option('--for <SECONDS>', 'how long to run (default: 60)', parseSeconds)
    .option('--at <TIME>', 'the local time to start at, such as 2031-12-22T10:00', parseLocalTime)
    .option('--input <SECONDS=EVENT>', `an event to feed in; may be repeated. ${EVENT_FORMS}`, collectInput)
    .option('--seed <N>', 'repeat the order of a shuffle (default: a new order each time)', parseSeed)
    .option('--json', 'print one JSON object a line')
    .action(async (root: string, options: Options, command: Command) => {
      const context = contextOf(command);
      const cards = await openScreensFor(context, root, {
        exactLengths: true,
        writesNothing: true,
        disk: BLOCKING_DISK,
      });
      const at = options.at ?? playerTime(context);
      const start = options.at ?? (cards[0].show?.kind === 'schedule' ? at : undefined);
      const events = simulate(cards, {
        together: context.store.current['sync.together'],
        forMs: options.for ?? DEFAULT_MS,
        inputs: options.input ?? [],
        at: at.getTime(),
        seed: options.seed ?? randomInt(2 ** 31),
        ...preferencesOf(context.store.current),
      });
      for await (const event of events) {
        if (event.type === 'problem' && event.severity === 'error') process.exitCode = EXIT.failed;
        await printLine(
          options.json
            ? JSON.stringify(event)
            : `${describeTime(event.t, start)}  ${event.screen ? `screen${event.screen}: ` : ''}${describeEvent(event)}`,
        );
      }
    });
}
