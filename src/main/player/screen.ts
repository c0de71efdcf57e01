import { placeOf } from '../../core/check/check-card';
import type { Log } from '../../core/events';
import { Listeners } from '../../core/listeners';
import type { Card } from '../../core/load/card';
import type { Size } from '../../core/media';
import { problemAt } from '../../core/problem';
import type { Run } from '../../core/run/host/run';
import { USUAL_SCREEN } from '../../core/run/host/script-host';
import type { DeviceInput } from '../../core/show/program';
import { SILENCE_ID, type FromStage, type ToStage } from '../../core/stage/messages';
import type { OperatorView } from '../../core/stage/operator';
import { WakeUp } from '../../core/wake-up';
import type { ControlPort } from '../devices/contracts/control-port';
import { inputsOfKey } from '../devices/contracts/keys';
import type { MediaEngine } from '../media/media-engine';
import type { MediaLibrary } from '../media/media-library';
import type { Settings } from '../settings/settings-table';
import type { Body } from '../system/body';
import type { BootLogo } from './boot-logo';
import type { Hosts, HostScreen } from './hosts';
import { StageConnection } from './stage-connection';

export type Reset = Omit<Extract<ToStage, { type: 'reset' }>, 'type'>;

export interface Playing {
  card: Card;
  /** Serves the card's files. The screen holds it open, and with it the card's pins in the cache. */
  library: MediaLibrary;
  run: Run;
  log: Log;
}

export interface ScreenParts {
  settings: () => Settings;
  log: Log;
  engine: MediaEngine;
  hosts: Hosts;
  /** A key that stands for a button is the control port's. */
  control: Pick<ControlPort, 'takesKey'>;
}

/** With no screen attached, a script still has to run. */
const SIZE_PATIENCE_MS = 10_000;

/** One screen: its stage, its size and what plays on it. The player and the studio's preview each have one. */
export class Screen implements HostScreen {
  readonly stage: StageConnection;
  /** A stage has taken over, and has been brought up to date. */
  readonly newStages = new Listeners<undefined>();
  /** What each key that reaches the run means to it. */
  readonly keyInputs = new Listeners<DeviceInput>();
  /** A script has asked for the whole player to start again. */
  readonly rebootRequests = new Listeners<undefined>();
  playing: Playing | undefined;
  /** Undefined until a stage has said. */
  hardwareCodecs: string[] | undefined;
  private readonly sized = new WakeUp();
  private size: Size | undefined;
  private logo: BootLogo | undefined;
  private reset: Reset = { notice: null };
  /** The operator screen is open, and takes the touches and keys. */
  private isCovered = false;

  constructor(private readonly parts: ScreenParts) {
    this.stage = new StageConnection({
      log: parts.log,
      hangSeconds: () => parts.settings()['recovery.hangSeconds'],
      skip: (id) => this.skipCrashing(id),
      isSkipped: (id) => this.playing?.library.isSkipped(id) ?? false,
      tookOver: () => this.refreshStage(),
      heard: (message) => this.fromStage(message),
    });
    this.followSettings();
  }

  get hasLogo(): boolean {
    return this.logo !== undefined;
  }

  followSettings(): void {
    const settings = this.parts.settings();
    this.stage.send({
      type: 'setup',
      rotation: settings['display.rotate'],
      gain: settings['sound.volume'] / 100,
      clockOffsetMs: settings['clock.offsetMs'],
    });
  }

  async waitForSize(): Promise<Size> {
    await this.sized.within(this.parts.hosts.clock, SIZE_PATIENCE_MS, () => this.size !== undefined);
    return (this.size ??= USUAL_SCREEN);
  }

  /** Stops what is playing. */
  clear(reset: Reset): void {
    const { playing } = this;
    this.playing = undefined;
    playing?.run.stop();
    playing?.library.close();
    this.reset = reset;
    this.stage.send({ type: 'reset', ...reset });
  }

  /** Gives a screen that has been cleared to a run. */
  give(playing: Playing): void {
    playing.library.hold();
    this.playing = playing;
  }

  /** It stays until the first picture. With undefined, a new stage no longer gets it. */
  setLogo(logo: BootLogo | undefined): void {
    this.logo?.library.close();
    this.logo = logo;
    if (logo) this.stage.send({ type: 'logo', item: logo.item });
  }

  showOperator(view: OperatorView | null): void {
    this.isCovered = view !== null;
    this.stage.send({ type: 'operator', view });
  }

  input(input: DeviceInput): void {
    this.playing?.run.input(input);
  }

  async openMedia(id: string, range: string | null): Promise<Body | undefined> {
    if (id === SILENCE_ID) return { mime: 'audio/mp4', bytes: await this.parts.engine.silence() };
    return (id === this.logo?.item.media.id ? this.logo : this.playing)?.library.open(id, range);
  }

  close(): void {
    this.stage.watch.end();
    this.clear({ notice: null });
  }

  private fromStage(message: FromStage): void {
    if (message.type === 'touch') {
      if (!this.isCovered) this.input(message);
    } else if (message.type === 'key') {
      if (!this.isCovered) this.keyPressed(message);
    } else if (message.type === 'ready') {
      [this.parts.engine.codecs, this.hardwareCodecs] = [message.codecs, message.hardware];
    } else if (message.type === 'size') {
      this.size = { width: message.width, height: message.height };
      this.sized.notify();
    } else if ('item' in message && this.playing) {
      this.playing.run.fromStage(message);
      if (message.type === 'started') this.setLogo(undefined);
    }
  }

  private keyPressed({ key, code, control }: Extract<FromStage, { type: 'key' }>): void {
    if (this.parts.control.takesKey(code) || control) return;
    for (const input of inputsOfKey(key)) {
      this.input(input);
      this.keyInputs.tell(input);
    }
  }

  private refreshStage(): void {
    if (this.logo) this.stage.send({ type: 'logo', item: this.logo.item });
    if (this.playing) this.playing.run.refreshStage();
    else this.stage.send({ type: 'reset', ...this.reset });
    this.newStages.tell(undefined);
  }

  private skipCrashing(mediaId: string): void {
    const { playing } = this;
    const skipped = playing?.library.skipCrashing(mediaId);
    if (playing && skipped)
      playing.log({ type: 'problem', ...problemAt(placeOf(playing.card, skipped.file), skipped.finding) });
  }
}
