import { withoutRepeatedProblems, type Log } from '../../core/events';
import type { DeviceInput, OutsideInput } from '../../core/program';
import { SILENCE_ID, type FromStage, type LinkToStage, type ToStage } from '../../core/stage/messages';
import type { DeviceLog } from '../devices/device-log';
import { inputsOfKey } from '../devices/keys';
import { hasOwnSession } from '../display/screens';
import type { Stick } from '../drives/stick';
import type { Body } from '../media/converter';
import { MediaEngine } from '../media/media-engine';
import { isLocked, waysOut } from '../operator/ways-out';
import { Sound } from '../sound/sound';
import { BootStore } from '../store/boot-store';
import type { SettingKey } from '../store/settings-table';
import type { Handover } from '../supervision/handover';
import { Banners } from './banners';
import { BootLogo } from './boot-logo';
import { Cards } from './cards';
import { Floor, type Reset } from './floor';
import { Hosts, type HostParts } from './hosts';
import { StageSeat, type RestartStage, type StageInput } from './stage-seat';

export type PlayerOptions = Pick<Handover, 'dataDir' | 'card' | 'fallback' | 'safeMode'> & {
  kiosk?: boolean;
};

/** What looks after the player, beyond playing cards. */
export interface Attendant {
  /** Hears what the stage is told. */
  toldStage(message: ToStage): void;
  /** Hears what the stage says. Gives true for what is not meant for the card. */
  takes(message: StageInput): boolean;
  refreshStage(): void;
  overlook(sticks: Stick[]): Promise<void>;
}

export interface PlayerParts extends HostParts {
  log: Log;
  deviceLog: DeviceLog;
  attendant?: Attendant;
  restartSoundService?: (() => void) | undefined;
  /** Hears every key and message that is offered to the card. */
  overhear?(input: OutsideInput): void;
}

const RESTART_THE_CARD: SettingKey[] = [
  'drives.watch',
  'drives.keep',
  'drives.key',
  'display.videomode',
  'touch.ignoreFlip',
  'network.lan',
  'script.mode',
  'script.runVendors',
  'script.model',
  'script.version',
];

function describeDecoding(hardware: string[]): string {
  if (hardware.length) return `Hardware video decoding is in use for ${hardware.join(', ')}.`;
  return 'Hardware video decoding is not in use: the processor decodes video.';
}

/** Plays whichever card is chosen on whichever stage is attached. Knows nothing of Electron or browsers. */
export class Player {
  readonly sound: Sound;
  readonly floor: Floor;
  readonly boot: BootStore;
  readonly hosts: Hosts;
  readonly cards: Cards;
  readonly stage: StageSeat;
  readonly banners = new Banners((banner) => this.stage.send({ type: 'banner', banner }));
  /** Undefined until a stage has said. */
  hardwareCodecs: string[] | undefined;
  private readonly engine: MediaEngine;
  private readonly logo: BootLogo;
  private reset: Reset = { notice: null };

  constructor(
    private readonly options: PlayerOptions,
    private readonly parts: PlayerParts,
  ) {
    const { dataDir } = options;
    const { log, settings } = parts;
    const { control, serial, udp, touch } = parts.devices;
    const logOnce = withoutRepeatedProblems(log);
    this.engine = new MediaEngine(dataDir, settings, (problem) =>
      (this.floor.playing?.log ?? logOnce)({ type: 'problem', ...problem }),
    );
    // Found now, so that the first stick does not wait for it. A lack of it is told with the first clip.
    this.engine.tools.ffmpeg().catch(() => undefined);
    this.boot = new BootStore(dataDir);
    this.logo = new BootLogo(this.boot, this.engine);
    this.hosts = new Hosts(dataDir, parts, {
      tellStage: (message) => this.tellStage(message),
      reboot: () => void this.reboot(),
    });
    this.floor = new Floor(this.hosts, { control, cleared: (reset) => this.cleared(reset) });
    this.sound = new Sound({
      ...parts,
      log: logOnce,
      ownsMixer: hasOwnSession(options),
      tools: this.engine.tools,
      tellStage: (message) => this.stage.send(message),
      sourceOf: (id) => this.floor.playing?.card.media.probeOf(id),
    });
    this.stage = new StageSeat(this.sound.outputs, {
      log,
      hangSeconds: () => settings()['recovery.hangSeconds'],
      skip: (id) => this.floor.skipCrashing(id),
      isSkipped: (id) => this.floor.playing?.card.media.isSkipped(id) ?? false,
      loaded: ({ codecs, hardware }) => {
        [this.engine.codecs, this.hardwareCodecs] = [codecs, hardware];
        log({ type: 'status', text: describeDecoding(hardware) });
      },
      tookOver: () => this.refreshStage(),
      heard: (message) => this.fromStage(message),
    });
    const { engine, boot, floor, banners } = this;
    this.cards = new Cards(options, {
      ...{ engine, boot, floor, banners, log, logOnce },
      overlook: async (sticks) => parts.attendant?.overlook(sticks),
      idle: (notice, hasStick) => {
        if (hasStick) this.logo.item = null;
        const footnote = isLocked(options, settings()) ? '' : waysOut(options, settings());
        floor.clear({ notice: this.logo.item ? null : { ...notice, footnote } });
      },
    });
    control.onButton((button, isHeld) => this.offer({ type: 'button', button, isHeld }));
    control.onRelease((button) => this.offer({ type: 'release', button }));
    serial.onMessage((text) => this.input({ type: 'serial', text }));
    udp.onMessage((text) => this.input({ type: 'udp', text }));
    touch.onPress((at) => this.tellStage({ type: 'press', ...at }));
    void this.reboot();
  }

  /** The stage takes over when it says that it is ready. */
  attach(link: LinkToStage, restart?: RestartStage): void {
    this.stage.attach(link, restart);
  }

  async openMedia(id: string, range: string | null): Promise<Body | undefined> {
    if (id === SILENCE_ID) return { mime: 'audio/mp4', bytes: await this.engine.silence() };
    return (id === this.logo.item?.media.id ? this.logo : this.floor.playing?.card)?.media.open(id, range);
  }

  async settingChanged(key: SettingKey): Promise<void> {
    this.sendSetup();
    this.hosts.followSettings();
    this.sound.followSettings();
    if (RESTART_THE_CARD.includes(key)) await this.cards.chooseAfresh();
  }

  /** Starts again as if the machine had been switched on. */
  reboot(): Promise<void> {
    return this.cards.chooseAfresh(async () => {
      this.floor.closePrompt();
      this.floor.clear({ notice: null });
      if (!this.options.safeMode) await this.logo.load();
      this.showLogo();
    });
  }

  async close(): Promise<void> {
    this.stage.watch.end();
    await this.cards.close();
    this.floor.closePrompt();
    this.floor.clear({ notice: null });
    await this.sound.close();
  }

  private cleared(reset: Reset): void {
    this.engine.converter.cache.unpinAll();
    this.reset = reset;
    this.tellStage({ type: 'reset', ...reset });
  }

  private offer(input: DeviceInput): void {
    this.floor.playing?.run.input(input);
  }

  private input(input: DeviceInput): void {
    this.offer(input);
    if (input.type !== 'key' && input.type !== 'release') this.parts.overhear?.(input);
  }

  private fromStage(message: StageInput): void {
    const { playing } = this.floor;
    if (this.parts.attendant?.takes(message) || message.type === 'alive' || message.type === 'operator')
      return;
    if (message.type === 'key') this.keyPressed(message);
    else if (message.type === 'touch') this.offer(message);
    else if (message.type === 'size') this.hosts.setScreen(message);
    else if (playing) {
      if (message.type !== 'position') this.sound.fromStage(message);
      playing.run.fromStage(message);
      if (message.type !== 'started') return;
      this.logo.item = null;
      void this.floor.prepareAhead();
    }
  }

  private refreshStage(): void {
    this.sendSetup();
    this.sound.refreshStage();
    this.showLogo();
    if (this.floor.playing) this.floor.playing.run.refreshStage();
    else this.tellStage({ type: 'reset', ...this.reset });
    this.banners.refreshStage();
    this.parts.attendant?.refreshStage();
  }

  private showLogo(): void {
    if (this.logo.item) this.tellStage({ type: 'logo', item: this.logo.item });
  }

  private keyPressed({ key, code, control }: Extract<FromStage, { type: 'key' }>): void {
    if (this.parts.devices.control.takesKey(code) || control) return;
    for (const input of inputsOfKey(key)) this.input(input);
  }

  private sendSetup(): void {
    const settings = this.parts.settings();
    this.tellStage({
      type: 'setup',
      rotation: settings['display.rotate'],
      gain: settings['sound.volume'] / 100,
      clockOffsetMs: settings['clock.offsetMs'],
    });
  }

  private tellStage(message: ToStage): void {
    this.stage.send(message);
    this.sound.overhear(message);
    this.parts.attendant?.toldStage(message);
  }
}
