import { basename, join } from 'node:path';
import type { Log, StickLog } from '../../core/events';
import { emptyCard } from '../../core/load/card';
import type { IdleNotice } from '../../core/stage/messages';
import type { RemoteContent } from '../content/remote-content';
import type { ArrivalOrder } from '../drives/arrival-order';
import { DiskVolume } from '../drives/disk-volume';
import type { Stick } from '../drives/stick';
import type { StickSubscriber, StickWatcher } from '../drives/stick-watcher';
import type { Keeper } from '../keep/keeper';
import type { MediaEngine } from '../media/media-engine';
import { MediaLibrary } from '../media/media-library';
import { openCard, type OpenCard } from '../media/open-card';
import { isLocked, waysOut } from '../operator/ways-out';
import { loadingOnThread } from '../scripts/script-thread';
import { type Settings } from '../settings/settings-table';
import type { BootStore } from '../store/boot-store';
import type { LaunchOptions } from '../supervision/launch-options';
import type { Group } from '../sync/group';
import { loadBootLogo } from './boot-logo';
import { CardChooser } from './card-chooser';
import type { OtherScreens } from './other-screens';
import type { Playback } from './playback';
import { safeModeNotice } from './safe-mode';
import type { Screen } from './screen';

export type PlayerOptions = Pick<LaunchOptions, 'dataDir' | 'card' | 'fallback' | 'safeMode'> & {
  kiosk?: boolean;
};

export interface PlayerParts {
  settings: () => Settings;
  log: StickLog;
  engine: MediaEngine;
  boot: BootStore;
  sticks: StickWatcher;
  arrivals: ArrivalOrder;
  keeper: Pick<Keeper, 'playable' | 'copyIsWrittenTo' | 'standsForStick'>;
  content: Pick<RemoteContent, 'sticks' | 'invitation' | 'isWrittenTo'>;
  screen: Screen;
  playback: Playback;
  others: OtherScreens;
  group: Group;
}

/** Plays the card that is chosen from the sticks, the published card, the kept copy and the fallbacks, or shows why there is none. */
export class Player implements StickSubscriber {
  /** In the operator's words. */
  nowPlaying = 'none yet';
  /** Of the published card, while that plays. */
  revision: number | undefined;
  /** What the screen says while no card plays. */
  idleNotice: IdleNotice | undefined;
  /** Stands in while there is no card. Its folder is never made, so nothing can be read or written. */
  private readonly noCard: Stick;
  /** Undefined when the next look is to choose as at the start. */
  private chooser: CardChooser | undefined;

  constructor(
    private readonly options: PlayerOptions,
    private readonly parts: PlayerParts,
  ) {
    this.noCard = { id: 'no card', name: 'no card', root: join(options.dataDir, 'no-card') };
  }

  onSticks(sticks: Stick[]): Promise<void> {
    const { arrivals, keeper, content } = this.parts;
    const own = arrivals.newestFirst(keeper.playable(sticks));
    // The copy of a stick that has been taken out gives way to what is published.
    const gone = content.sticks.length && !keeper.standsForStick ? own.filter(({ isCopy }) => isCopy) : [];
    const ordered = [...own.filter((stick) => !gone.includes(stick)), ...content.sticks, ...gone];
    return (this.chooser ??= this.newChooser()).onSticks(ordered);
  }

  /** A PIN takes away the ways out that the idle screen names. */
  followSettings(): void {
    const { idleNotice } = this;
    const { stage, playing } = this.parts.screen;
    if (idleNotice && !playing && stage.state.hasNotice)
      stage.send({ type: 'notice', notice: this.withFootnote(idleNotice) });
  }

  restart(): void {
    this.chooser?.close();
    this.chooser = undefined;
  }

  /** Chooses and loads the card afresh. What is playing goes on until then. */
  async restartCard(meanwhile?: () => Promise<void>): Promise<void> {
    const { sticks } = this.parts;
    await sticks.betweenLooks(async () => {
      await meanwhile?.();
      this.restart();
    });
    void sticks.look();
  }

  /** Starts as if the machine had been switched on. */
  reboot(): Promise<void> {
    const { playback, screen, sticks, boot, engine } = this.parts;
    return this.restartCard(async () => {
      playback.closePrompt();
      playback.clear({ notice: null });
      await sticks.endWriting();
      if (!this.options.safeMode) screen.setLogo(await loadBootLogo(boot, engine));
    });
  }

  /** The card that is playing, or else the newest, with no show loaded. Whoever opens it closes its media. */
  async openBare(): Promise<OpenCard> {
    const { sticks, engine } = this.parts;
    const { root } = await sticks.betweenLooks(() => this.chooser?.stick ?? this.noCard);
    const volume = new DiskVolume(root);
    const media = new MediaLibrary(volume, engine);
    return { ...emptyCard(volume, media), media, volume, folder: '', screen: 0, screens: new Map() };
  }

  /** A stick that the player has mounted is read-only until then. Nothing on it may be open. */
  allowWriting(): Promise<void> {
    return this.parts.sticks.betweenLooks(async () => {
      const stick = this.chooser?.stick;
      if (stick) await this.allowWritingTo(stick);
    });
  }

  private allowWritingTo(stick: Stick): Promise<void> {
    const { keeper, sticks, content } = this.parts;
    if (stick.revision) return content.isWrittenTo(stick);
    return stick.isCopy ? keeper.copyIsWrittenTo() : sticks.allowWriting(stick);
  }

  private newChooser(): CardChooser {
    const { fallback, safeMode } = this.options;
    const { settings, log, boot, sticks, screen, content } = this.parts;
    return new CardChooser(
      {
        log,
        get invitation() {
          return content.invitation ?? sticks.invitation;
        },
        refusal: safeMode ? safeModeNotice(safeMode) : undefined,
        open: (root, name) => this.open(root, name, settings()['sync.firstScreen']),
        allowWriting: (stick) => this.allowWritingTo(stick),
        play: (card, cardLog, stick) => this.play(card, cardLog, stick),
        hasWritten: (file) => screen.playing?.card.files.wasWritten(file) ?? false,
        idle: (notice, hasStick) => this.idle(notice, hasStick),
      },
      [
        ...(boot.find('script') ? [this.noCard] : []),
        ...(fallback ? [{ id: fallback, name: basename(fallback), root: fallback }] : []),
      ],
    );
  }

  private async open(root: string, name: string, screen: number): Promise<OpenCard> {
    const { settings, engine, boot } = this.parts;
    const scripts = { ...loadingOnThread(settings()), bootScript: await boot.script() };
    return openCard(root, engine, { name, scripts, screen });
  }

  private play(card: OpenCard, log: Log, stick: Stick): void {
    [this.nowPlaying, this.idleNotice] = [`${stick.name} (${card.plays ?? ''})`, undefined];
    const { sticks, playback, others, group } = this.parts;
    sticks.isIdle = false;
    this.revision = stick.revision;
    group.setCard(card, card.screen);
    playback.play(card, log);
    others.play({ card, log, open: (screen) => this.open(stick.root, stick.name, screen) });
  }

  private idle(notice: IdleNotice, hasStick: boolean): void {
    const { log, sticks, screen, playback, others, group } = this.parts;
    [this.nowPlaying, this.idleNotice] = [`none: ${notice.title}`, notice];
    sticks.isIdle = true;
    this.revision = undefined;
    group.setCard(undefined);
    others.play(undefined);
    log({ type: 'status', text: `Idle: ${notice.title}` });
    const keepsLogo = !hasStick && screen.stage.state.hasLogo;
    playback.clear({ notice: keepsLogo ? null : this.withFootnote(notice) });
    if (!keepsLogo) screen.setLogo(undefined);
  }

  private withFootnote(notice: IdleNotice): IdleNotice {
    const settings = this.parts.settings();
    return { ...notice, footnote: isLocked(this.options, settings) ? '' : waysOut(this.options, settings) };
  }
}
