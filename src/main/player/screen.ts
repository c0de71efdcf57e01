import { withoutLanguage } from '../../core/card/names';
import { placeOf } from '../../core/check/check-card';
import type { Log } from '../../core/events';
import { Listeners } from '../../core/listeners';
import type { Card } from '../../core/load/card';
import type { Size } from '../../core/media';
import { problemAt } from '../../core/problem';
import type { Run } from '../../core/run/host/run';
import { USUAL_SCREEN } from '../../core/script/runtime/script-host';
import { withoutSecrets } from '../../core/secrets';
import type { DeviceInput, RunInput } from '../../core/show/program';
import { SILENCE_ID, type FromStage, type ToStage } from '../../core/stage/messages';
import type { OperatorView } from '../../core/stage/operator';
import { WakeUp } from '../../core/wake-up';
import type { ControlPort } from '../devices/contracts/control-port';
import { inputsOfKey } from '../devices/contracts/keys';
import type { MediaEngine } from '../media/media-engine';
import type { MediaLibrary } from '../media/media-library';
import type { PageHost } from '../pages/card-pages';
import { wallOf, type Settings } from '../settings/settings-table';
import type { StageSources } from '../stage-link/stage-site';
import type { Group } from '../sync/group';
import type { Body, MediaWish } from '../system/body';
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
  group: Group;
  /** A key that stands for a button is the control port's. */
  control: Pick<ControlPort, 'takesKey'>;
}

/** With no screen attached, a script still has to run. */
const SIZE_PATIENCE_MS = 10_000;
const MOST_EARLIER_LIBRARIES = 8;
/** The second of a double tap on Close is not a visitor's. */
const DEAF_AFTER_CLOSING_MS = 600;

/** One screen: its stage, its size and what plays on it. The player and the studio's preview each have one. */
export class Screen implements HostScreen {
  readonly stage: StageConnection;
  /** A stage has taken over, and has been brought up to date. */
  readonly newStages = new Listeners<undefined>();
  /** What each key that reaches the run means to it. */
  readonly keyInputs = new Listeners<DeviceInput>();
  /** All that is given to the run. */
  readonly inputs = new Listeners<RunInput>();
  /** A script has asked for the whole player to start again. */
  readonly rebootRequests = new Listeners<undefined>();
  playing: Playing | undefined;
  /** Undefined until a stage has said. */
  hardwareCodecs: string[] | undefined;
  private readonly sized = new WakeUp();
  private size: Size | undefined;
  private logo: BootLogo | undefined;
  /** A picture that was kept when its run stopped may have to be served to a new stage. */
  private earlierLibraries: MediaLibrary[] = [];
  /** The operator screen is open, and takes the touches and keys. */
  private isCovered = false;
  private uncoveredAtMs = -Infinity;
  private isBlackedOut = false;

  constructor(
    private readonly parts: ScreenParts,
    readonly index = 0,
  ) {
    this.stage = new StageConnection({
      log: parts.log,
      hangSeconds: () => parts.settings()['recovery.hangSeconds'],
      skip: (id) => this.skipCrashing(id),
      isSkipped: (id) => this.playing?.library.isSkipped(id) ?? false,
      tookOver: () => this.newStages.tell(undefined),
      heard: (message) => this.fromStage(message),
      groupTime: () => parts.group.stageTime,
    });
    this.followSettings();
  }

  /** The file that is on, or else the one whose picture is up. */
  get file(): string | undefined {
    const [item] = this.stage.state.items.filter((one) => 'media' in one);
    const file = item && this.playing?.library.fileOf(item.media.id);
    return file && withoutSecrets(withoutLanguage(file));
  }

  followSettings(): void {
    const settings = this.parts.settings();
    this.stage.send({
      type: 'setup',
      rotation: settings['display.rotate'],
      gain: this.isBlackedOut ? 0 : settings['sound.volume'] / 100,
      ...(this.isBlackedOut && { isBlack: true }),
      clockOffsetMs: settings['clock.offsetMs'],
      wall: wallOf(settings),
    });
  }

  /** The card runs on, unseen and unheard. */
  blackOut(isBlack: boolean): void {
    this.isBlackedOut = isBlack;
    this.followSettings();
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
    const earlier = [...this.earlierLibraries, ...(playing ? [playing.library] : [])];
    this.earlierLibraries = reset.keepsPicture ? earlier.slice(-MOST_EARLIER_LIBRARIES) : [];
    this.stage.send({ type: 'reset', ...reset });
  }

  /** Gives a screen that has been cleared to a run. */
  give(playing: Playing): void {
    playing.library.hold();
    this.playing = playing;
  }

  /** It stays until the first picture. */
  setLogo(logo: BootLogo | undefined): void {
    this.logo?.library.close();
    this.logo = logo;
    if (logo) this.stage.send({ type: 'logo', item: logo.item });
  }

  showOperator(view: OperatorView | null): void {
    if (this.isCovered && !view) this.uncoveredAtMs = performance.now();
    this.isCovered = view !== null;
    this.stage.send({ type: 'operator', view });
  }

  input(input: RunInput): void {
    this.playing?.run.input(input);
    this.inputs.tell(input);
  }

  async openMedia(id: string, wish: MediaWish): Promise<Body | undefined> {
    if (id === SILENCE_ID) return { mime: 'audio/mp4', bytes: await this.parts.engine.silence() };
    return this.libraryOf(id)?.open(id, wish);
  }

  /** What its stage's site serves. `host` is only asked for once there is a page to show. */
  sourcesWith(host: () => Promise<PageHost>): StageSources {
    return {
      openMedia: (id, wish) => this.openMedia(id, wish),
      visitPage: async (id, options) => {
        const allowed = this.playing?.card.show?.pageOrigins ?? [];
        const page = this.libraryOf(id)?.pageOf(id, allowed);
        return page && (await host()).visit(page, options);
      },
    };
  }

  close(): void {
    this.stage.watch.end();
    this.clear({ notice: null });
  }

  private libraryOf(id: string): MediaLibrary | undefined {
    const libraries = [this.playing?.library, this.logo?.library, ...this.earlierLibraries];
    return libraries.find((library) => library?.fileOf(id) !== undefined);
  }

  private fromStage(message: FromStage): void {
    if (message.type === 'page-word') this.input(message);
    else if (message.type === 'touch' || message.type === 'activity' || message.type === 'control') {
      if (!this.isCovered && performance.now() > this.uncoveredAtMs + DEAF_AFTER_CLOSING_MS)
        this.input(message);
    } else if (message.type === 'key') {
      if (!this.isCovered) this.keyPressed(message);
    } else if (message.type === 'ready') {
      [this.parts.engine.codecs, this.hardwareCodecs] = [message.codecs, message.hardware];
    } else if (message.type === 'size') {
      this.size = { width: message.width, height: message.height };
      if (!this.index) this.parts.engine.screen = this.size;
      this.sized.notify();
    } else if ('item' in message) this.playing?.run.fromStage(message);
  }

  private keyPressed({ key, code, control }: Extract<FromStage, { type: 'key' }>): void {
    if (this.parts.control.takesKey(code) || control) return;
    for (const input of inputsOfKey(key)) {
      this.input(input);
      this.keyInputs.tell(input);
    }
  }

  private skipCrashing(mediaId: string): void {
    const { playing } = this;
    const skipped = playing?.library.skipCrashing(mediaId);
    if (playing && skipped)
      playing.log({ type: 'problem', ...problemAt(placeOf(playing.card, skipped.file), skipped.finding) });
  }
}
