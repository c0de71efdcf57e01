import { tmpdir, userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { appFile, IS_PACKAGED } from '../app-files';
import { runChild } from '../child-process';
import { defaultDataDir, KIOSK_DATA_DIR, KIOSK_USER } from '../store/data-folder';
import * as linux from './linux';
import type { Step } from './steps';
import * as windows from './windows';

/** What `install-kiosk` needs to know of a system. */
export interface Machine {
  /** Goes before the paths of its steps. */
  root: string;
  dataDir: string;
  install: Step[];
  undo: Step[];
  /** Throws, with the fix, if it may not be changed. */
  checkRights(): Promise<void>;
  /** Throws, with the fix, if a kiosk would not start on it. Gives what would only not work. */
  checkFitness(): Promise<string[]>;
  withDataFolder(change: (dataDir: string) => Promise<void>): Promise<void>;
  afterInstall: string;
}

export const AS_KIOSK_USER = `sudo -u ${KIOSK_USER} vitrine`;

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

function linuxMachine(root: string): Machine {
  const command = ownCommand();
  const toInstall = (names: string[]): string => `sudo apt-get install ${names.join(' ')}`;
  return {
    root,
    dataDir: join(root, KIOSK_DATA_DIR),
    install: linux.installSteps(root, command),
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
      return wanted.length
        ? [`sticks, screens or sound may not work until you run: ${toInstall(wanted)}`]
        : [];
    },
    withDataFolder: (change) => linux.inKioskFolder(root, change),
    afterInstall: `Restart the machine, and it starts into Vitrine. Commands reach it as: ${AS_KIOSK_USER} doctor`,
  };
}

async function windowsMachine(): Promise<Machine> {
  const user = [process.env.USERDOMAIN, userInfo().username].filter(Boolean).join('\\');
  const found = { user, tempFolder: tmpdir(), plans: await runChild('powercfg', ['/list']) };
  const dataDir = defaultDataDir();
  return {
    root: '',
    dataDir,
    install: windows.installSteps(found, ownCommand()),
    undo: windows.undoSteps(found),
    // It is on every Windows, and answers administrators alone.
    checkRights: () =>
      runChild('fltmc', []).then(
        () => undefined,
        () => Promise.reject(new Error('this needs a terminal that was opened with "Run as administrator".')),
      ),
    checkFitness: () => Promise.resolve([]),
    withDataFolder: (change) => change(dataDir),
    afterInstall: `Vitrine starts when ${user} logs on. Have Windows log that user on by itself (netplwiz), and restart.`,
  };
}

export async function thisMachine(root: string | undefined): Promise<Machine> {
  if (process.platform === 'win32' && !root) return windowsMachine();
  if (process.platform === 'linux') return linuxMachine(root ?? '/');
  throw new Error(root ? '--root is for Linux.' : 'a kiosk can be installed on Linux and Windows only.');
}
