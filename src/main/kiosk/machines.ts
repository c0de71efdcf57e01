import { homedir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { defaultDataDir, KIOSK_DATA_DIR, windowsKioskDataDir } from '../store/data-folder';
import { installedElectron } from '../supervision/find-electron';
import { NO_SANDBOX_HERE, sandboxRepair } from '../supervision/sandbox';
import { appFile, IS_PACKAGED } from '../system/app-files';
import { runChild } from '../system/child-process';
import { AS_KIOSK_USER } from './installed';
import * as linux from './linux';
import type { InstallStep } from './steps';
import * as windows from './windows';
import { ACCOUNT } from './windows-account';
import type { WindowsChoices } from './windows-policies';

/** What `install-kiosk` needs to know of a system. */
export interface KioskMachine {
  /** Goes before the paths of its steps. */
  root: string;
  dataDir: string;
  /** Whether `install` heeds its choices. */
  isWindows: boolean;
  install(choices: WindowsChoices): InstallStep[];
  undo: InstallStep[];
  /** Throws, with the fix, if it may not be changed. */
  checkRights(): Promise<void>;
  /** Throws, with the fix, if a kiosk would not start on it. Gives what would only not work. */
  checkFitness(): Promise<string[]>;
  withDataFolder(change: (dataDir: string) => Promise<void>): Promise<void>;
  afterInstall(choices: WindowsChoices): string;
}

/** What starts this very Vitrine, after a restart too. */
function ownCommand(): string[] {
  const { APPIMAGE, PORTABLE_EXECUTABLE_FILE, ELECTRON_OVERRIDE_DIST_PATH } = process.env;
  const [isLinux, selfContained] = [process.platform === 'linux', APPIMAGE ?? PORTABLE_EXECUTABLE_FILE];
  if (IS_PACKAGED)
    return [
      selfContained ?? (isLinux ? join(dirname(process.execPath), 'bin', 'vitrine') : process.execPath),
    ];
  const electron =
    isLinux && ELECTRON_OVERRIDE_DIST_PATH
      ? ['env', `ELECTRON_OVERRIDE_DIST_PATH=${ELECTRON_OVERRIDE_DIST_PATH}`]
      : [];
  return [...electron, process.execPath, appFile('bin', 'vitrine.js')];
}

function linuxMachine(root: string): KioskMachine {
  const command = ownCommand();
  const toInstall = (names: string[]): string => `sudo apt-get install ${names.join(' ')}`;
  return {
    root,
    dataDir: join(root, KIOSK_DATA_DIR),
    isWindows: false,
    install: () => linux.installSteps(root, command),
    undo: linux.undoSteps(root),
    checkRights: () =>
      root !== '/' || process.getuid?.() === 0
        ? Promise.resolve()
        : Promise.reject(
            new Error('this needs root. Run it with sudo, or see what it would do with --dry-run.'),
          ),
    async checkFitness() {
      if (root !== '/') return [];
      const { needed, wanted } = linux.missingPackages();
      if (needed.length)
        throw new Error(`a kiosk needs more packages. First run: ${toInstall([...needed, ...wanted])}`);
      if (!(await linux.canAnyoneRun(command)))
        throw new Error(
          `other users cannot run ${command.at(-1) ?? ''}. Install the package, or move this Vitrine and Node to /opt.`,
        );
      const electron = installedElectron();
      const repair = electron && (await sandboxRepair(electron));
      if (repair) throw new Error(`${NO_SANDBOX_HERE}, so the kiosk would not start. First run: ${repair}`);
      return wanted.length
        ? [`sticks, screens or sound may not work until you run: ${toInstall(wanted)}`]
        : [];
    },
    withDataFolder: (change) => linux.inKioskFolder(root, change),
    afterInstall: () =>
      `Restart the machine, and it starts into Vitrine. Commands reach it as: ${AS_KIOSK_USER} doctor`,
  };
}

const succeeds = (program: string, ...args: string[]): Promise<boolean> =>
  runChild(program, args, { timeoutMs: 60_000 }).then(
    () => true,
    () => false,
  );

async function windowsMachine(): Promise<KioskMachine> {
  const [command, dataDir] = [ownCommand(), windowsKioskDataDir()];
  const found = {
    dataDir,
    plans: await runChild('powercfg', ['/list'], { timeoutMs: 60_000 }),
    oldDataDir: (await succeeds('schtasks', '/Query', '/TN', windows.OLD_TASK))
      ? defaultDataDir()
      : undefined,
  };
  return {
    root: '',
    dataDir,
    isWindows: true,
    install: (choices) => windows.installSteps(found, command, choices),
    undo: windows.undoSteps(found),
    async checkRights() {
      // It is on every Windows, and answers administrators alone.
      if (!(await succeeds('fltmc')))
        throw new Error('this needs a terminal that was opened with "Run as administrator".');
    },
    checkFitness() {
      const closed = command.find((path) => path.toLowerCase().startsWith((homedir() + sep).toLowerCase()));
      const fix = 'Use the installer, or move this Vitrine out of your own folders.';
      return closed
        ? Promise.reject(new Error(`the kiosk's user cannot run ${closed}. ${fix}`))
        : Promise.resolve([]);
    },
    withDataFolder: (change) => change(dataDir),
    afterInstall: ({ logsOnByItself }) =>
      `Restart the machine${logsOnByItself ? '' : ` and log on as ${ACCOUNT}`}, and it starts into Vitrine. Commands reach it from an administrator's terminal, as: vitrine doctor --data-dir ${dataDir}`,
  };
}

export async function thisMachine(root: string | undefined): Promise<KioskMachine> {
  if (process.platform === 'win32' && !root) return windowsMachine();
  if (process.platform === 'linux') return linuxMachine(root ?? '/');
  throw new Error(root ? '--root is for Linux.' : 'a kiosk can be installed on Linux and Windows only.');
}
