import { basename } from 'node:path';
import { unmetNeeds } from '../../core/check/needs';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { problemAt, warning, wholeFile } from '../../core/problem';
import type { OutsideInput } from '../../core/program';
import type { Registry } from '../../core/registry';
import { CardRun } from '../../core/run/card-run';
import {
  SILENCE_ID,
  type FromStage,
  type IdleNotice,
  type LinkToStage,
  type ToStage,
} from '../../core/stage/messages';
import type { DeviceLog } from '../devices/device-log';
import type { Devices } from '../devices/devices';
import { inputOfKey } from '../devices/keys';
import { fixedCard } from '../drives/folder-sticks';
import { stickSource } from '../drives/stick-source';
import type { Body } from '../media/converter';
import { MediaEngine } from '../media/media-engine';
import { openCard, prepareCard, type OpenCard } from '../media/open-card';
import { realClock } from '../real-clock';
import { Sound } from '../sound/sound';
import { preferencesOf, type SettingKey, type Settings } from '../store/settings-table';
import { CardChooser } from './card-chooser';
import { Exporter } from './exporter';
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

export interface PlayerParts extends Runtime {
  settings: () => Settings;
  log: Log;
  devices: Devices;
  deviceLog: DeviceLog;
  registry: Registry;
  /** Hears every key and message that is offered to the card. */
  overhear?(input: OutsideInput): void;
}

interface Playing {
  card: OpenCard;
  run: CardRun;
  log: Log;
  isPreparing: boolean;
}

const RESTART_THE_CARD: SettingKey[] = [
  'drives.watch',
  'display.videomode',
  'touch.ignoreFlip',
  'network.lan',
];

function describeDecoding(hardware: string[]): string {
  if (hardware.length) return `Hardware video decoding is in use for ${hardware.join(', ')}.`;
  return 'Hardware video decoding is not in use: the processor decodes video.';
}

/** Plays whichever card is chosen on whichever stage is attached. Knows nothing of Electron or browsers. */
export class Player {
  readonly sound: Sound;
  private readonly engine: MediaEngine;
  private readonly logOnce: Log;
  private chooser: CardChooser;
  private readonly stage: StageSeat;
  private playing: Playing | undefined;
  private notice: IdleNotice | null = null;
  private items = 0;

  constructor(
    private readonly options: PlayerOptions,
    private readonly parts: PlayerParts,
  ) {
    this.logOnce = withoutRepeatedProblems(parts.log);
    this.engine = new MediaEngine(options.dataDir, parts.settings, (problem) =>
      (this.playing?.log ?? this.logOnce)({ type: 'problem', ...problem }),
    );
    // Found now, so that the first stick does not wait for it. A lack of it is told with the first clip.
    this.engine.tools.ffmpeg().catch(() => undefined);
    this.sound = new Sound({
      ...parts,
      log: this.logOnce,
      tools: this.engine.tools,
      tellStage: (message) => this.stage.send(message),
      sourceOf: (id) => this.playing?.card.media.probeOf(id),
    });
    this.stage = new StageSeat(this.sound.outputs, {
      loaded: ({ codecs, hardware }) => {
        this.engine.codecs = codecs;
        parts.log({ type: 'status', text: describeDecoding(hardware) });
      },
      tookOver: () => this.refreshStage(),
      heard: (message) => this.fromStage(message),
    });
    const { control, serial, udp, touch } = parts.devices;
    control.onButton((button) => this.playing?.run.input({ type: 'button', button }));
    serial.onMessage((text) => this.input({ type: 'serial', text }));
    udp.onMessage((text) => this.input({ type: 'udp', text }));
    touch.onPress((at) => this.tellStage({ type: 'press', ...at }));
    this.chooser = this.startChooser();
  }

  /** The stage takes over when it says that it is ready. */
  attach(link: LinkToStage): void {
    this.stage.attach(link);
  }

  async openMedia(id: string, range: string | null): Promise<Body | undefined> {
    if (id !== SILENCE_ID) return this.playing?.card.media.open(id, range);
    return { mime: 'audio/mp4', bytes: await this.engine.silence() };
  }

  async settingChanged(key: SettingKey): Promise<void> {
    this.sendSetup();
    this.sound.followSettings();
    if (!RESTART_THE_CARD.includes(key)) return;
    await this.chooser.close();
    this.chooser = this.startChooser();
  }

  async close(): Promise<void> {
    this.stopCard();
    await Promise.all([this.chooser.close(), this.sound.close()]);
  }

  private startChooser(): CardChooser {
    const { card, fallback } = this.options;
    const warn = (code: string, message: string): void =>
      this.logOnce({ type: 'problem', ...problemAt(wholeFile('sticks'), warning(code, message)) });
    return new CardChooser(
      card ? fixedCard(card) : stickSource(this.parts.settings()['drives.watch'], warn),
      {
        log: this.parts.log,
        open: (root) => openCard(root, this.engine),
        play: (opened, log) => this.play(opened, log),
        idle: (notice) => {
          this.parts.log({ type: 'status', text: `Idle: ${notice.title}` });
          this.stopCard(notice);
        },
      },
      fallback ? { id: fallback, name: basename(fallback), root: fallback } : undefined,
    );
  }

  private play(card: OpenCard, log: Log): void {
    this.stopCard();
    const { devices, registry, settings } = this.parts;
    const exporter = new Exporter(card.volume, this.options.dataDir, log);
    const preferences = preferencesOf(settings());
    for (const problem of unmetNeeds(card.show, preferences)) log({ type: 'problem', ...problem });
    this.useControlPort(card.show);
    const run = new CardRun(card, {
      ...preferences,
      log,
      registry,
      clock: realClock,
      preloads: true,
      nextItemId: () => ++this.items,
      tellStage: (message) => this.tellStage(message),
      setLights: (on) => devices.control.setLights(on),
      usePorts({ serial, udp }) {
        devices.serial.use(serial);
        devices.udp.use(udp);
      },
      send: (via, text) => devices[via].send(text),
      saveExport: (file, text, place) => exporter.save(file, text, place),
    });
    this.playing = { card, run, log, isPreparing: false };
    run.start();
  }

  private stopCard(notice: IdleNotice | null = null): void {
    this.playing?.run.stop();
    this.playing?.card.media.close();
    this.playing = undefined;
    if (notice) this.useControlPort(null);
    this.engine.converter.cache.unpinAll();
    this.notice = notice;
    this.tellStage({ type: 'reset', notice });
  }

  private useControlPort(show: OpenCard['show']): void {
    const [buttons = false, lights = false] = [show?.needs.has('buttons'), show?.needs.has('lights')];
    this.parts.devices.control.use({ buttons, lights });
  }

  private input(input: OutsideInput): void {
    this.playing?.run.input(input);
    this.parts.overhear?.(input);
  }

  private fromStage(message: StageInput): void {
    if (message.type === 'key') this.keyPressed(message);
    else if (message.type === 'touch') this.playing?.run.input(message);
    else if (this.playing) {
      this.sound.fromStage(message);
      this.playing.run.fromStage(message);
      if (message.type === 'started') void this.prepareAhead(this.playing);
    }
  }

  private refreshStage(): void {
    this.sendSetup();
    this.sound.refreshStage();
    if (this.playing) this.playing.run.refreshStage();
    else this.tellStage({ type: 'reset', notice: this.notice });
  }

  private keyPressed({ key, code, control }: Extract<FromStage, { type: 'key' }>): void {
    if (this.parts.devices.control.takesKey(code)) return;
    const input = control ? undefined : inputOfKey(key);
    if (input) this.input(input);
    else if (control && key.toLowerCase() === 'q') this.parts.quit();
  }

  /** Begins once the first picture is up, so that it never waits for the rest of the card. */
  private async prepareAhead(playing: Playing): Promise<void> {
    if (playing.isPreparing) return;
    playing.isPreparing = true;
    for await (const { file, problems } of prepareCard(playing.card, playing.run.show)) {
      playing.run.filePrepared(file);
      for (const problem of problems) playing.log({ type: 'problem', ...problem });
    }
  }

  private sendSetup(): void {
    const settings = this.parts.settings();
    this.tellStage({
      type: 'setup',
      rotation: settings['display.rotate'],
      gain: settings['sound.volume'] / 100,
    });
  }

  private tellStage(message: ToStage): void {
    this.stage.send(message);
    this.sound.overhear(message);
  }
}
