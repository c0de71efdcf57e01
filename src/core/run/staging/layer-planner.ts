import { checkFile, placeOf } from '../../check/check-card';
import type { Card } from '../../load/card';
import { isClip } from '../../media-kinds';
import { problemAt } from '../../problem';
import type { Cue, CueReport, Effect } from '../../show/program';
import { registryLines } from '../../show/registry';
import type { Item, ItemReport } from '../../stage/messages';
import type { Host } from '../host/host';
import { CueSheet, type PlannedCue } from './cue-sheet';
import { itemFor } from './items';
import type { Preloader } from './preloader';

export interface PlannerOwner {
  readonly card: Card;
  readonly host: Host;
  readonly preloader: Preloader;
  report(report: CueReport): void;
}

/** Turns the cues of one layer into plans for the stage, and the stage's reports into reports on cues. */
export class LayerPlanner {
  /** Resolves when the cue that is being looked up is known. */
  lookingUp: Promise<void> | undefined;
  private readonly sheet = new CueSheet();
  /** The stage may tell of this one's start just after an input has replaced it. */
  private previous: PlannedCue | undefined;
  private isStopped = false;

  constructor(
    private readonly number: number,
    private readonly owner: PlannerOwner,
  ) {}

  play({ cue, forecast, sequel }: Extract<Effect, { type: 'play' }>): void {
    this.previous = this.sheet.current;
    this.sheet.moveTo([cue, ...forecast], sequel);
    const { current } = this.sheet;
    const { preloader, host } = this.owner;
    // What was preloaded is not looked up again, so that nothing stands between a touch and its picture.
    const preloaded = preloader.find(cue.content);
    if (current && current.item === undefined && preloaded)
      current.item = itemFor(host.nextItemId(), cue, preloaded, host.defaultCanvas);
    this.publish();
  }

  halt(): void {
    this.sheet.moveTo([], 'next');
    this.owner.host.tellStage({ type: 'plan', layer: this.number, items: [], settled: true });
  }

  stop(): void {
    this.isStopped = true;
  }

  cueOf(item: number): number | undefined {
    return this.sheet.withItem(item)?.cue.id;
  }

  fromStage(report: ItemReport): void {
    const { card, host, preloader } = this.owner;
    const isLateStart = report.type === 'started' && this.previous?.item?.id === report.item;
    const planned = isLateStart ? this.previous : this.sheet.withItem(report.item);
    if (!planned?.item) return;
    const { id, content, announce } = planned.cue;
    if (report.type === 'failed') {
      if ('file' in content) {
        preloader.forget(content.file);
        const finding = card.media.reportFailure(content.file, report.reason);
        host.log({ type: 'problem', ...problemAt(placeOf(card, content.file), finding) });
      }
      planned.item = null;
      this.publish();
      return;
    }
    if (report.type === 'started') {
      if (announce && !planned.started && 'file' in content) host.log({ type: 'play', file: content.file });
      planned.started = true;
      if (!isClip(planned.item)) return;
    }
    this.owner.report({ type: report.type, cue: id });
  }

  /** Tells the stage what is known, and looks up the next cue that is not. */
  publish(): void {
    const { current } = this.sheet;
    if (this.isStopped || !current) return;
    if (current.item) this.owner.host.tellStage({ type: 'plan', layer: this.number, ...this.sheet.plan() });
    else if (current.item === null) this.owner.report({ type: 'failed', cue: current.cue.id });

    const planned = this.sheet.firstUnknown;
    if (!planned || this.lookingUp) return;
    this.lookingUp = this.lookUp(planned.cue).then((item) => {
      if (planned.item === undefined) planned.item = item;
      this.lookingUp = undefined;
      this.publish();
    });
  }

  private async lookUp(cue: Cue): Promise<Item | null> {
    const { content } = cue;
    const { card, host } = this.owner;
    const id = host.nextItemId();
    if (!('file' in content))
      return itemFor(id, cue, registryLines(host.registry, content.registrySection), host.defaultCanvas);
    const checked = await checkFile(card, content.file);
    if (!this.isStopped) for (const problem of checked.problems) host.log({ type: 'problem', ...problem });
    return itemFor(id, cue, checked, host.defaultCanvas);
  }
}
