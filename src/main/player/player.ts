import { basename, join } from 'node:path';
import { emptyCard } from '../../core/card/load-card';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { problemAt, warning, wholeFile } from '../../core/problem';
import type { DeviceInput, OutsideInput } from '../../core/program';
import { SILENCE_ID, type FromStage, type LinkToStage, type ToStage } from '../../core/stage/messages';
import type { DeviceLog } from '../devices/device-log';
import { inputOfKey } from '../devices/keys';
import { DiskVolume } from '../drives/disk-volume';
import { fixedCard } from '../drives/folder-sticks';
import type { Stick } from '../drives/stick';
import { stickSource } from '../drives/stick-source';
import type { Body } from '../media/converter';
import { Library } from '../media/library';
import { MediaEngine } from '../media/media-engine';
import { openCard, type OpenCard } from '../media/open-card';
import { Sound } from '../sound/sound';
import { BootStore } from '../store/boot-store';
import { scriptLoadingOf, type SettingKey } from '../store/settings-table';
import { BootLogo } from './boot-logo';
import { CardChooser } from './card-chooser';
import { Floor, type Reset } from './floor';
import { Hosts, type HostParts } from './hosts';
import { StageSeat, type StageInput } from './stage-seat';

export interface PlayerOptions {
  dataDir: string;
  /** The one card to play, in place of watching for sticks. */
  card?: string;
  /** A card to play while no stick does. */
  fallback?: string;
}

/** What Electron, or the command that holds a browser, does for the player. */
export interface Runtime {
  quit(): void;
  restartSoundService?: () => void;
}

export interface PlayerParts extends Runtime, HostParts {
  log: Log;
  deviceLog: DeviceLog;
  /** Hears every key and message that is offered to the card. */
  overhear?(input: OutsideInput): void;
}

const RESTART_THE_CARD: SettingKey[] = [
  'drives.watch',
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
  private readonly engine: MediaEngine;
  private readonly logOnce: Log;
  private readonly stage: StageSeat;
  private readonly logo: BootLogo;
  /** Stands in while there is no card. Its folder is never made, so nothing can be read or written. */
  private readonly noCard: Stick;
  private chooser: CardChooser | undefined;
  private choosing = Promise.resolve();
  private reset: Reset = { notice: null };

  constructor(
    private readonly options: PlayerOptions,
    private readonly parts: PlayerParts,
  ) {
    const { dataDir } = options;
    const { control, serial, udp, touch } = parts.devices;
    this.logOnce = withoutRepeatedProblems(parts.log);
    this.engine = new MediaEngine(dataDir, parts.settings, (problem) =>
      (this.floor.playing?.log ?? this.logOnce)({ type: 'problem', ...problem }),
    );
    // Found now, so that the first stick does not wait for it. A lack of it is told with the first clip.
    this.engine.tools.ffmpeg().catch(() => undefined);
    this.boot = new BootStore(dataDir);
    this.logo = new BootLogo(this.boot, this.engine);
    this.noCard = { id: 'no card', name: 'no card', root: join(dataDir, 'no-card') };
    this.hosts = new Hosts(dataDir, parts, {
      tellStage: (message) => this.tellStage(message),
      reboot: () => void this.reboot(),
    });
    this.floor = new Floor(this.hosts, { control, cleared: (reset) => this.cleared(reset) });
    this.sound = new Sound({
      ...parts,
      log: this.logOnce,
      tools: this.engine.tools,
      tellStage: (message) => this.stage.send(message),
      sourceOf: (id) => this.floor.playing?.card.media.probeOf(id),
    });
    this.stage = new StageSeat(this.sound.outputs, {
      loaded: ({ codecs, hardware }) => {
        this.engine.codecs = codecs;
        parts.log({ type: 'status', text: describeDecoding(hardware) });
      },
      tookOver: () => this.refreshStage(),
      heard: (message) => this.fromStage(message),
    });
    control.onButton((button, isHeld) => this.offer({ type: 'button', button, isHeld }));
    control.onRelease((button) => this.offer({ type: 'release', button }));
    serial.onMessage((text) => this.input({ type: 'serial', text }));
    udp.onMessage((text) => this.input({ type: 'udp', text }));
    touch.onPress((at) => this.tellStage({ type: 'press', ...at }));
    void this.reboot();
  }

  /** The stage takes over when it says that it is ready. */
  attach(link: LinkToStage): void {
    this.stage.attach(link);
  }

  async openMedia(id: string, range: string | null): Promise<Body | undefined> {
    if (id === SILENCE_ID) return { mime: 'audio/mp4', bytes: await this.engine.silence() };
    return (id === this.logo.item?.media.id ? this.logo : this.floor.playing?.card)?.media.open(id, range);
  }

  async settingChanged(key: SettingKey): Promise<void> {
    this.sendSetup();
    this.hosts.followSettings();
    this.sound.followSettings();
    if (RESTART_THE_CARD.includes(key)) await this.chooseAfresh(() => undefined);
  }

  /** Starts again as if the machine had been switched on. */
  reboot(): Promise<void> {
    return this.chooseAfresh(async () => {
      this.floor.closePrompt();
      this.floor.clear({ notice: null });
      await this.logo.load();
      this.showLogo();
    });
  }

  /** The card that is playing, or else the newest, with no show loaded. Whoever opens it closes its media. */
  async openBareCard(): Promise<OpenCard> {
    await this.choosing;
    const volume = new DiskVolume(((await this.chooser?.stick()) ?? this.noCard).root);
    const media = new Library(volume, this.engine);
    return { ...emptyCard(volume, media), media, volume };
  }

  /** A stick that the player has mounted is read-only until then. Nothing on it may be open. */
  async allowWriting(): Promise<void> {
    await this.chooser?.allowWriting();
  }

  async close(): Promise<void> {
    await this.choosing;
    await this.chooser?.close();
    this.floor.closePrompt();
    this.floor.clear({ notice: null });
    await this.sound.close();
  }

  private chooseAfresh(meanwhile: () => Promise<void> | undefined): Promise<void> {
    return (this.choosing = this.choosing.then(async () => {
      await this.chooser?.close();
      await meanwhile();
      this.chooser = this.startChooser();
    }));
  }

  private startChooser(): CardChooser {
    const { card, fallback } = this.options;
    const { settings, log } = this.parts;
    const warn = (code: string, message: string): void =>
      this.logOnce({ type: 'problem', ...problemAt(wholeFile('sticks'), warning(code, message)) });
    return new CardChooser(
      card ? fixedCard(card) : stickSource(settings()['drives.watch'], warn),
      {
        log,
        open: async (root) =>
          openCard(root, this.engine, {
            scripts: { ...scriptLoadingOf(settings()), bootScript: await this.boot.script() },
          }),
        play: (opened, cardLog) => this.floor.play(opened, cardLog),
        hasWritten: (file) => this.floor.playing?.card.files.wasWritten(file) ?? false,
        idle: (notice, hasStick) => {
          log({ type: 'status', text: `Idle: ${notice.title}` });
          if (hasStick) this.logo.item = null;
          this.floor.clear({ notice: this.logo.item ? null : notice });
        },
      },
      [
        ...(this.boot.find('script') ? [this.noCard] : []),
        ...(fallback ? [{ id: fallback, name: basename(fallback), root: fallback }] : []),
      ],
    );
  }

  private cleared(reset: Reset): void {
    this.engine.converter.cache.unpinAll();
    this.reset = reset;
    this.tellStage({ type: 'reset', ...reset });
  }

  private offer(input: DeviceInput): void {
    this.floor.playing?.run.input(input);
  }

  private input(input: OutsideInput): void {
    this.offer(input);
    this.parts.overhear?.(input);
  }

  private fromStage(message: StageInput): void {
    const { playing } = this.floor;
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
  }

  private showLogo(): void {
    if (this.logo.item) this.tellStage({ type: 'logo', item: this.logo.item });
  }

  private keyPressed({ key, code, control }: Extract<FromStage, { type: 'key' }>): void {
    if (this.parts.devices.control.takesKey(code)) return;
    if (control && key.toLowerCase() === 'q') this.parts.quit();
    if (control) return;
    const input = inputOfKey(key);
    if (input) this.input(input);
    if (input?.type !== 'keyboard') this.offer({ type: 'key', name: key });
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
  }
}
