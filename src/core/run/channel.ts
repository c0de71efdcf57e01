import type { Card } from '../card/load-card';
import { checkFile, placeOf } from '../check/check-card';
import { problemAt } from '../problem';
import type { Cue, Effect, Input } from '../program';
import { registryLines } from '../registry';
import { isClip, type Item, type ItemReport } from '../stage/messages';
import type { Armoury } from './armoury';
import { CueSheet, type Slot } from './cue-sheet';
import type { Host } from './host';
import { itemFor } from './items';

export interface ChannelOwner {
  readonly card: Card;
  readonly host: Host;
  readonly armoury: Armoury;
  input(input: Input): void;
}

/** Turns the cues of one channel into plans for the stage, and the stage's reports into inputs. */
export class Channel {
  /** Resolves when the cue that is being looked up is known. */
  lookingUp: Promise<void> | undefined;
  private readonly sheet = new CueSheet();
  /** The stage may tell of this one's start just after an input has replaced it. */
  private previous: Slot | undefined;
  private isStopped = false;

  constructor(
    private readonly number: number,
    private readonly owner: ChannelOwner,
  ) {}

  play({ cue, forecast, skipsBroken }: Extract<Effect, { type: 'play' }>): void {
    this.previous = this.sheet.current;
    this.sheet.moveTo([cue, ...forecast], skipsBroken);
    const { current } = this.sheet;
    const { armoury, host } = this.owner;
    // What was armed is not looked up again, so that nothing stands between a touch and its picture.
    const armed = armoury.find(cue.content);
    if (current && current.item === undefined && armed)
      current.item = itemFor(host.nextItemId(), cue, armed, host.defaultCanvas);
    this.publish();
  }

  halt(): void {
    this.sheet.moveTo([], false);
    this.owner.host.tellStage({ type: 'plan', channel: this.number, items: [], settled: true });
  }

  stop(): void {
    this.isStopped = true;
  }

  cueOf(item: number): number | undefined {
    return this.sheet.withItem(item)?.cue.id;
  }

  fromStage(report: ItemReport): void {
    const { card, host, armoury } = this.owner;
    const isLateStart = report.type === 'started' && this.previous?.item?.id === report.item;
    const slot = isLateStart ? this.previous : this.sheet.withItem(report.item);
    if (!slot?.item) return;
    const { id, content, announce } = slot.cue;
    if (report.type === 'failed') {
      if ('file' in content) {
        armoury.forget(content.file);
        const finding = card.media.reportFailure(content.file, report.reason);
        host.log({ type: 'problem', ...problemAt(placeOf(card, content.file), finding) });
      }
      slot.item = null;
      this.publish();
      return;
    }
    if (report.type === 'started') {
      if (announce && !slot.started && 'file' in content) host.log({ type: 'play', file: content.file });
      slot.started = true;
      if (!isClip(slot.item)) return;
    }
    this.owner.input({ type: report.type, cue: id });
  }

  /** Tells the stage what is known, and looks up the next cue that is not. */
  publish(): void {
    const { current } = this.sheet;
    if (this.isStopped || !current) return;
    if (current.item) this.owner.host.tellStage({ type: 'plan', channel: this.number, ...this.sheet.plan() });
    else if (current.item === null) this.owner.input({ type: 'failed', cue: current.cue.id });

    const slot = this.sheet.firstUnknown;
    if (!slot || this.lookingUp) return;
    this.lookingUp = this.lookUp(slot.cue).then((item) => {
      if (slot.item === undefined) slot.item = item;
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
