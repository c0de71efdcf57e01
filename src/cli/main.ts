import { Command, CommanderError } from 'commander';
import { printable } from '../core/events';
import { causeOf } from '../core/problem';
import { VERSION } from '../main/app-files';
import { BadSetting } from '../main/store/settings-table';
import { addCheck } from './check';
import { addCommonOptions, EXIT } from './common';
import { addDemo } from './demo';
import { addDevices } from './devices';
import { addPlay } from './play';
import { addPrepare } from './prepare';
import { addRegistry } from './registry';
import { addReport } from './report';
import { addSettings } from './settings';
import { addShell } from './shell';
import { addSimulate } from './simulate';

const program = new Command('vitrine')
  .description('A sign and kiosk player: plug in a USB stick and it plays.')
  .version(VERSION)
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see how it is used.')
  .exitOverride();
addCommonOptions(program);
for (const add of [
  addPlay,
  addCheck,
  addSimulate,
  addPrepare,
  addDemo,
  addShell,
  addSettings,
  addDevices,
  addRegistry,
  addReport,
])
  add(program);

program.parseAsync().catch((thrown: unknown) => {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode ? EXIT.usage : EXIT.fine;
    return;
  }
  console.error(`error: ${printable(causeOf(thrown))}`);
  process.exitCode = thrown instanceof BadSetting ? EXIT.usage : EXIT.failed;
});
