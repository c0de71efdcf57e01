import { Command, CommanderError } from 'commander';
import { printable } from '../core/events';
import { causeOf } from '../core/problem';
import { BadSetting } from '../main/settings/settings-table';
import { VERSION } from '../main/system/app-files';
import { addCommonOptions, EXIT } from './context/context';

export function newProgram(): Command {
  const program = new Command('vitrine')
    .description('A sign and kiosk player: plug in a USB stick and it plays.')
    .version(VERSION)
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see how it is used.')
    .exitOverride();
  addCommonOptions(program);
  return program;
}

export function runProgram(program: Command): void {
  // Said outright, since in a package this runs on Electron, where commander would expect no script's name.
  program.parseAsync(process.argv, { from: 'node' }).catch((thrown: unknown) => {
    if (thrown instanceof CommanderError) {
      process.exitCode = thrown.exitCode ? EXIT.usage : EXIT.fine;
      return;
    }
    console.error(`error: ${printable(causeOf(thrown))}`);
    process.exitCode = thrown instanceof BadSetting ? EXIT.usage : EXIT.failed;
  });
}
