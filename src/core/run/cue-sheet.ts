import type { Cue } from '../program';
import type { Item, Plan } from '../stage/messages';

export interface Slot {
  cue: Cue;
  /** Undefined until looked up; null if it will not play. */
  item?: Item | null;
  started?: boolean;
}

/** The current cue and its forecast, with what is known so far of each. */
export class CueSheet {
  private slots: Slot[] = [];
  private skipsBroken = true;

  get current(): Slot | undefined {
    return this.slots[0];
  }

  get firstUnknown(): Slot | undefined {
    return this.slots.find((slot) => slot.item === undefined);
  }

  moveTo(cues: Cue[], skipsBroken: boolean): void {
    this.skipsBroken = skipsBroken;
    this.slots = cues.map((cue) => this.slots.find((slot) => slot.cue.id === cue.id) ?? { cue });
  }

  withItem(id: number): Slot | undefined {
    return this.slots.find((slot) => slot.item?.id === id);
  }

  /** The items known so far. One that will not play is closed over, or else ends the plan. */
  plan(): Plan {
    const items: Item[] = [];
    let follows = true;
    for (const { cue, item } of this.slots) {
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
