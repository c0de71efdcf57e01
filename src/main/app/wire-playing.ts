import type { Clock } from '../../core/clock';
import { withoutRepeatedProblems, type StickLog } from '../../core/events';
import { Listeners } from '../../core/listeners';
import type { Problem } from '../../core/problem';
import type { Consoles } from '../../core/run/host/script-host';
import type { Registry } from '../../core/show/registry';
import type { Devices } from '../devices/contracts/devices';
import type { DeviceLog } from '../devices/drivers/device-log';
import { hasOwnSession } from '../display/screens';
import { ArrivalOrder } from '../drives/arrival-order';
import { fixedCard } from '../drives/folder-sticks';
import { stickSource } from '../drives/stick-source';
import { StickWatcher, type StickSubscriber } from '../drives/stick-watcher';
import { Keeper } from '../keep/keeper';
import { isWorthKeeping } from '../keep/worth-keeping';
import { MediaEngine } from '../media/media-engine';
import { Banners } from '../player/banners';
import { connectDevices } from '../player/connect-devices';
import { Hosts } from '../player/hosts';
import { Playback } from '../player/playback';
import { Player, type PlayerOptions } from '../player/player';
import { Screen } from '../player/screen';
import type { LiveSettings } from '../settings/live-settings';
import { Sound } from '../sound/sound';
import { BootStore } from '../store/boot-store';

/** What playing cards takes from the process around it. */
export interface ProcessParts {
  settings: LiveSettings;
  log: StickLog;
  devices: Devices;
  deviceLog: DeviceLog;
  registry: Registry;
  consoles: Consoles;
  restartSoundService?: (() => void) | undefined;
}

export interface PlayingParts {
  clock: Clock;
  boot: BootStore;
  screen: Screen;
  playback: Playback;
  sound: Sound;
  banners: Banners;
  sticks: StickWatcher;
  keeper: Keeper;
  player: Player;
  setClockOffset: (ms: number) => void;
  /** `first` see each list of sticks before the keeper and the player do. */
  start(...first: StickSubscriber[]): void;
  close(): Promise<void>;
}

function describeDecoding(hardware: string[]): string {
  if (hardware.length) return `Hardware video decoding is in use for ${hardware.join(', ')}.`;
  return 'Hardware video decoding is not in use: the processor decodes video.';
}

/** Makes and joins the parts that take a stick to the screen and the speakers. */
export function wirePlaying(options: PlayerOptions, given: ProcessParts): PlayingParts {
  const { dataDir, card, safeMode } = options;
  const { log, devices, deviceLog, registry, consoles, restartSoundService } = given;
  const settings = given.settings.read;
  const logOnce = withoutRepeatedProblems(log);
  const setClockOffset = (ms: number): void => void given.settings.change('clock.offsetMs', ms);

  const mediaProblems = new Listeners<Problem>();
  const engine = new MediaEngine(dataDir, settings, (problem) => mediaProblems.tell(problem));
  // Found now, so that the first stick does not wait for it. A lack of it is told with the first clip.
  engine.tools.ffmpeg().catch(() => undefined);

  const hosts = new Hosts(dataDir, { settings, devices, registry, consoles, setClockOffset });
  const screen = new Screen({ settings, log, engine, hosts, control: devices.control });
  const { stage } = screen;
  const playback = new Playback(screen, hosts, devices.control);
  const banners = new Banners(stage);
  connectDevices(devices, screen);
  engine.cacheLosses.add(() => playback.prepareAgain());
  mediaProblems.add((problem) => (screen.playing?.log ?? logOnce)({ type: 'problem', ...problem }));
  stage.received.add((message) => {
    if (message.type === 'ready') log({ type: 'status', text: describeDecoding(message.hardware) });
  });

  const sound = new Sound({
    ...{ settings, deviceLog, restartSoundService, log: logOnce, tools: engine.tools },
    ownsMixer: hasOwnSession(options),
    tellStage: (message) => stage.send(message),
    sourceOf: (id) => screen.playing?.library.probeOf(id),
  });
  stage.listOutputsTo(sound);
  stage.sent.add((message) => sound.toStage(message));
  stage.received.add((message) => sound.fromStage(message));

  const sticks = new StickWatcher(
    (warn) =>
      card
        ? { source: fixedCard(card), key: '' }
        : { source: stickSource(settings()['drives.watch'], warn), key: settings()['drives.key'] },
    log,
  );
  const arrivals = new ArrivalOrder(dataDir);
  const keeper = new Keeper(dataDir, {
    ...{ log, banners, arrivals },
    isOn: () => settings()['drives.keep'] && !card && !safeMode,
    isWorthKeeping: (stick) => isWorthKeeping(stick, engine),
  });
  const boot = new BootStore(dataDir);
  const player = new Player(options, {
    settings,
    log,
    engine,
    boot,
    sticks,
    arrivals,
    keeper,
    screen,
    playback,
  });
  screen.rebootRequests.add(() => void player.reboot());

  given.settings.onChange(async (restarts) => {
    screen.followSettings();
    hosts.followSettings();
    sound.followSettings();
    player.followSettings();
    if (restarts === 'card') await player.restartCard();
    if (restarts === 'sticks') await sticks.restart();
  });

  return {
    ...{ clock: hosts.clock, boot, screen, playback, sound, banners, sticks, keeper, player, setClockOffset },
    start(...first) {
      for (const subscriber of [...first, arrivals, keeper, player]) sticks.subscribe(subscriber);
      void player.reboot();
      void sticks.watch();
    },
    async close() {
      stage.watch.end();
      await sticks.close();
      playback.closePrompt();
      screen.close();
      await sound.close();
    },
  };
}
