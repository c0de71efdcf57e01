import { existsSync, readFileSync } from 'node:fs';
import { chmod, lchown, lstat, mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import which from 'which';
import { KIOSK_DATA_DIR, KIOSK_USER } from '../store/data-folder';
import { appFile } from '../system/app-files';
import { AS_NOBODY, runChild } from '../system/child-process';
import { shellWord } from '../system/shell-word';
import { linuxFirewallSteps } from './firewall';
import { UNIT, UNIT_PATH } from './installed';
import { attempt, run, type InstallStep } from './steps';

const ENABLED_PATH = `/etc/systemd/system/multi-user.target.wants/${UNIT}`;
const USER_PATH = '/etc/sysusers.d/vitrine.conf';

/** Where each file in `packaging` goes. */
const FILES = Object.entries({
  'kiosk/user.conf': USER_PATH,
  'kiosk/session': '/etc/vitrine/session',
  'kiosk/start-display': '/etc/vitrine/start-display',
  'kiosk/after-display': '/etc/vitrine/after-display',
  'kiosk/xorg.conf': '/etc/X11/vitrine.conf',
  '70-vitrine.rules': '/etc/udev/rules.d/70-vitrine-kiosk.rules',
  'kiosk/mount.rules': '/etc/polkit-1/rules.d/50-vitrine.rules',
  'kiosk/mount.pkla': '/etc/polkit-1/localauthority/50-local.d/50-vitrine.pkla',
  'kiosk/logind.conf': '/etc/systemd/logind.conf.d/50-vitrine.conf',
  'kiosk/sysctl.conf': '/etc/sysctl.d/50-vitrine.conf',
  'kiosk/vitrine.service': UNIT_PATH,
});

/** By program, the Debian package that has it. */
const NEEDED = { xinit: 'xinit', X: 'xserver-xorg', 'systemd-sysusers': 'systemd' };
const WANTED = { xrandr: 'x11-xserver-utils', udisksctl: 'udisks2', chvt: 'kbd', pactl: 'pulseaudio-utils' };

/** A scratch root, or a machine that is only being prepared, has no services to tell. */
const ifLive = (root: string, ...steps: InstallStep[]): InstallStep[] =>
  root === '/' && existsSync('/run/systemd/system') ? steps : [];

/** `command` starts Vitrine. */
export function installSteps(root: string, command: string[]): InstallStep[] {
  const writes = FILES.map(([source, path]): InstallStep => {
    const text = readFileSync(appFile('packaging', source), 'utf8').replace('@COMMAND@', () =>
      command.map(shellWord).join(' '),
    );
    return {
      do: 'write',
      path,
      text: `${source.endsWith('mount.rules') ? '//' : '#'} Written by "vitrine install-kiosk".\n${text}`,
    };
  });
  return [
    ...writes,
    run('systemd-sysusers', `--root=${root}`, 'vitrine.conf'),
    { do: 'link', path: ENABLED_PATH, target: UNIT_PATH },
    ...ifLive(root, run('systemctl', 'daemon-reload'), attempt('udevadm', 'control', '--reload')),
    ...ifLive(root, ...linuxFirewallSteps(true)),
  ];
}

/** The user stays, as its folder does: that has the counters, and must keep its owner. */
export function undoSteps(root: string): InstallStep[] {
  return [
    ...ifLive(root, attempt('systemctl', 'stop', UNIT), ...linuxFirewallSteps(false)),
    ...[ENABLED_PATH, ...FILES.map(([, path]) => path).reverse()].map((path): InstallStep => ({
      do: 'remove',
      path,
    })),
    ...ifLive(root, run('systemctl', 'daemon-reload'), attempt('udevadm', 'control', '--reload')),
  ];
}

/** The packages that this machine lacks. */
export function missingPackages(): { needed: string[]; wanted: string[] } {
  const lacking = (table: object): string[] =>
    Object.entries(table).flatMap(([program, name]: [string, string]) =>
      which.sync(program, { nothrow: true }) ? [] : name,
    );
  return { needed: lacking(NEEDED), wanted: lacking(WANTED) };
}

/** Whether a user with no rights can start it. A checkout in someone's home may be closed to others. */
export function canAnyoneRun(command: string[]): Promise<boolean> {
  const [program, ...args] = AS_NOBODY;
  return runChild(program, [...args, ...command, '--version'], { cwd: '/', timeoutMs: 60_000 }).then(
    () => true,
    () => false,
  );
}

/** Lets `change` write settings in the kiosk's folder, and then gives all of that to its user. */
export async function inKioskFolder(root: string, change: (dataDir: string) => Promise<void>): Promise<void> {
  const dataDir = join(root, KIOSK_DATA_DIR);
  const users = await readFile(join(root, 'etc/passwd'), 'utf8');
  const [, uid, gid, home] =
    new RegExp(`^${KIOSK_USER}:[^:]*:(\\d+):(\\d+):[^:]*:([^:]*)`, 'm').exec(users) ?? [];
  if (home !== KIOSK_DATA_DIR)
    throw new Error(
      `the user ${KIOSK_USER} must have ${KIOSK_DATA_DIR} as its home. Rename the one that is there, and run this again.`,
    );
  await mkdir(dataDir, { recursive: true });
  await chmod(dataDir, 0o700);
  const settingsFiles = async (): Promise<string[]> =>
    (await readdir(dataDir))
      .filter((name) => name.startsWith('settings.'))
      .map((name) => join(dataDir, name));
  // Root must not be led to write elsewhere.
  for (const path of await settingsFiles())
    if (!(await lstat(path)).isFile()) throw new Error(`${path} is not an ordinary file. Remove it.`);
  await change(dataDir);
  if (process.getuid?.() === 0)
    for (const path of [dataDir, ...(await settingsFiles())]) await lchown(path, Number(uid), Number(gid));
}
