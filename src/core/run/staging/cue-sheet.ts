import { remedyFor, type Sequel } from '../../show/failure-policy';
import type { Cue } from '../../show/program';
import type { Item, Plan } from '../../stage/messages';

export interface PlannedCue {
  cue: Cue;
  /** Undefined until looked up; null if it will not play. */
  item?: Item | null;
  started?: boolean;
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
    this.cues = cues.map((cue) => this.cues.find((one) => one.cue.id === cue.id) ?? { cue });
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
      items.push({ ...item, follows });
      follows = true;
    }
    return { items, settled: true };
  }
}
