import { describeEvent, type Log } from '../../core/events';
import { causeOf, error, problemAt, warning, wholeFile, type Problem } from '../../core/problem';
import { Desk } from '../devices/desk';
import { DeviceLog } from '../devices/device-log';
import { loadNatives } from '../devices/natives';
import { RealDevices } from '../devices/real-devices';
import type { Screens } from '../display/screens';
import type { Operator } from '../operator/operator';
import { RecentEvents } from '../operator/recent-events';
import { SerialConsole } from '../shell/serial-console';
import { Shell } from '../shell/shell';
import { serveConsole } from '../shell/socket-console';
import { BootStore } from '../store/boot-store';
import { EventLog } from '../store/event-log';
import { RegistryStore } from '../store/registry-store';
import type { SettingsStore } from '../store/settings-store';
import { describeValue, parseKey, type SettingKey, type Settings } from '../store/settings-table';
import type { Handover } from '../supervision/handover';
import type { Supervised } from '../supervision/supervised';
import { plainCause } from '../system-errors';
import { Caretaker } from './caretaker';
import { AlreadyPlaying, serveRequests, type PlayerRequest } from './local-socket';
import { Player } from './player';

/** What Electron, or the process that holds a browser, does for the player. */
export interface Runtime {
  life: Supervised;
  screens?: Screens;
  restartSoundService?: () => void;
}

export interface RunningPlayer {
  player: Player;
  operator: Operator;
  log: Log;
}

/** Starts a player with its log and local socket. Throws `AlreadyPlaying`. */
export async function startPlayer(
  options: Handover,
  store: SettingsStore,
  { life, screens, restartSoundService }: Runtime,
): Promise<RunningPlayer> {
  const { dataDir } = options;
  // A terminal that has gone away must not stop the sign.
  process.stdout.on('error', () => undefined);
  const wallTime = (): number => Date.now() + store.current['clock.offsetMs'];
  const print: Log = (event) => {
    process.stdout.write(`${new Date(wallTime()).toTimeString().slice(0, 8)}  ${describeEvent(event)}\n`);
  };
  const eventLog = new EventLog(dataDir, print, wallTime);
  const recent = new RecentEvents(wallTime);
  const log: Log = (event) => {
    recent.overhear(event);
    print(event);
    eventLog.write(event);
    shell.overhear(event);
  };
  const settings = (): Settings => store.current;
  const changeSetting = (key: SettingKey, value: unknown): Promise<void> => {
    store.change(key, value);
    log({ type: 'status', text: `${key} is now ${describeValue(key, store.current[key])}.` });
    devices.followSettings();
    caretaker.settingChanged(key);
    return player.settingChanged(key);
  };
  const setClockOffset = (ms: number): void => void changeSetting('clock.offsetMs', ms);
  const shell: Shell = new Shell(() => ({
    player,
    registry: registryStore.registry,
    settings,
    log,
    setClockOffset,
    updater: caretaker.updater,
    safeMode: caretaker.safeMode,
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
      case 'describe-player':
        return caretaker.describe();
      case 'install-update':
        return caretaker.updater.install(request.path);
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
  store.mend();
  const report = (problem: Problem): void => log({ type: 'problem', ...problem });
  [...options.problems, ...store.problems].forEach(report);
  if (options.safeMode)
    report(problemAt(wholeFile('the player'), error('safe-mode', `${options.safeMode} This is safe mode.`)));
  new BootStore(dataDir).mend(report);

  // Otherwise Node would exit, and Electron would put a dialog in front of visitors.
  const logFault = (thrown: unknown): void =>
    log({ type: 'status', text: `Internal error: ${causeOf(thrown)}` });
  process.on('uncaughtException', logFault).on('unhandledRejection', logFault);

  const registryStore = new RegistryStore(dataDir, report);
  registryStore.mend();
  const { registry } = registryStore;
  const deviceLog = new DeviceLog(log);
  const devices = new RealDevices({ settings, log: deviceLog, natives: loadNatives() });
  const desk = new Desk(devices);
  const caretaker: Caretaker = new Caretaker(options, {
    ...{ log, life, settings, changeSetting, registry, deviceLog, recent, screens },
    player: () => player,
    isShellOpen: () => shell.isAttended,
  });
  const player: Player = new Player(options, {
    settings,
    log,
    devices,
    deviceLog,
    overhear: (input) => desk.overhear(input),
    registry,
    consoles: shell,
    setClockOffset,
    restartSoundService,
    attendant: caretaker,
  });
  const serialConsole = new SerialConsole(devices.host, shell);
  devices.onSerialUse((taken) => serialConsole.follow(taken));
  life.windUp = async () => {
    stopServing?.();
    desk.close();
    await Promise.all([caretaker.close(), player.close()]);
    await devices.close();
    await serialConsole.close();
    // A failure has been logged already.
    await registryStore.saved().catch(() => undefined);
    await eventLog.flushed();
  };
  return { player, operator: caretaker.operator, log };
}
