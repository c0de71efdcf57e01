import { basename } from 'node:path';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { problemAt, warning, wholeFile } from '../../core/problem';
import type { Registry } from '../../core/registry';
import { CardRun } from '../../core/run/card-run';
import {
  SILENCE_ID,
  type FromStage,
  type IdleNotice,
  type LinkToStage,
  type ToStage,
} from '../../core/stage/messages';
import { inputOfKey, listenTo, type Devices } from '../devices/devices';
import { fixedCard } from '../drives/folder-sticks';
import { stickSource } from '../drives/stick-source';
import type { Body } from '../media/converter';
import { MediaEngine } from '../media/media-engine';
import { openCard, prepareCard, type OpenCard } from '../media/open-card';
import { realClock } from '../real-clock';
import { preferencesOf, type SettingKey, type Settings } from '../store/settings-table';
import { CardChooser } from './card-chooser';
import { Exporter } from './exporter';

export interface PlayerOptions {
  dataDir: string;
  /** The one card to play, in place of watching for sticks. */
  card?: string;
  /** A card to play while no stick does. */
  fallback?: string;
}

export interface PlayerParts {
  settings: () => Settings;
  log: Log;
  devices: Devices;
  registry: Registry;
  quit(): void;
}

interface Playing {
  card: OpenCard;
  run: CardRun;
  log: Log;
  isPreparing: boolean;
}

const RESTART_THE_CARD: SettingKey[] = ['drives.watch', 'display.videomode', 'touch.ignoreFlip'];

function describeDecoding(hardware: string[]): string {
  if (hardware.length) return `Hardware video decoding is in use for ${hardware.join(', ')}.`;
  return 'Hardware video decoding is not in use: the processor decodes video.';
}

/** Plays whichever card is chosen on whichever stage is attached. Knows nothing of Electron or browsers. */
export class Player {
  private readonly engine: MediaEngine;
  private readonly logOnce: Log;
  private chooser: CardChooser;
  private stage: LinkToStage | undefined;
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
    listenTo(parts.devices, (input) => this.playing?.run.input(input));
    this.chooser = this.startChooser();
  }

  /** The stage takes over when it says that it is ready. */
  attach(link: LinkToStage): void {
    link.listen((message) => this.fromStage(link, message));
  }

  async openMedia(id: string): Promise<Body | undefined> {
    if (id !== SILENCE_ID) return this.playing?.card.media.open(id);
    return { mime: 'audio/mp4', bytes: await this.engine.silence() };
  }

  async settingChanged(key: SettingKey): Promise<void> {
    this.sendSetup();
    if (!RESTART_THE_CARD.includes(key)) return;
    await this.chooser.close();
    this.chooser = this.startChooser();
  }

  async close(): Promise<void> {
    this.stopCard();
    await this.chooser.close();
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
    const run = new CardRun(card, {
      ...preferencesOf(settings()),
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
    this.engine.converter.cache.unpinAll();
    this.notice = notice;
    this.tellStage({ type: 'reset', notice });
  }

  private fromStage(link: LinkToStage, message: FromStage): void {
    if (message.type === 'ready') {
      this.stage = link;
      this.engine.codecs = message.codecs;
      this.parts.log({ type: 'status', text: describeDecoding(message.hardware) });
      this.sendSetup();
      if (this.playing) this.playing.run.refreshStage();
      else this.tellStage({ type: 'reset', notice: this.notice });
    } else if (link !== this.stage) return;
    else if (message.type === 'key') this.keyPressed(message.key, message.control);
    else if (message.type === 'touch') this.playing?.run.input(message);
    else if (this.playing) {
      this.playing.run.fromStage(message);
      if (message.type === 'started') void this.prepareAhead(this.playing);
    }
  }

  private keyPressed(key: string, control: boolean): void {
    const input = control ? undefined : inputOfKey(key);
    if (input) this.playing?.run.input(input);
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
    this.stage?.send(message);
  }
}
