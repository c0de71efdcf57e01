import { isClip, staysUp } from '../media-kinds';
import type { Item, ItemReport, ToStage } from './messages';

export const MOST_CRASHES = 3;

const mediaOf = (item: Item): string => ('media' in item ? item.media.id : '');

export interface CrashTrackerOwner {
  /** This file has had its last try. */
  skip(media: string): void;
  isSkipped(media: string): boolean;
}

/**
 * Finds the file that crashes the stage. That need not be the one on the screen, as others are loaded ahead. So all
 * that were loaded at a crash are suspects, and each is loaded only in its turn until it has been played through.
 */
export class CrashTracker {
  private readonly crashes = new Map<string, number>();
  private readonly plans = new Map<number, Item[]>();
  private preloaded: Item[] = [];

  constructor(private readonly owner: CrashTrackerOwner) {}

  /** The message as the stage may have it, and the item that is called for but must not be tried, if any. */
  vet(message: ToStage): { message: ToStage; refused?: Item } {
    const isSuspect = (item: Item): boolean => this.crashes.has(mediaOf(item));
    if (message.type === 'reset') this.forgetLoaded();
    if (message.type === 'preload') {
      this.preloaded = message.items.filter((item) => !isSuspect(item));
      return { message: { ...message, items: this.preloaded } };
    }
    if (message.type !== 'plan') return { message };
    const [first] = message.items;
    const refused = first && isSuspect(first) && this.owner.isSkipped(mediaOf(first)) ? first : undefined;
    const end = refused ? 0 : message.items.findIndex((item, index) => index > 0 && isSuspect(item));
    const vetted = end < 0 ? message : { ...message, items: message.items.slice(0, end), settled: true };
    // A still that gives way to another has done no harm.
    const [before] = this.plans.get(message.layer) ?? [];
    if (before && staysUp(before) && first && first.id !== before.id) this.crashes.delete(mediaOf(before));
    this.plans.set(message.layer, vetted.items);
    return { message: vetted, ...(refused && { refused }) };
  }

  /** A still that was up has done no harm, but a video may have been stopped just short of where it does. */
  mayHold(item: Item): boolean {
    return !isClip(item) || !this.owner.isSkipped(mediaOf(item));
  }

  heard({ type, item: id }: ItemReport): void {
    if (type !== 'ended' || !this.crashes.size) return;
    const item = [...this.plans.values()].flat().find((planned) => planned.id === id);
    if (item) this.crashes.delete(mediaOf(item));
  }

  /** The stage has run well for long, so what is on is harmless. A clip is taken up where it crashed, and is past that. */
  stayedUp(): void {
    for (const [first] of this.plans.values()) if (first) this.crashes.delete(mediaOf(first));
  }

  crashed(): void {
    const loaded = [...this.preloaded, ...[...this.plans.values()].flat()].sort((a, b) => b.id - a.id);
    const media = [...new Set(loaded.map(mediaOf))].filter(Boolean);
    for (const id of media) this.crashes.set(id, (this.crashes.get(id) ?? 0) + 1);
    // Of several that play side by side, the last to begin is the likeliest.
    const culprit = media.find((id) => (this.crashes.get(id) ?? 0) >= MOST_CRASHES);
    if (culprit) this.owner.skip(culprit);
    this.forgetLoaded();
  }

  private forgetLoaded(): void {
    this.plans.clear();
    this.preloaded = [];
  }
}
