import { describeEvent } from '../../core/events';
import { Desk, type DeskAnswers, type DeskRequest } from '../../main/devices/desk';
import { DeviceLog } from '../../main/devices/device-log';
import { loadNatives } from '../../main/devices/natives';
import { RealDevices } from '../../main/devices/real-devices';
import { askPlayer } from '../../main/player/local-socket';
import type { SettingKey, Settings } from '../../main/store/settings-table';
import type { Context } from '../common';
import { onStopSignal } from '../../main/supervision/signals';
import { changeSetting, readSettings } from '../settings';

export interface DeskLink {
  isPlayers: boolean;
  /** Ctrl+C was pressed, or the time is up. */
  stopped: AbortSignal;
  ask<Request extends DeskRequest>(request: Request): Promise<DeskAnswers[Request['type']]>;
  settings(): Promise<Settings>;
  change(key: SettingKey, value: string | undefined): Promise<void>;
}

function openOwnDesk({ store }: Context): { desk: Desk; devices: RealDevices } {
  const log = new DeviceLog((event) => console.error(describeEvent(event)));
  const devices = new RealDevices({ settings: () => store.current, log, natives: loadNatives() });
  return { desk: new Desk(devices), devices };
}

/** Works with the running player's devices, or with none running opens them for as long as `work` takes. */
export async function withDesk(
  context: Context,
  forMs: number | undefined,
  work: (link: DeskLink) => Promise<void>,
): Promise<void> {
  const { dataDir } = context;
  const own = (await askPlayer(dataDir, { type: 'device-states' })) ? undefined : openOwnDesk(context);
  const stopping = new AbortController();
  const stopListening = onStopSignal(() => stopping.abort());
  // It also keeps the process alive while no device is open.
  const timer = setTimeout(() => stopping.abort(), Math.min(forMs ?? Infinity, 2 ** 31 - 1));
  try {
    await work({
      isPlayers: !own,
      stopped: stopping.signal,
      async ask<Request extends DeskRequest>(request: Request) {
        const answer = own ? { result: await own.desk.answer(request) } : await askPlayer(dataDir, request);
        if (!answer) throw new Error('the player has stopped. Run this again.');
        return answer.result as DeskAnswers[Request['type']];
      },
      settings: () => readSettings(context),
      async change(key, value) {
        await changeSetting(context, key, value);
        own?.devices.followSettings();
      },
    });
  } finally {
    clearTimeout(timer);
    own?.desk.close();
    await own?.devices.close();
    stopListening();
  }
}
