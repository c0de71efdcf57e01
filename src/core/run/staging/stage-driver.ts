import { DEFAULT_SCREEN } from '../../card/look';
import type { Card } from '../../load/card';
import type { CueReport, Effect, StageEffect } from '../../show/program';
import type { ItemReport, ToStage } from '../../stage/messages';
import type { Host } from '../host/host';
import { LayerPlanner, type PlannerOwner } from './layer-planner';
import { Preloader } from './preloader';
import { bareLayout, layoutPictures } from './touch-layout';

/** Carries out what one show asks of the stage, and tells the show what became of each cue. */
export class StageDriver implements PlannerOwner {
  readonly preloader: Preloader;
  isStopped = false;
  private readonly layers = new Map<number, LayerPlanner>();
  /** The last message of each kind that holds until the next, for a stage that loads anew. */
  private readonly standing = new Map<string, ToStage>();
  private screen = DEFAULT_SCREEN;
  private findingPictures: Promise<void> | undefined;

  constructor(
    readonly card: Card,
    readonly host: Host,
    readonly report: (report: CueReport) => void,
  ) {
    this.preloader = new Preloader(card, host);
    this.setOnStage({ type: 'screen', ...this.screen });
  }

  /** A file that is being looked up, if one is. */
  get lookingUp(): Promise<void> | undefined {
    return (
      [...this.layers.values()].find(({ lookingUp }) => lookingUp !== undefined)?.lookingUp ??
      this.preloader.lookingUp ??
      this.findingPictures
    );
  }

  fromStage(report: ItemReport): void {
    for (const layer of this.layers.values()) layer.fromStage(report);
  }

  /** The cue that an item on the stage is for. */
  cueOf(item: number): number | undefined {
    return [...this.layers.values()].flatMap((layer) => layer.cueOf(item) ?? [])[0];
  }

  refreshStage(): void {
    for (const message of this.standing.values()) this.host.tellStage(message);
    for (const layer of this.layers.values()) layer.publish();
    this.preloader.refresh();
  }

  /** What is on the screen is left there. */
  stop(): void {
    this.isStopped = true;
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
      case 'regions':
        this.setOnStage(effect);
        break;
      case 'controls':
        this.setOnStage(effect, `controls ${effect.layer}`);
        break;
      case 'widget':
        this.setOnStage(effect, `widget ${effect.id}`);
        if (!effect.widget) this.standing.delete(`widget ${effect.id}`);
        break;
      case 'blank':
        this.host.tellStage(effect);
        break;
      case 'screen':
        this.screen = { ...this.screen, ...effect.change };
        this.setOnStage({ type: 'screen', ...this.screen });
    }
  }

  private layer(number: number): LayerPlanner {
    const layer = this.layers.get(number) ?? new LayerPlanner(number, this);
    this.layers.set(number, layer);
    return layer;
  }

  private layOut(effect: Extract<Effect, { type: 'layout' }>): void {
    const bare = bareLayout(effect, this.host.defaultCanvas);
    this.setOnStage({ type: 'layout', ...bare });
    const finding = layoutPictures(effect, this.card).then((pictures) => {
      if (this.findingPictures !== finding) return;
      this.findingPictures = undefined;
      if (!this.isStopped) this.setOnStage({ type: 'layout', ...bare, ...pictures });
    });
    this.findingPictures = finding;
  }

  private setOnStage(message: ToStage, key: string = message.type): void {
    this.standing.set(key, message);
    this.host.tellStage(message);
  }
}
