import { basename, join } from 'node:path';
import { emptyCard } from '../../core/card/load-card';
import { BARE_FOLDER } from '../../core/card/names';
import { hasMedia } from '../../core/check/check-card';
import type { IdleNotice } from '../../core/stage/messages';
import { DiskVolume } from '../drives/disk-volume';
import type { Stick } from '../drives/stick';
import type { Keeper } from '../keep/keeper';
import { Library } from '../media/library';
import type { MediaEngine } from '../media/media-engine';
import { openCard, type OpenCard } from '../media/open-card';
import type { BootStore } from '../store/boot-store';
import { scriptLoadingOf } from '../store/settings-table';
import { AdmittedSticks, type SticksOwner } from './admitted-sticks';
import { CardChooser } from './card-chooser';
import type { Floor } from './floor';
import type { PlayerOptions } from './player';
import { safeModeNotice } from './safe-mode';

export interface CardsOwner extends Omit<SticksOwner, 'isWorthKeeping'> {
  engine: MediaEngine;
  boot: BootStore;
  floor: Floor;
  idle(notice: IdleNotice, hasStick: boolean): void;
}

/** Brings the player its cards, from sticks, copies and fallbacks, and can start choosing afresh. */
export class Cards {
  /** In the operator's words. */
  nowPlaying = 'none yet';
  /** What the screen says while no card plays. */
  idleNotice: IdleNotice | undefined;
  /** Stands in while there is no card. Its folder is never made, so nothing can be read or written. */
  private readonly noCard: Stick;
  private sticks: AdmittedSticks | undefined;
  private chooser: CardChooser | undefined;
  private choosing = Promise.resolve();

  constructor(
    private readonly options: PlayerOptions,
    private readonly owner: CardsOwner,
  ) {
    this.noCard = { id: 'no card', name: 'no card', root: join(options.dataDir, 'no-card') };
  }

  get keeper(): Keeper | undefined {
    return this.sticks?.keeper;
  }

  chooseAfresh(meanwhile?: () => Promise<void>): Promise<void> {
    return (this.choosing = this.choosing.then(async () => {
      await this.chooser?.close();
      await meanwhile?.();
      this.chooser = this.startChooser();
    }));
  }

  /** The card that is playing, or else the newest, with no show loaded. Whoever opens it closes its media. */
  async openBare(): Promise<OpenCard> {
    await this.choosing;
    const volume = new DiskVolume(((await this.chooser?.stick()) ?? this.noCard).root);
    const media = new Library(volume, this.owner.engine);
    return { ...emptyCard(volume, media), media, volume };
  }

  /** A stick that the player has mounted is read-only until then. Nothing on it may be open. */
  async allowWriting(): Promise<void> {
    await this.chooser?.allowWriting();
  }

  async close(): Promise<void> {
    await this.choosing;
    await this.chooser?.close();
  }

  private async isWorthKeeping({ root }: Stick): Promise<boolean> {
    const { engine } = this.owner;
    const card = await openCard(root, engine, { scripts: scriptLoadingOf(engine.settings()) });
    try {
      return card.plays !== BARE_FOLDER && (card.show?.hasOtherEffects === true || (await hasMedia(card)));
    } finally {
      card.media.close();
    }
  }

  private startChooser(): CardChooser {
    const { options, owner } = this;
    const { fallback, safeMode } = options;
    const { engine, boot, floor, log } = owner;
    this.sticks = new AdmittedSticks(options, engine.settings(), {
      ...owner,
      isWorthKeeping: (stick) => this.isWorthKeeping(stick),
    });
    return new CardChooser(
      this.sticks,
      {
        log,
        refusal: safeMode ? safeModeNotice(safeMode) : undefined,
        open: async (root) =>
          openCard(root, engine, {
            scripts: { ...scriptLoadingOf(engine.settings()), bootScript: await boot.script() },
          }),
        play: (card, cardLog, stick) => {
          [this.nowPlaying, this.idleNotice] = [`${stick.name} (${card.plays ?? ''})`, undefined];
          floor.play(card, cardLog);
        },
        hasWritten: (file) => floor.playing?.card.files.wasWritten(file) ?? false,
        idle: (notice, hasStick) => {
          [this.nowPlaying, this.idleNotice] = [`none: ${notice.title}`, notice];
          log({ type: 'status', text: `Idle: ${notice.title}` });
          owner.idle(notice, hasStick);
        },
      },
      [
        ...(boot.find('script') ? [this.noCard] : []),
        ...(fallback ? [{ id: fallback, name: basename(fallback), root: fallback }] : []),
      ],
    );
  }
}
