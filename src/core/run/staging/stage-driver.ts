import { DEFAULT_SCREEN } from '../../card/look';
import type { Cancel } from '../../clock';
import type { Card } from '../../load/card';
import { describePlace, type Place } from '../../problem';
import type { CueReport, Effect, StageEffect } from '../../show/program';
import type { ItemReport } from '../../stage/messages';
import type { Host } from '../host/host';
import { Drawer } from './drawer';
import { HeldBlanks } from './held-blanks';
import { LayerPlanner, type PlannerOwner } from './layer-planner';
import { PageLink } from './page-link';
import { Preloader } from './preloader';
import { bareLayout, layoutPictures } from './touch-layout';

/** The next line or state may well have a picture. */
const NOTICE_AFTER_MS = 3000;

/** Carries out what one show asks of the stage, and tells the show what became of each cue. */
export class StageDriver implements PlannerOwner {
  readonly preloader: Preloader;
  readonly blanks: HeldBlanks;
  readonly pages: PageLink;
  isStopped = false;
  private readonly drawer: Drawer;
  private readonly layers = new Map<number, LayerPlanner>();
  private screen = DEFAULT_SCREEN;
  private hasPicture = false;
  private cancelNotice: Cancel | undefined;
  private findingPictures: Promise<void> | undefined;

  constructor(
    readonly card: Card,
    readonly host: Host,
    readonly report: (report: CueReport) => void,
  ) {
    this.preloader = new Preloader(card, host);
    this.blanks = new HeldBlanks(host);
    this.drawer = new Drawer(card, host);
    this.pages = new PageLink(card, host, (item) =>
      this.isStopped
        ? undefined
        : [...this.layers.values()].find(({ picture }) => picture?.item === item)?.picture?.file,
    );
    this.host.tellStage({ type: 'screen', ...this.screen });
  }

  /** A file that is being looked up, if one is. */
  get lookingUp(): Promise<void> | undefined {
    return (
      [...this.layers.values()].find(({ lookingUp }) => lookingUp !== undefined)?.lookingUp ??
      this.preloader.lookingUp ??
      this.drawer.lookingUp ??
      this.findingPictures
    );
  }

  fromStage(report: ItemReport): void {
    for (const layer of this.layers.values()) layer.fromStage(report);
  }

  pictureIsUp(): void {
    this.hasPicture = true;
    this.cancelNotice?.();
  }

  /** What is named there will not play. A show that has no picture at all says so, in place of leaving the screen black. */
  lacks(place: Place): void {
    if (this.hasPicture || this.card.show?.kind === 'script') return;
    const lines = [`${describePlace(place)} names it. The operator screen and the log say why.`];
    this.cancelNotice ??= this.host.clock.after(NOTICE_AFTER_MS, () =>
      this.host.tellStage({ type: 'notice', notice: { title: 'A file cannot be played', lines } }),
    );
  }

  /** The show has no more to call for just now. */
  async rests(): Promise<void> {
    for (const { lookingUp } of this.layers.values()) if (lookingUp) await lookingUp;
    this.blanks.release();
  }

  /** The cue that an item on the stage is for. */
  cueOf(item: number): number | undefined {
    return [...this.layers.values()].flatMap((layer) => layer.cueOf(item) ?? [])[0];
  }

  /** The item whose picture a layer has up, unless another has been called for. */
  itemOn(layer: number): number | undefined {
    return this.layers.get(layer)?.picture?.item;
  }

  /** What is on the screen is left there. */
  stop(): void {
    this.isStopped = true;
    this.blanks.release();
    this.drawer.stop();
    this.cancelNotice?.();
    for (const layer of this.layers.values()) layer.stop();
    this.preloader.preload([]);
  }

  perform(effect: StageEffect): void {
    switch (effect.type) {
      case 'play':
        this.layer(effect.layer).play(effect);
        break;
      case 'halt':
        this.layer(effect.layer).halt();
        break;
      case 'preload':
        if (this.host.preloads) this.preloader.preload(effect.choices);
        break;
      case 'layout':
        this.layOut(effect);
        break;
      case 'draw':
        this.drawer.draw(effect);
        break;
      case 'regions':
      case 'visitor-controls':
      case 'to-page':
      case 'controls':
      case 'widget':
      case 'blank':
        this.host.tellStage(effect);
        break;
      case 'lacking':
        this.lacks(effect.place);
        break;
      case 'screen':
        this.screen = { ...this.screen, ...effect.change };
        this.host.tellStage({ type: 'screen', ...this.screen });
    }
  }

  private layer(number: number): LayerPlanner {
    const layer = this.layers.get(number) ?? new LayerPlanner(number, this);
    this.layers.set(number, layer);
    return layer;
  }

  private layOut(effect: Extract<Effect, { type: 'layout' }>): void {
    const bare = bareLayout(effect, this.host.defaultCanvas);
    this.host.tellStage({ type: 'layout', ...bare });
    const finding = layoutPictures(effect, this.card).then((pictures) => {
      if (this.findingPictures !== finding) return;
      this.findingPictures = undefined;
      if (!this.isStopped) this.host.tellStage({ type: 'layout', ...bare, ...pictures });
    });
    this.findingPictures = finding;
  }
}
