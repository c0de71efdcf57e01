import { ChangeTracker } from '../system/change-tracker';
import {
  isSameStamp,
  pauseAfter,
  stampAsLoaded,
  stampCard,
  type CardStamp,
  type Loading,
  type NamedPaths,
} from './card-stamp';

/** Notices when a card is no longer what was last loaded, or copied, from it. */
export class CardChanges {
  private readonly tracker: ChangeTracker<CardStamp>;
  private last: CardStamp = new Map();
  private named: NamedPaths = new Map();
  private nextLookMs = 0;

  constructor(
    private readonly root: string,
    /** What the card itself writes is no change. */
    isOwn?: (file: string) => boolean,
  ) {
    this.tracker = new ChangeTracker((a, b) => isSameStamp(a, b, isOwn));
  }

  get isUnseen(): boolean {
    return this.tracker.isUnseen;
  }

  /** Unless it `isUrgent`, a change counts only once it has stood for two looks, which are `leastPauseMs` apart. */
  async look(leastPauseMs: number, isUrgent: boolean): Promise<boolean> {
    if (performance.now() < this.nextLookMs) return false;
    this.last = await stampCard(this.root, this.named);
    this.nextLookMs = performance.now() + Math.max(leastPauseMs, pauseAfter(this.last));
    return this.tracker.hasSettled(this.last, isUrgent);
  }

  /** These paths were found to matter too. To be called before their files are used, or a change meanwhile is missed. */
  async follow(named: NamedPaths, loading?: Loading): Promise<void> {
    this.named = named;
    const after = named.size ? await stampCard(this.root, named) : this.last;
    this.tracker.hasSettled(stampAsLoaded(this.last, after, named, loading));
  }

  /** What was last seen has been dealt with. */
  markHandled(): void {
    this.tracker.markHandled();
  }

  markUnhandled(): void {
    this.tracker.markUnhandled();
  }
}
