import { isClip } from '../../media-kinds';
import { remedyFor, type Sequel } from '../../show/failure-policy';
import type { Cue } from '../../show/program';
import type { Item, Plan } from '../../stage/messages';
import { fileOf } from './preloader';

export interface PlannedCue {
  cue: Cue;
  /** Undefined until looked up; null if it will not play. */
  item?: Item | null;
  started?: boolean;
  /** It broke off, and has been started again from there. */
  wasTakenUp?: boolean;
}

/** The current cue and its forecast, with what is known so far of each. */
export class CueSheet {
  private cues: PlannedCue[] = [];
  private skipsBroken = true;

  get current(): PlannedCue | undefined {
    return this.cues[0];
  }

  get firstUnknown(): PlannedCue | undefined {
    return this.cues.find((one) => one.item === undefined);
  }

  moveTo(cues: Cue[], sequel: Sequel): void {
    // A cue that will not play and takes no time lets those around it be joined.
    this.skipsBroken = remedyFor(sequel).afterMs === 0;
    // Only while the forecast has come true is what is known kept. A line that has fallen due changes all after it.
    const known = this.cues.slice(
      Math.max(
        0,
        this.cues.findIndex(({ cue }) => cue.id === cues[0]?.id),
      ),
    );
    const isAsKnown = ({ id, content, fromMs }: Cue, at: number): boolean =>
      known[at]?.cue.id === id &&
      fileOf(known[at].cue.content) === fileOf(content) &&
      (fromMs === undefined || fromMs === known[at].cue.fromMs);
    const firstNew = cues.findIndex((cue, at) => !isAsKnown(cue, at));
    this.cues = cues.map((cue, at) => ((firstNew < 0 || at < firstNew) && known[at]) || { cue });
    if (this.current) this.current.cue = { ...this.current.cue, zeroAt: cues[0]?.zeroAt };
  }

  /** A cue has been looked up. It may be left unknown, to be looked up again in its order: items' ids have to rise. */
  found(planned: PlannedCue, item: Item | null): void {
    const { cues, current } = this;
    if (planned.item !== undefined || (item && cues.includes(planned) && item.id < (current?.item?.id ?? 0)))
      return;
    const refused = cues.slice(1).filter((one) => one.item === null);
    const isRefusedFile = ({ cue }: PlannedCue): boolean =>
      fileOf(cue.content) === fileOf(planned.cue.content);
    // Nothing would play, and now a file does again. The show need not sit through all its refusals.
    if (item && !cues.some((one) => one.item) && refused.some(isRefusedFile))
      for (const one of refused) delete one.item;
    else planned.item = item;
  }

  /** The current cue starts again, `ms` into its file. Those after it get new ids too. */
  takeUp(ms: number | undefined, nextId: () => number): void {
    const { current } = this;
    for (const one of this.cues) one.item &&= { ...one.item, id: nextId() };
    if (!current?.item) return;
    current.wasTakenUp = true;
    if (isClip(current.item) && ms !== undefined) current.item.fromMs = ms;
  }

  withItem(id: number): PlannedCue | undefined {
    return this.cues.find((one) => one.item?.id === id);
  }

  /** The items known so far. One that will not play is closed over, or else ends the plan. */
  plan(): Plan {
    const items: Item[] = [];
    let follows = true;
    for (const { cue, item } of this.cues) {
      if (item === undefined) return { items, settled: false };
      follows &&= cue.follows;
      if (!item && !this.skipsBroken) break;
      if (!item) continue;
      items.push({ ...item, follows, ...(cue.zeroAt !== undefined && { zeroAt: cue.zeroAt }) });
      follows = true;
    }
    return { items, settled: true };
  }
}
