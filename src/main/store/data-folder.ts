import { join } from 'node:path';
import envPaths from 'env-paths';

export const KIOSK_USER = 'vitrine';
/** That user's home. */
export const KIOSK_DATA_DIR = '/var/lib/vitrine';

export const defaultDataDir = (): string =>
  process.env.HOME === KIOSK_DATA_DIR ? KIOSK_DATA_DIR : envPaths('vitrine', { suffix: '' }).data;

export const profileFolder = (dataDir: string): string => join(dataDir, 'electron');
