import { ACCOUNT } from './windows-account';
import { KIOSK_USERS, MACHINE, type Values } from './windows-registry';

/** Whole hours, from 0 to 23. They may run over midnight. */
export interface Hours {
  from: number;
  to: number;
}

export interface WindowsChoices {
  logsOnByItself: boolean;
  /** When Windows Update must not restart the machine. */
  activeHours: Hours;
}

/** Windows takes no longer span. */
export const MOST_ACTIVE_HOURS = 18;
export const DEFAULT_ACTIVE_HOURS: Hours = { from: 6, to: 0 };

/** As in "6-24" or "18-4". Undefined if Windows would not take it. */
export function parseHours(text: string): Hours | undefined {
  const [from = NaN, to = NaN] =
    /^\s*(\d\d?)(?::00)?\s*[-–]\s*(\d\d?)(?::00)?\s*$/.exec(text)?.slice(1).map(Number) ?? [];
  const span = (to - from + 24) % 24;
  return from <= 24 && to <= 24 && span > 0 && span <= MOST_ACTIVE_HOURS
    ? { from: from % 24, to: to % 24 }
    : undefined;
}

const under = (key: string, values: Values): Values =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`${key}\\${name}`, value]));

const CURRENT = 'Software\\Microsoft\\Windows\\CurrentVersion';
const POLICIES = 'Software\\Policies\\Microsoft\\Windows';
const EVERY_KIND_OF_DRIVE = 0xff;

const forTheUser = (shellCommand: string): Values =>
  under(KIOSK_USERS, {
    ...under(`${CURRENT}\\Policies\\System`, {
      Shell: shellCommand,
      DisableTaskMgr: 1,
      DisableLockWorkstation: 1,
      DisableChangePassword: 1,
    }),
    ...under(`${CURRENT}\\Policies\\Explorer`, { NoWinKeys: 1, NoDriveTypeAutoRun: EVERY_KIND_OF_DRIVE }),
    [`${CURRENT}\\Explorer\\AutoplayHandlers\\DisableAutoplay`]: 1,
    [`${POLICIES}\\Control Panel\\Desktop\\ScreenSaveActive`]: '0',
    [`${POLICIES}\\CurrentVersion\\PushNotifications\\NoToastApplicationNotification`]: 1,
    // The usual flags, less the one for the shortcut. A button that is wired as Shift would bring up their dialogs.
    ...under('Control Panel\\Accessibility', {
      'StickyKeys\\Flags': '506',
      'Keyboard Response\\Flags': '122',
      'ToggleKeys\\Flags': '58',
    }),
  });

const forTheMachine = ({ from, to }: Hours): Values =>
  under(MACHINE, {
    [`${POLICIES}\\EdgeUI\\AllowEdgeSwipe`]: 0,
    // A new user's first log-on would otherwise wait for answers.
    [`${POLICIES}\\OOBE\\DisablePrivacyExperience`]: 1,
    [`${CURRENT}\\Policies\\System\\EnableFirstLogonAnimation`]: 0,
    ...under(`${POLICIES}\\WindowsUpdate`, {
      SetActiveHours: 1,
      ActiveHoursStart: from,
      ActiveHoursEnd: to,
      SetUpdateNotificationLevel: 1,
      UpdateNotificationLevel: 2,
    }),
    // The Home edition reads these, and no policy.
    ...under('Software\\Microsoft\\WindowsUpdate\\UX\\Settings', {
      ActiveHoursStart: from,
      ActiveHoursEnd: to,
    }),
  });

const AUTOMATIC_LOG_ON = under(`${MACHINE}\\Software\\Microsoft\\Windows NT\\CurrentVersion\\Winlogon`, {
  AutoAdminLogon: '1',
  DefaultUserName: ACCOUNT,
  DefaultDomainName: '.',
  // With no such value at all, Windows turns the automatic log-on off again.
  DefaultPassword: '',
  AutoLogonCount: null,
  AutoLogonSID: null,
});

/** All that the kiosk sets in the Windows registry. */
export const kioskValues = (
  shellCommand: string,
  { logsOnByItself, activeHours }: WindowsChoices,
): Values => ({
  ...forTheUser(shellCommand),
  ...forTheMachine(activeHours),
  ...(logsOnByItself && AUTOMATIC_LOG_ON),
});
