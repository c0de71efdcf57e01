import { describeEvent } from '../../core/events';
import { deviceHandlers, type DeviceRequestType } from '../../main/control/device-requests';
import { askPlayer } from '../../main/control/local-socket';
import { askOf, type Ask } from '../../main/control/requests';
import { DeviceMonitor } from '../../main/devices/device-monitor';
import { DeviceLog } from '../../main/devices/drivers/device-log';
import { loadNatives } from '../../main/devices/drivers/natives';
import { RealDevices } from '../../main/devices/real-devices';
import type { SettingKey, Settings } from '../../main/settings/settings-table';
import { onStopSignal } from '../../main/supervision/signals';
import type { Context } from '../context/context';
import { changeSetting, readSettings } from '../context/settings-access';

export interface MonitorLink {
  isPlayers: boolean;
  /** Ctrl+C was pressed, or the time is up. */
  stopped: AbortSignal;
  ask: Ask<DeviceRequestType>;
  settings(): Promise<Settings>;
  change(key: SettingKey, value: string | undefined): Promise<void>;
}

function openOwnMonitor({ store }: Context): { monitor: DeviceMonitor; devices: RealDevices } {
  const log = new DeviceLog((event) => console.error(describeEvent(event)));
  const devices = new RealDevices({ settings: () => store.current, log, natives: loadNatives() });
  return { monitor: new DeviceMonitor(devices), devices };
}

/** Works with the running player's devices, or with none running opens them for as long as `work` takes. */
export async function withDeviceMonitor(
  context: Context,
  forMs: number | undefined,
  work: (link: MonitorLink) => Promise<void>,
): Promise<void> {
  const { dataDir } = context;
  const own = (await askPlayer(dataDir, { type: 'device-states' })) ? undefined : openOwnMonitor(context);
  const askRunning: Ask = async (request) => {
    const answer = await askPlayer(dataDir, request);
    if (answer === undefined) throw new Error('the player has stopped. Run this again.');
    return answer;
  };
  const stopping = new AbortController();
  const stopListening = onStopSignal(() => stopping.abort());
  // It also keeps the process alive while no device is open.
  const timer = setTimeout(() => stopping.abort(), Math.min(forMs ?? Infinity, 2 ** 31 - 1));
  try {
    await work({
      isPlayers: !own,
      stopped: stopping.signal,
      ask: own ? askOf(deviceHandlers(own.monitor)) : askRunning,
      settings: () => readSettings(context),
      async change(key, value) {
        await changeSetting(context, key, value);
        own?.devices.followSettings();
      },
    });
  } finally {
    clearTimeout(timer);
    own?.monitor.close();
    await own?.devices.close();
    stopListening();
  }
}
