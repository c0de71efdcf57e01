import { basename } from 'node:path';
import { DEFAULT_SCREEN } from '../../core/card/look';
import { parseVideoMode } from '../../core/card/video-mode';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { PlaylistProgram } from '../../core/playlist/playlist-program';
import { problemAt, warning, wholeFile } from '../../core/problem';
import { CardRun } from '../../core/run/card-run';
import {
  SILENCE_ID,
  type FromStage,
  type IdleNotice,
  type LinkToStage,
  type ToStage,
} from '../../core/stage/messages';
import type { ControlPort } from '../devices/control-port';
import { fixedCard } from '../drives/folder-sticks';
import { stickSource } from '../drives/stick-source';
import type { Body } from '../media/converter';
import { MediaEngine } from '../media/media-engine';
import { openCard, prepareCard, type OpenCard } from '../media/open-card';
import { realClock } from '../real-clock';
import type { SettingKey, Settings } from '../store/settings-table';
import { CardChooser } from './card-chooser';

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
  port: ControlPort;
  onKey(key: string, control: boolean): void;
}

interface Playing {
  card: OpenCard;
  run: CardRun;
  log: Log;
  isPreparing: boolean;
}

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
    parts.port.onButton((button) => this.playing?.run.input({ type: 'button', button }));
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
    if (key !== 'drives.watch' && key !== 'display.videomode') return;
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
    if (!card.show) return;
    const run = new CardRun(card, new PlaylistProgram(card.show), {
      log,
      clock: realClock,
      registry: {},
      defaultCanvas: parseVideoMode(this.parts.settings()['display.videomode']) ?? 'screen',
      nextItemId: () => ++this.items,
      tellStage: (message) => this.tellStage(message),
      setLights: (on) => this.parts.port.setLights(on),
    });
    this.playing = { card, run, log, isPreparing: false };
    this.tellStage({ type: 'screen', ...DEFAULT_SCREEN });
    run.input({ type: 'start' });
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
    else if (message.type === 'key') this.parts.onKey(message.key, message.control);
    else if (this.playing) {
      this.playing.run.fromStage(message);
      if (message.type === 'started') void this.prepareAhead(this.playing);
    }
  }

  /** Begins once the first picture is up, so that it never waits for the rest of the card. */
  private async prepareAhead(playing: Playing): Promise<void> {
    if (playing.isPreparing) return;
    playing.isPreparing = true;
    for await (const { problems } of prepareCard(playing.card)) {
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
