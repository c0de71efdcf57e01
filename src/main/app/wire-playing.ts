import type { Cancel, Clock } from '../../core/clock';
import { withoutRepeatedProblems, type StickLog } from '../../core/events';
import { Listeners } from '../../core/listeners';
import type { Problem } from '../../core/problem';
import type { Consoles } from '../../core/script/runtime/script-host';
import type { Registry } from '../../core/show/registry';
import type { RemoteContent } from '../content/remote-content';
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
import { identifyOnRequest } from '../player/identify';
import { OtherScreens, type OtherScreen } from '../player/other-screens';
import { Playback } from '../player/playback';
import { Player, type PlayerOptions } from '../player/player';
import { Screen } from '../player/screen';
import { StoredScriptMemory } from '../scripts/script-memory';
import type { LiveSettings } from '../settings/live-settings';
import { settingsOfScreen, type Settings } from '../settings/settings-table';
import { Sound } from '../sound/sound';
import { BootStore } from '../store/boot-store';
import type { SystemProxy } from '../streams/proxy';
import { Group } from '../sync/group';
import { wireContent } from './wire-content';

/** What playing cards takes from the process around it. */
export interface ProcessParts {
  settings: LiveSettings;
  log: StickLog;
  devices: Devices;
  deviceLog: DeviceLog;
  registry: Registry;
  consoles: Consoles;
  restartSoundService?: (() => void) | undefined;
  systemProxy?: SystemProxy | undefined;
  windows?: OtherWindows | undefined;
}

/** The windows of this PC's screens after its first. Only Electron has any. */
export interface OtherWindows {
  /** Monitors have come or gone. */
  readonly changes: Listeners<undefined>;
  want(count: number): void;
  hasPlace(index: number): boolean;
  /** Gives the way to close it. */
  open(screen: Screen): Cancel;
}

export interface PlayingParts {
  clock: Clock;
  boot: BootStore;
  screen: Screen;
  playback: Playback;
  sound: Sound;
  banners: Banners;
  sticks: StickWatcher;
  arrivals: ArrivalOrder;
  keeper: Keeper;
  content: RemoteContent;
  player: Player;
  group: Group;
  /** This PC's, as they are now. */
  allScreens: () => Screen[];
  /** Another of this PC's screens has been opened. */
  otherStages: Listeners<Screen>;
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

  const group = new Group(settings, log);
  if (!safeMode) group.followSettings();
  const memory = new StoredScriptMemory(dataDir, (text) => log({ type: 'status', text }));
  const hosts = new Hosts(dataDir, { settings, devices, registry, consoles, group, memory, setClockOffset });
  const screen = new Screen({ settings, log, engine, hosts, group, control: devices.control });
  const { stage } = screen;
  void engine.findFfmpegAhead(
    new Promise<void>((resolve) => stage.received.add(({ type }) => type === 'alive' && resolve())),
  );
  const playback = new Playback(screen, hosts, devices.control);
  const banners = new Banners(stage);
  connectDevices(devices, screen);
  engine.cacheLosses.add(() => playback.prepareAgain());
  mediaProblems.add((problem) => (screen.playing?.log ?? logOnce)({ type: 'problem', ...problem }));
  stage.received.add((message) => {
    if (message.type === 'ready') log({ type: 'status', text: describeDecoding(message.hardware) });
  });

  const soundFor = (one: Screen): Sound => {
    const own = new Sound({
      ...{ deviceLog, restartSoundService, log: logOnce, tools: engine.tools },
      settings: () => settingsOfScreen(settings(), one.index),
      ownsMixer: !one.index && hasOwnSession(options),
      tellStage: (message) => one.stage.send(message),
      sourceOf: (id) => one.playing?.library.probeOf(id),
    });
    one.stage.listOutputsTo(own);
    one.stage.sent.add((message) => own.toStage(message));
    one.stage.received.add((message) => own.fromStage(message));
    return own;
  };
  const sound = soundFor(screen);

  const otherStages = new Listeners<Screen>();
  const openOther = (index: number): OtherScreen => {
    const own = (): Settings => settingsOfScreen(settings(), index);
    const other = new Screen({ settings: own, log, engine, hosts, group, control: devices.control }, index);
    const [ownSound, ownPlayback] = [soundFor(other), new Playback(other, hosts, { use: () => undefined })];
    const stops = [
      engine.cacheLosses.add(() => ownPlayback.prepareAgain()),
      given.settings.onChange(() => [other, ownSound].forEach((part) => part.followSettings())),
      given.windows?.open(other),
    ];
    otherStages.tell(other);
    const close = (): void => {
      other.close();
      for (const stop of stops) stop?.();
      void ownSound.close();
    };
    return { screen: other, playback: ownPlayback, close };
  };
  const others = new OtherScreens({
    settings,
    want: (count) => given.windows?.want(count),
    hasPlace: (index) => given.windows?.hasPlace(index) ?? false,
    open: openOther,
  });
  given.windows?.changes.add(() => others.follow());
  const allScreens = (): Screen[] => [screen, ...others.screens];
  identifyOnRequest(group, allScreens, settings);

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
  const content = wireContent(dataDir, {
    ...{ settings, log, engine, otherStages },
    ...{ clock: hosts.clock, screens: allScreens, systemProxy: given.systemProxy },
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
    content,
    screen,
    playback,
    others,
    group,
  });
  screen.rebootRequests.add(() => void player.reboot());

  given.settings.onChange(async (restarts) => {
    screen.followSettings();
    hosts.followSettings();
    if (restarts === 'card') group.followSettings();
    sound.followSettings();
    player.followSettings();
    if (restarts === 'card') await player.restartCard();
    if (restarts === 'sticks') await sticks.restart();
  });

  return {
    ...{
      clock: hosts.clock,
      boot,
      screen,
      playback,
      sound,
      banners,
      sticks,
      arrivals,
      keeper,
      content,
      allScreens,
      player,
      setClockOffset,
      group,
      otherStages,
    },
    start(...first) {
      for (const subscriber of [...first, arrivals, keeper, content, player]) sticks.subscribe(subscriber);
      void player.reboot();
      void sticks.watch();
    },
    async close() {
      stage.watch.end();
      await sticks.close();
      playback.closePrompt();
      others.close();
      screen.close();
      group.close();
      await sound.close();
    },
  };
}
