import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { relative } from 'node:path';
import { makeFolder } from '../system/make-folder';
import { windowsFirewallSteps } from './firewall';
import { attempt, run, task, type InstallStep } from './steps';
import { ACCOUNT, disableAccount, GROUPS, makeAccount, withUsersKey, type Account } from './windows-account';
import { kioskValues, type WindowsChoices } from './windows-policies';
import { setKioskValues } from './windows-registry';

/** The kiosk has a power plan of its own, so that undoing it loses nobody's settings. */
const PLAN = '7f1d0b52-3c6e-4a59-9d37-5b1e6a0c84e2';
const BALANCED_PLAN = '381b4222-f694-41f0-9685-ff5bb260df2e';
const GUID = '[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}';
const NEVER = ['monitor', 'standby', 'hibernate', 'disk'].flatMap((what) => [
  `${what}-timeout-ac`,
  `${what}-timeout-dc`,
]);

/** A kiosk of the first release is a task of this name and these values, for the user who installed it. */
export const OLD_TASK = 'Vitrine';
const OLD_POLICIES = [
  ['HKLM\\SOFTWARE\\Policies\\Microsoft\\Windows\\EdgeUI', 'AllowEdgeSwipe'],
  ['HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Policies\\Explorer', 'NoWinKeys'],
  ['HKCU\\Software\\Policies\\Microsoft\\Windows\\Control Panel\\Desktop', 'ScreenSaveActive'],
  [
    'HKCU\\Software\\Policies\\Microsoft\\Windows\\CurrentVersion\\PushNotifications',
    'NoToastApplicationNotification',
  ],
] as const;
const MADE_ANEW = ['cache', 'electron'];

export interface WindowsMachine {
  dataDir: string;
  /** What `powercfg /list` prints, in any language. */
  plans: string;
  /** The data folder of a kiosk of the first release, if the machine is one. */
  oldDataDir: string | undefined;
}

/** The plan to go back to is kept in the name of the kiosk's own. */
function earlierPlan(plans: string): string {
  const noted = new RegExp(`${PLAN}.*?(${GUID})`, 'i').exec(plans)?.[1];
  const active = new RegExp(`(${GUID}).*\\*\\s*$`, 'im').exec(plans)?.[1];
  return noted ?? (active === PLAN ? undefined : active) ?? BALANCED_PLAN;
}

const endOldKiosk = attempt('schtasks', '/End', '/TN', OLD_TASK);
const removeOldKiosk = [
  ...OLD_POLICIES.map(([key, name]) => attempt('reg', 'delete', key, '/f', '/v', name)),
  attempt('schtasks', '/Delete', '/F', '/TN', OLD_TASK),
];

/** The task goes last, so that an install that is broken off copies the data again. The original is left as it is. */
function takeOverSteps({ dataDir, oldDataDir }: WindowsMachine): InstallStep[] {
  if (!oldDataDir) return [];
  const copy = task(`copy the kiosk's data from ${oldDataDir} to ${dataDir}`, async () => {
    const filter = (path: string): boolean =>
      !MADE_ANEW.includes(relative(oldDataDir, path.replace(/^\\\\\?\\/, '')));
    if (existsSync(oldDataDir))
      await cp(oldDataDir, dataDir, { recursive: true, preserveTimestamps: true, filter });
  });
  return [endOldKiosk, copy, ...removeOldKiosk];
}

/** `command` starts Vitrine. */
export function installSteps(
  machine: WindowsMachine,
  command: string[],
  choices: WindowsChoices,
): InstallStep[] {
  const { dataDir, plans } = machine;
  const earlier = earlierPlan(plans);
  const words = [
    ...command.map((word) => `"${word}"`),
    'kiosk-shell',
    '--log-off',
    '--data-dir',
    `"${dataDir}"`,
  ];
  const values = kioskValues(words.join(' '), choices);
  const rights = [
    `*${GROUPS.administrators}:(OI)(CI)F`,
    `*${GROUPS.system}:(OI)(CI)F`,
    `${ACCOUNT}:(OI)(CI)M`,
  ];
  let account: Account | undefined;
  return [
    task(`make the standard user ${ACCOUNT}`, async () => void (account = await makeAccount())),
    task(`make ${dataDir}`, () => makeFolder(dataDir)),
    run('icacls', dataDir, '/inheritance:r', '/grant:r', ...rights),
    ...takeOverSteps(machine),
    ...(plans.includes(PLAN) ? [] : [run('powercfg', '/duplicatescheme', earlier, PLAN)]),
    run('powercfg', '/changename', PLAN, `Vitrine kiosk, in place of ${earlier}`),
    run('powercfg', '/setactive', PLAN),
    ...NEVER.map((timeout) => run('powercfg', '/change', timeout, '0')),
    ...windowsFirewallSteps(true),
    task(
      `set these in the Windows registry, for the machine and for ${ACCOUNT}`,
      () => withUsersKey(account, (key) => setKioskValues(values, key)),
      Object.entries(values).map(([path, value]) => `${path} = ${value ?? '(removed)'}`),
    ),
  ];
}

export function undoSteps({ plans, oldDataDir }: WindowsMachine): InstallStep[] {
  let account: Account | undefined;
  return [
    ...(oldDataDir ? [endOldKiosk, ...removeOldKiosk] : []),
    task(`disable the user ${ACCOUNT}`, async () => void (account = await disableAccount())),
    task('put the values in the Windows registry back as they were', () =>
      withUsersKey(account, (key) => setKioskValues({}, key)),
    ),
    ...windowsFirewallSteps(false),
    ...(plans.includes(PLAN)
      ? [run('powercfg', '/setactive', earlierPlan(plans)), run('powercfg', '/delete', PLAN)]
      : []),
  ];
}
