import type { DeviceMonitor } from '../devices/device-monitor';
import type { Handlers } from './requests';

export type DeviceRequestType = 'device-states' | 'watch-devices' | 'switch-light';

/** The player answers these if one runs, since it holds the devices. Otherwise `vitrine devices` answers them itself. */
export const deviceHandlers = (monitor: DeviceMonitor): Handlers<DeviceRequestType> => ({
  'device-states': () => monitor.states(),
  'watch-devices': ({ candidates, after }) => monitor.watch(candidates, after),
  'switch-light': ({ light, isOn }) => monitor.switchLight(light, isOn),
});
