import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { KIOSK_DATA_DIR, KIOSK_USER, windowsKioskDataDir } from '../store/data-folder';

export const UNIT = 'vitrine.service';
export const UNIT_PATH = `/etc/systemd/system/${UNIT}`;
export const AS_KIOSK_USER = `sudo -u ${KIOSK_USER} vitrine`;
/** The service's `RuntimeDirectory`, where `packaging/kiosk/start-display` leaves its marks. */
const MARKS = '/run/vitrine-kiosk';

/** Whether this is the data folder of a kiosk that is installed on Linux. */
export const isLinuxKioskFolder = (dataDir: string): boolean =>
  dataDir === KIOSK_DATA_DIR && existsSync(UNIT_PATH);

/** How `command` is typed to reach this machine's kiosk. Undefined if there is none, or `dataDir` is its own. */
export function wayToKiosk(dataDir: string, command: string): string | undefined {
  if (process.platform !== 'win32')
    return existsSync(UNIT_PATH) && dataDir !== KIOSK_DATA_DIR ? `${AS_KIOSK_USER} ${command}` : undefined;
  const folder = windowsKioskDataDir();
  const isOther = existsSync(folder) && folder.toLowerCase() !== dataDir.toLowerCase();
  return isOther ? `vitrine ${command} --data-dir ${folder}` : undefined;
}

/** How a Linux kiosk's X session last ended. */
export const lastSession = (): { hasOperatorLeft: boolean; failure: string | undefined } => ({
  hasOperatorLeft: existsSync(join(MARKS, 'operator-left')),
  failure: readFailure(join(MARKS, 'failure')),
});

/** As one line. Undefined if there is none. */
export function readFailure(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8')
      .trim()
      .replace(/\s*\n\s*/g, ' ');
  } catch {
    return undefined;
  }
}
