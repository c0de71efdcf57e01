import { isKioskInstalled } from '../main/kiosk/linux';
import { AS_KIOSK_USER } from '../main/kiosk/machines';
import { defaultDataDir, KIOSK_DATA_DIR } from '../main/store/data-folder';
import { addCheck } from './check';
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
import { newProgram, runProgram } from './program';

const ABOUT_A_PLAYER = ['shell', 'settings', 'devices', 'registry', 'report', 'doctor', 'update', 'prepare'];

const program = newProgram();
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

runProgram(program);
