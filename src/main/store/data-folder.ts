import { join, win32 } from 'node:path';
import envPaths from 'env-paths';

export const KIOSK_USER = 'vitrine';
/** That user's home. */
export const KIOSK_DATA_DIR = '/var/lib/vitrine';

export const windowsKioskDataDir = (): string =>
  win32.join(process.env.ProgramData ?? 'C:\\ProgramData', 'Vitrine');

export const defaultDataDir = (): string =>
  process.env.HOME === KIOSK_DATA_DIR ? KIOSK_DATA_DIR : envPaths('vitrine', { suffix: '' }).data;

/** Why a Windows kiosk's supervisor last ended. */
export const shellFailureFile = (dataDir: string): string => join(dataDir, 'last-failure.txt');

export const profileFolder = (dataDir: string): string => join(dataDir, 'electron');

/** What web pages have stored when they were shown in a browser. */
export const browserPagesFolder = (dataDir: string): string => join(dataDir, 'browser-pages');
