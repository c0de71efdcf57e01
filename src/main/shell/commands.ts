import { closest, didYouMean } from '../../core/card/suggest';
import { causeOf, quote } from '../../core/problem';
import { CARD_COMMANDS } from './card-commands';
import type { ShellSession, ShellCommand } from './command';
import { PLAY_COMMANDS } from './play-commands';
import { PLAYER_COMMANDS } from './player-commands';

const namesOf = ({ usage }: ShellCommand): string[] => usage.replace(/ .*/, '').split('|');
const explain = ({ usage, help }: ShellCommand): string[] => [usage, `    ${help}`];

export const SHELL_COMMANDS: ShellCommand[] = [
  {
    usage: 'help',
    help: 'Lists the commands. One that is typed with nothing after it explains itself.',
    run: () => SHELL_COMMANDS.flatMap(explain),
  },
  ...CARD_COMMANDS,
  ...PLAY_COMMANDS,
  ...PLAYER_COMMANDS,
];

/** Gives what to show. It never throws. */
export async function runCommand(session: ShellSession, line: string): Promise<string[]> {
  const [, word = '', rest = ''] = /^(\S*)\s*(.*)$/s.exec(line.trim()) ?? [];
  if (!word) return [];
  const command = SHELL_COMMANDS.find((one) => namesOf(one).includes(word.toLowerCase()));
  if (!command)
    return [
      `error: there is no command ${quote(word)}. ${didYouMean(closest(word, SHELL_COMMANDS.flatMap(namesOf)), 'Type "help" to list them.')}`,
    ];
  try {
    const lacksArgument = !rest && /^\S+ [^[]/.test(command.usage);
    return (lacksArgument ? undefined : await command.run(session, rest)) ?? explain(command);
  } catch (thrown) {
    return [`error: ${causeOf(thrown)}`];
  }
}
