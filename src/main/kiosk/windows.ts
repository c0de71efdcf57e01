import { win32 } from 'node:path';
import { attempt, run, type Step } from './steps';

const TASK = 'Vitrine';
/** The kiosk has a power plan of its own, so that undoing it loses nobody's settings. */
const PLAN = '7f1d0b52-3c6e-4a59-9d37-5b1e6a0c84e2';
const BALANCED_PLAN = '381b4222-f694-41f0-9685-ff5bb260df2e';
const GUID = '[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}';
const NEVER = ['monitor', 'standby', 'hibernate', 'disk'].flatMap((what) => [
  `${what}-timeout-ac`,
  `${what}-timeout-dc`,
]);
const POLICIES = [
  ['HKLM\\SOFTWARE\\Policies\\Microsoft\\Windows\\EdgeUI', 'AllowEdgeSwipe', '0'],
  ['HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Policies\\Explorer', 'NoWinKeys', '1'],
  ['HKCU\\Software\\Policies\\Microsoft\\Windows\\Control Panel\\Desktop', 'ScreenSaveActive', '0', 'REG_SZ'],
  [
    'HKCU\\Software\\Policies\\Microsoft\\Windows\\CurrentVersion\\PushNotifications',
    'NoToastApplicationNotification',
    '1',
  ],
] as const;

export interface WindowsMachine {
  /** As DOMAIN\name. */
  user: string;
  tempFolder: string;
  /** What `powercfg /list` prints, in any language. */
  plans: string;
}

const xml = (text: string): string => text.replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** The plan to go back to is kept in the name of the kiosk's own. */
function earlierPlan(plans: string): string {
  const noted = new RegExp(`${PLAN}.*?(${GUID})`, 'i').exec(plans)?.[1];
  const active = new RegExp(`(${GUID}).*\\*\\s*$`, 'im').exec(plans)?.[1];
  return noted ?? (active === PLAN ? undefined : active) ?? BALANCED_PLAN;
}

function taskXml(user: string, [program = '', ...words]: string[]): string {
  const args = [...words.map((word) => `"${word}"`), 'play', '--kiosk'].join(' ');
  // By default a task is stopped after three days, runs at low priority, and waits for mains power.
  return `\ufeff<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <Triggers><LogonTrigger><UserId>${xml(user)}</UserId></LogonTrigger></Triggers>
  <Principals><Principal id="Author"><UserId>${xml(user)}</UserId><LogonType>InteractiveToken</LogonType><RunLevel>LeastPrivilege</RunLevel></Principal></Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <Priority>4</Priority>
    <RestartOnFailure><Interval>PT1M</Interval><Count>255</Count></RestartOnFailure>
  </Settings>
  <Actions Context="Author"><Exec><Command>${xml(`"${program}"`)}</Command><Arguments>${xml(args)}</Arguments></Exec></Actions>
</Task>
`;
}

export function installSteps({ user, tempFolder, plans }: WindowsMachine, command: string[]): Step[] {
  const [path, earlier] = [win32.join(tempFolder, 'vitrine-task.xml'), earlierPlan(plans)];
  return [
    { do: 'write', path, text: taskXml(user, command), encoding: 'utf16le' },
    run('schtasks', '/Create', '/F', '/TN', TASK, '/XML', path),
    { do: 'remove', path },
    ...(plans.includes(PLAN) ? [] : [run('powercfg', '/duplicatescheme', earlier, PLAN)]),
    run('powercfg', '/changename', PLAN, `Vitrine kiosk, in place of ${earlier}`),
    run('powercfg', '/setactive', PLAN),
    ...NEVER.map((timeout) => run('powercfg', '/change', timeout, '0')),
    ...POLICIES.map(([key, name, value, type = 'REG_DWORD']) =>
      run('reg', 'add', key, '/f', '/v', name, '/t', type, '/d', value),
    ),
  ];
}

export function undoSteps({ plans }: WindowsMachine): Step[] {
  return [
    attempt('schtasks', '/End', '/TN', TASK),
    attempt('schtasks', '/Delete', '/F', '/TN', TASK),
    ...(plans.includes(PLAN)
      ? [run('powercfg', '/setactive', earlierPlan(plans)), run('powercfg', '/delete', PLAN)]
      : []),
    ...POLICIES.map(([key, name]) => attempt('reg', 'delete', key, '/f', '/v', name)),
  ];
}
