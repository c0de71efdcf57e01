import { describeEvent, type Log } from '../../core/events';
import { causeOf, problemAt, warning, wholeFile } from '../../core/problem';
import { Desk } from '../devices/desk';
import { DeviceLog } from '../devices/device-log';
import { loadNatives } from '../devices/natives';
import { RealDevices } from '../devices/real-devices';
import { SerialConsole } from '../shell/serial-console';
import { Shell } from '../shell/shell';
import { serveConsole } from '../shell/socket-console';
import { EventLog } from '../store/event-log';
import { RegistryStore } from '../store/registry-store';
import type { SettingsStore } from '../store/settings-store';
import { parseKey, type SettingKey, type Settings } from '../store/settings-table';
import { plainCause } from '../system-errors';
import { AlreadyPlaying, serveRequests, type PlayerRequest } from './local-socket';
import { Player, type PlayerOptions, type Runtime } from './player';

/** All that `vitrine play` was told. It is handed to Electron as JSON. */
export interface PlayOptions extends PlayerOptions {
  windowed: boolean;
  overrides: Partial<Settings>;
}

export interface RunningPlayer {
  player: Player;
  log: Log;
  stop(): Promise<void>;
}

/** Starts a player with its log and local socket. Throws `AlreadyPlaying`. */
export async function startPlayer(
  options: PlayOptions,
  store: SettingsStore,
  runtime: Runtime,
): Promise<RunningPlayer> {
  const { dataDir } = options;
  // A terminal that has gone away must not stop the sign.
  process.stdout.on('error', () => undefined);
  const wallTime = (): number => Date.now() + store.current['clock.offsetMs'];
  const print: Log = (event) => {
    process.stdout.write(`${new Date(wallTime()).toTimeString().slice(0, 8)}  ${describeEvent(event)}\n`);
  };
  const eventLog = new EventLog(dataDir, print, wallTime);
  const log: Log = (event) => {
    print(event);
    eventLog.write(event);
    shell.overhear(event);
  };
  const settings = (): Settings => store.current;
  const changeSetting = (key: SettingKey, value: unknown): Promise<void> => {
    store.change(key, value);
    log({ type: 'status', text: `${key} is now ${JSON.stringify(store.current[key])}.` });
    devices.followSettings();
    return player.settingChanged(key);
  };
  const setClockOffset = (ms: number): void => void changeSetting('clock.offsetMs', ms);
  const shell: Shell = new Shell(() => ({
    player,
    registry: registryStore.registry,
    settings,
    log,
    setClockOffset,
  }));

  const answer = async (request: PlayerRequest): Promise<unknown> => {
    switch (request.type) {
      case 'read-registry':
        return registryStore.registry;
      case 'erase-registry':
        return registryStore.erase(request.section, request.key);
      case 'read-settings':
        return store.current;
      case 'change-setting':
        await changeSetting(parseKey(request.key), request.value);
        return store.current;
      case 'list-outputs':
        return player.sound.outputs.listed ?? [];
      default:
        return desk.answer(request);
    }
  };
  const stopServing = await serveRequests(dataDir, answer, (socket) => serveConsole(shell, socket)).catch(
    (thrown: unknown) => {
      if (thrown instanceof AlreadyPlaying) throw thrown;
      const message = `commands cannot reach this player: ${plainCause(thrown)}. Play goes on. Make the folder writable, or choose another with --data-dir.`;
      log({ type: 'problem', ...problemAt(wholeFile(dataDir), warning('no-socket', message)) });
      return undefined;
    },
  );
  for (const problem of store.problems) log({ type: 'problem', ...problem });

  // Otherwise Node would exit, and Electron would put a dialog in front of visitors.
  const logFault = (thrown: unknown): void =>
    log({ type: 'status', text: `Internal error: ${causeOf(thrown)}` });
  process.on('uncaughtException', logFault).on('unhandledRejection', logFault);

  const registryStore = new RegistryStore(dataDir, (problem) => log({ type: 'problem', ...problem }));
  const deviceLog = new DeviceLog(log);
  const devices = new RealDevices({ settings, log: deviceLog, natives: loadNatives() });
  const desk = new Desk(devices);
  const player = new Player(options, {
    settings,
    log,
    devices,
    deviceLog,
    overhear: (input) => desk.overhear(input),
    registry: registryStore.registry,
    consoles: shell,
    setClockOffset,
    ...runtime,
  });
  const serialConsole = new SerialConsole(devices.host, shell);
  devices.onSerialUse((taken) => serialConsole.follow(taken));
  return {
    player,
    log,
    async stop() {
      stopServing?.();
      desk.close();
      await player.close();
      await devices.close();
      await serialConsole.close();
      // A failure has been logged already.
      await registryStore.saved().catch(() => undefined);
      await eventLog.flushed();
    },
  };
}
