import type { Settings } from '../../settings/settings-table';
import type { DeviceLog } from './device-log';
import type { Natives } from './natives';

/** What every driver is given. */
export interface DriverHost {
  settings(): Settings;
  log: DeviceLog;
  natives: Natives;
}
