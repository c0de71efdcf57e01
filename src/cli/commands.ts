import { wayToKiosk } from '../main/kiosk/installed';
import { defaultDataDir } from '../main/store/data-folder';
import { addCheck } from './check';
import { addDemo } from './demo';
import { addDevices } from './devices';
import { addDoctor } from './doctor';
import { addFleet } from './fleet';
import { addInstallKiosk } from './install-kiosk';
import { addJoin } from './join';
import { addKioskShell } from './kiosk-shell';
import { addPlay } from './play';
import { addPrepare } from './prepare';
import { newProgram, runProgram } from './program';
import { addPublish } from './publish';
import { addRegistry } from './registry';
import { addReport } from './report';
import { addSettings } from './settings';
import { addShell } from './shell';
import { addSimulate } from './simulate';
import { addStatus } from './status';
import { addStudio } from './studio';
import { addUpdate } from './update';

const ABOUT_A_PLAYER = [
  'shell',
  'settings',
  'devices',
  'registry',
  'report',
  'doctor',
  'update',
  'prepare',
  'status',
  'join',
];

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
  addStatus,
  addDoctor,
  addPublish,
  addFleet,
  addJoin,
  addInstallKiosk,
  addKioskShell,
  addUpdate,
])
  add(program);

// Otherwise a technician would change their own settings, and wonder why the kiosk does not follow.
program.hook('preSubcommand', (_, command) => {
  const mayBeMistaken =
    program.getOptionValueSource('dataDir') === 'default' && ABOUT_A_PLAYER.includes(command.name());
  const way = mayBeMistaken && wayToKiosk(defaultDataDir(), command.name());
  if (way) console.error(`note: this machine's kiosk has its own data folder. To reach it: ${way}`);
});

runProgram(program);
