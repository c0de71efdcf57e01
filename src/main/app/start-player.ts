import { describeEvent, fitToLog, type Log, type StickLog } from '../../core/events';
import { error, problemAt, warning, wholeFile, type Problem } from '../../core/problem';
import { AlreadyPlaying, openLocalSocket, type LocalSocket } from '../control/local-socket';
import { askOf } from '../control/requests';
import { DeviceMonitor } from '../devices/device-monitor';
import { DeviceLog } from '../devices/drivers/device-log';
import { loadNatives } from '../devices/drivers/natives';
import { RealDevices } from '../devices/real-devices';
import { OperatorSession } from '../operator/operator-session';
import { RecentEvents } from '../operator/recent-events';
import { SafeMode } from '../player/safe-mode';
import type { Screen } from '../player/screen';
import { CountsStore } from '../report/counts-store';
import { LiveSettings } from '../settings/live-settings';
import type { SettingsStore } from '../settings/settings-store';
import { nameOfPlayer, useTimeZone } from '../settings/settings-table';
import { OpenConsoles } from '../shell/open-consoles';
import { SerialConsole } from '../shell/serial-console';
import { Shell } from '../shell/shell';
import { serveConsole } from '../shell/socket-console';
import { BootStore } from '../store/boot-store';
import { EventLog } from '../store/event-log';
import { RegistryStore } from '../store/registry-store';
import type { SystemProxy } from '../streams/proxy';
import { tellSupervisor, type LaunchOptions } from '../supervision/launch-options';
import type { Supervised } from '../supervision/supervised';
import { plainCause } from '../system/system-errors';
import { Updater } from '../updates/updater';
import { describePlayer, gatherFacts } from './facts';
import { InternalErrors } from './internal-errors';
import { StatusReader } from './player-status';
import { requestHandlers } from './request-handlers';
import { saveReportToStick } from './save-report';
import { whenUp } from './when-up';
import { wireDisplay, type DisplayWindows } from './wire-display';
import { wireHealth } from './wire-health';
import { wirePlaying, type OtherWindows } from './wire-playing';
import { wirePower } from './wire-power';

/** What Electron, or the process that holds a browser, does for the player. */
export interface Platform {
  life: Supervised;
  window?: DisplayWindows & OtherWindows;
  restartSoundService?: () => void;
  /** A small JPEG of the first screen. */
  screenshot: () => Promise<Uint8Array>;
  systemProxy?: SystemProxy;
}

export interface RunningPlayer {
  screen: Screen;
  operator: OperatorSession;
  log: Log;
}

async function openSocket(
  dataDir: string,
  report: (problem: Problem) => void,
): Promise<LocalSocket | undefined> {
  try {
    return await openLocalSocket(dataDir);
  } catch (thrown) {
    if (thrown instanceof AlreadyPlaying) throw thrown;
    const message = `commands cannot reach this player: ${plainCause(thrown)}. Play goes on. Make the folder writable, or choose another with --data-dir.`;
    report(problemAt(wholeFile(dataDir), warning('no-socket', message)));
    return undefined;
  }
}

/** Makes every part of a player, in the order in which they need each other, and starts it. Throws `AlreadyPlaying`. */
export async function startPlayer(
  options: LaunchOptions,
  store: SettingsStore,
  { life, window, restartSoundService, screenshot, systemProxy }: Platform,
): Promise<RunningPlayer> {
  const { dataDir } = options;
  useTimeZone(store.current);
  const wallTime = (): number => Date.now() + store.current['clock.offsetMs'];
  // A terminal that has gone away must not stop the sign.
  process.stdout.on('error', () => undefined);
  const print: Log = (event) => {
    process.stdout.write(`${new Date(wallTime()).toTimeString().slice(0, 8)}  ${describeEvent(event)}\n`);
  };
  const eventLog = new EventLog(dataDir, print, wallTime);
  const recent = new RecentEvents(wallTime);
  const consoles = new OpenConsoles();
  const log: StickLog = (given, about) => {
    const [event, time] = [fitToLog(given), wallTime()];
    recent.onEvent(event, about);
    print(event);
    eventLog.write(event, time);
    counts.onEvent(event, time);
    consoles.onEvent(event);
  };
  const counts = new CountsStore(dataDir, log);
  const report = (problem: Problem): void => log({ type: 'problem', ...problem });

  // Nothing in the data folder is repaired until it is certain that no other player uses it.
  const socket = await openSocket(dataDir, report);
  store.repair();
  [...options.problems, ...store.problems].forEach(report);
  if (options.safeMode)
    report(problemAt(wholeFile('the player'), error('safe-mode', `${options.safeMode} This is safe mode.`)));
  new BootStore(dataDir).repair(report);
  const errors = new InternalErrors({
    log,
    earlierStops: options.problems,
    hangSeconds: () => store.current['recovery.hangSeconds'],
    giveUp: (cause) => life.giveUp(cause),
  });
  // Otherwise Node would exit, and Electron would put a dialog in front of visitors.
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.on(event, (thrown) => errors.take(thrown));
  const registryStore = new RegistryStore(dataDir, report);
  registryStore.repair();
  const { registry } = registryStore;

  const live = new LiveSettings(store, log);
  const settings = live.read;
  const deviceLog = new DeviceLog(log);
  const devices = new RealDevices({ settings, log: deviceLog, natives: loadNatives() });
  live.onChange(() => devices.followSettings());
  const playing = wirePlaying(options, {
    settings: live,
    log,
    devices,
    deviceLog,
    registry,
    consoles,
    restartSoundService,
    systemProxy,
    windows: window,
  });
  const { screen, banners } = playing;
  errors.follow(screen.stage);
  const display = wireDisplay(options, screen.stage, { settings: live, log, window });
  playing.otherStages.add(({ stage }) => display.excuse(stage));
  const power = wirePower(playing, { settings: live, log, devices, monitor: display.monitor });
  const deviceMonitor = new DeviceMonitor(devices);
  screen.keyInputs.add((input) => deviceMonitor.onInput(input));

  const announce = (text: string): void => banners.announce(text);
  const restart = (): void => life.end('restart');
  const updater = new Updater(options, { key: () => settings()['update.key'], log, announce, restart });
  whenUp(playing, () => {
    tellSupervisor('up');
    updater.playerIsUp();
  });

  const reader = new StatusReader({ dataDir, playing, settings, recent, power, counts });
  const closeHealth = wireHealth({
    dataDir,
    playing,
    settings: live,
    log,
    reader,
    power,
    restart,
    screenshot,
  });
  const sources = { playing, settings, registry, deviceLog, recent, reader, screens: display.screens };
  const ask = askOf(
    requestHandlers({
      ...{ playing, settings: live, registryStore, deviceMonitor, updater, restart },
      status: () => reader.status(),
      saveReport: () => saveReportToStick(playing, { dataDir, log, name: nameOfPlayer(settings()) }),
      describe: () => describePlayer(sources, options.safeMode),
      quit: () => life.end('quit'),
    }),
  );
  const operator = new OperatorSession({
    ...{ start: options, settings, announce, ask },
    keyPressed: (key, code) => deviceMonitor.onKey(key, code),
    facts: () => gatherFacts(sources),
    show: (view) => screen.showOperator(view),
  });
  screen.stage.received.add((message) => operator.fromStage(message));
  playing.otherStages.add(({ stage }) => stage.received.add((message) => operator.fromStage(message)));

  const safeMode = options.safeMode
    ? new SafeMode(restart, () => consoles.isAttended || operator.isOpen)
    : undefined;
  const shell = new Shell(consoles, { ...playing, registry, settings, log, updater, safeMode });
  const serialConsole = new SerialConsole(devices.host, shell);
  devices.onSerialUse((taken) => serialConsole.follow(taken));
  socket?.serve(ask, (connection) => serveConsole(shell, connection));
  playing.start(updater, ...(safeMode ? [safeMode] : []));

  life.windUp = async () => {
    socket?.close();
    deviceMonitor.close();
    operator.close();
    await closeHealth();
    await Promise.all([power.close(), display.close(), playing.close()]);
    await devices.close();
    await serialConsole.close();
    // A failure has been logged already.
    await registryStore.saved().catch(() => undefined);
    await Promise.all([counts.close(), eventLog.flushed()]);
  };
  return { screen, operator, log };
}
