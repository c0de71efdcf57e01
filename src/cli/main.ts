import { Command, CommanderError } from 'commander';
import { printable } from '../core/events';
import { causeOf } from '../core/problem';
import { VERSION } from '../main/app-files';
import { isKioskInstalled } from '../main/kiosk/linux';
import { AS_KIOSK_USER } from '../main/kiosk/machines';
import { defaultDataDir, KIOSK_DATA_DIR } from '../main/store/data-folder';
import { BadSetting } from '../main/store/settings-table';
import { addCheck } from './check';
import { addCommonOptions, EXIT } from './common';
import { addDemo } from './demo';
import { addDevices } from './devices';
import { addDoctor } from './doctor';
import { addInstallKiosk } from './install-kiosk';
import { addPlay } from './play';
import { addPrepare } from './prepare';
import { addRegistry } from './registry';
import { addReport } from './report';
import { addSettings } from './settings';
import { addShell } from './shell';
import { addSimulate } from './simulate';
import { addStudio } from './studio';
import { addUpdate } from './update';

const ABOUT_A_PLAYER = ['shell', 'settings', 'devices', 'registry', 'report', 'doctor', 'update', 'prepare'];

const program = new Command('vitrine')
  .description('A sign and kiosk player: plug in a USB stick and it plays.')
  .version(VERSION)
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see how it is used.')
  .exitOverride();
addCommonOptions(program);
for (const add of [
  addPlay,
  addStudio,
  addCheck,
  addSimulate,
  addPrepare,
  addDemo,
  addShell,
  addSettings,
  addDevices,
  addRegistry,
  addReport,
  addDoctor,
  addInstallKiosk,
  addUpdate,
])
  add(program);

// Otherwise a technician would change their own settings, and wonder why the kiosk does not follow.
program.hook('preSubcommand', (_, command) => {
  const isOwnFolder =
    program.getOptionValueSource('dataDir') === 'default' && defaultDataDir() !== KIOSK_DATA_DIR;
  if (isOwnFolder && ABOUT_A_PLAYER.includes(command.name()) && isKioskInstalled())
    console.error(
      `note: this machine's kiosk has its own data folder. To reach it: ${AS_KIOSK_USER} ${command.name()}`,
    );
});

// Said outright, since in a package this runs on Electron, where commander would expect no script's name.
program.parseAsync(process.argv, { from: 'node' }).catch((thrown: unknown) => {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode ? EXIT.usage : EXIT.fine;
    return;
  }
  console.error(`error: ${printable(causeOf(thrown))}`);
  process.exitCode = thrown instanceof BadSetting ? EXIT.usage : EXIT.failed;
});
