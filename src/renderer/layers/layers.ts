import type { Size } from '../../core/media';
import { isSoundOnly } from '../../core/media-kinds';
import { BACKGROUND_DEPTH, type Controls } from '../../core/stage/layers';
import type { FromStage, Item, ItemReport, Plan, PositionReport } from '../../core/stage/messages';
import { StartDelay } from '../clips/start-delay';
import type { PictureHolder } from '../pictures/display';
import type { Picture } from '../pictures/picture-box';
import { PictureSwap } from '../pictures/picture-swap';
import type { LoadingPicture } from '../pictures/stills';
import type { Speakers } from '../sound/speakers';
import { GroupTime } from './group-time';
import { LayerPlayer, type LayerOwner } from './layer-player';
import { Leftovers } from './leftovers';
import type { Pool } from './pool';

export interface LayersParts {
  display: PictureHolder;
  speakers: Speakers;
  pool: Pick<Pool, 'load' | 'held'>;
  /** Makes a picture of nothing but the background colour. */
  plainPicture(): Picture;
  tellPlayer(message: FromStage): void;
  /** This layer's item is on, or the layer has none. */
  layerIsUp(layer: number): void;
}

/** The show's layers and the background under them. It decides when a picture of the last show may go. */
export class Layers implements LayerOwner {
  readonly startDelay = new StartDelay();
  readonly time = new GroupTime();
  readonly speakers: Speakers;
  readonly pool: LayersParts['pool'];
  readonly background: PictureSwap;
  private readonly players = new Map<number, LayerPlayer>();
  private readonly leftovers = new Leftovers(() =>
    [...this.players.values()].some(({ isLoading }) => isLoading),
  );
  /** Whose picture is in the background: this show's, the last show's, or the boot logo. */
  private backgroundIs: 'own' | 'leftover' | 'logo' = 'own';

  constructor(private readonly parts: LayersParts) {
    [this.speakers, this.pool] = [parts.speakers, parts.pool];
    this.background = new PictureSwap(parts.display);
    void this.background.present(parts.plainPicture());
  }

  get screen(): Size {
    return this.parts.display.size;
  }

  follow(layer: number, plan: Plan): void {
    const player = this.playerOf(layer);
    player.follow(plan);
    if (!player.isLoading) this.parts.layerIsUp(layer);
  }

  setControls(layer: number, controls: Controls): void {
    this.playerOf(layer).setControls(controls);
  }

  positionOn(layer: number): number | undefined {
    return this.players.get(layer)?.position;
  }

  hold(layer: number, item: Item, depth: number): void {
    this.playerOf(layer).hold(item, depth);
    if (depth === BACKGROUND_DEPTH) this.backgroundIs = 'own';
  }

  blank(layer: number): void {
    this.leftovers.blankSoon(this.playerOf(layer).pictures.prepareToBlank());
  }

  /** The operator's volume has changed. */
  notify(): void {
    for (const player of this.players.values()) player.notify();
  }

  /** The sound device has stalled, or is there again. */
  reload(): void {
    for (const player of this.players.values()) player.reload();
  }

  /** Stops every layer. Their pictures stay until the next show has one up, and `removeWidgets` waits with them. */
  endShow(removeWidgets: () => void, keepsPicture: boolean): void {
    const removals = [removeWidgets, () => this.clearBackground()];
    for (const player of this.players.values()) {
      player.follow({ items: [], settled: true });
      removals.push(player.ownPictures.prepareToBlank());
    }
    this.players.clear();
    this.leftovers.add(removals, keepsPicture || this.backgroundIs === 'logo');
    if (this.backgroundIs === 'own') this.backgroundIs = 'leftover';
  }

  /** It replaces all that is left of the last show, at once. */
  showNotice(picture: Picture): void {
    this.backgroundIs = 'own';
    this.leftovers.clear();
    void this.background.present(picture);
  }

  /** It stays until a show has a picture up. */
  async showLogo(picture: LoadingPicture): Promise<void> {
    const release = this.parts.display.hold(picture);
    this.leftovers.clear();
    this.backgroundIs = 'logo';
    this.leftovers.add([() => this.clearBackground()], true);
    const isLoaded = await picture.ready.then(
      () => true,
      () => false,
    );
    if (isLoaded && (this.backgroundIs as Layers['backgroundIs']) === 'logo')
      await this.background.present(picture);
    release();
  }

  report(report: ItemReport | PositionReport): void {
    this.parts.tellPlayer(report);
    if (report.type !== 'started') return;
    const [layer, player] = [...this.players].find(([, { item }]) => item?.id === report.item) ?? [];
    if (layer === undefined || !player?.item) return;
    if (!isSoundOnly(player.item)) {
      // Its picture replaces the one in the background by itself, perhaps with a transition.
      if (player.pictures === this.background) this.backgroundIs = 'own';
      this.leftovers.clear();
    }
    this.parts.layerIsUp(layer);
  }

  stuck(): void {
    this.parts.tellPlayer({ type: 'stuck' });
  }

  private playerOf(layer: number): LayerPlayer {
    const player = this.players.get(layer) ?? new LayerPlayer(this, new PictureSwap(this.parts.display));
    this.players.set(layer, player);
    return player;
  }

  private clearBackground(): void {
    if (this.backgroundIs !== 'own') void this.background.present(this.parts.plainPicture());
    this.backgroundIs = 'own';
  }
}
