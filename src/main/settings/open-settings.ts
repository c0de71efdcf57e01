import Conf from 'conf';
import { SettingsStore } from './settings-store';
import type { Settings } from './settings-table';

/** Where there is no Electron. */
export const openSettings = (dataDir: string, overrides?: Partial<Settings>): SettingsStore =>
  new SettingsStore(dataDir, (configName, rest) => new Conf({ ...rest, configName }), overrides);
