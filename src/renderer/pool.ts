import { isClip, type Item } from '../core/stage/messages';
import { fitInPool, keyOf } from '../core/stage/pool';
import { clipAct, pictureAct, type Act, type ActOwner } from './act';
import { Deck, type DeckOwner } from './clips/deck';
import { StartDelay } from './clips/start-delay';
import type { Display } from './display';
import type { Speakers } from './speakers';
import { loadPicture, type LoadingPicture } from './stills';

/** Loading at once would take the processor just as a video is getting under way. */
export const PREPARE_AFTER_MS = 250;
const LOAD_PATIENCE_MS = 2000;

/** A spare that fails says nothing. Its item is loaded afresh when it is called for, and tells then. */
const NOBODY: Omit<DeckOwner, 'speakers'> = {
  startDelay: new StartDelay(),
  controls: undefined,
  successorOf: () => 'unknown',
  headStartAfter: () => 0,
  report: () => undefined,
  reload: () => undefined,
  stuck: () => undefined,
  tellPosition: () => undefined,
};

interface Spare {
  /** Undefined once it has failed. */
  loaded: Deck | LoadingPicture | undefined;
  drop(): void;
}

/** What an input may call for, kept ready: stills decoded, and clips waiting on their first frame. */
export class Pool {
  private readonly spares = new Map<string, Spare>();
  private wanted: Item[] = [];
  private timer: number | undefined;

  constructor(
    private readonly display: Display,
    private readonly speakers: Speakers,
  ) {}

  arm(items: Item[]): void {
    this.wanted = items;
    this.fillAfter(PREPARE_AFTER_MS);
  }

  clear(): void {
    this.wanted = [];
    this.fill();
  }

  reload(): void {
    const { wanted } = this;
    this.clear();
    this.arm(wanted);
  }

  /** Uses a spare if there is one. A still stays in the pool, so that going back to it is instant too. */
  actFor(item: Item, owner: ActOwner, from = 0): Act {
    const key = keyOf(item);
    const spare = this.spares.get(key);
    const loaded = spare?.loaded;
    if (!isClip(item)) {
      // A picture cannot make a transition from itself.
      const isFree =
        loaded && !(loaded instanceof Deck) && (!item.transition || loaded.layer.state === 'waiting');
      return pictureAct(item, isFree ? loaded : loadPicture(item), this.display, owner);
    }
    const deck =
      loaded instanceof Deck && !loaded.isOver && !from
        ? loaded.handOver(item, owner)
        : new Deck(item, owner, from);
    const act = clipAct(deck, this.display, owner);
    // A deck with no picture has no other holder, and dropping it would stop it.
    if (deck !== loaded || deck.picture) spare?.drop();
    if (this.spares.delete(key)) this.fillAfter(PREPARE_AFTER_MS);
    return act;
  }

  private fillAfter(ms: number): void {
    this.timer ??= window.setTimeout(() => this.fill(), ms);
  }

  /** One at a time, likeliest first. */
  private fill(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const fitting = fitInPool(this.wanted, this.display.size);
    for (const [key, spare] of this.spares) if (!fitting.has(key) && this.spares.delete(key)) spare.drop();
    const [key, item] = [...fitting].find(([wanted]) => !this.spares.has(wanted)) ?? [];
    if (!key || !item) return;
    const loaded = isClip(item)
      ? new Deck({ ...item }, { ...NOBODY, speakers: this.speakers })
      : loadPicture(item);
    const picture = loaded instanceof Deck ? loaded.picture : loaded;
    const spare: Spare = { loaded, drop: picture ? this.display.hold(picture) : () => loaded.dispose() };
    this.spares.set(key, spare);
    this.fillAfter(LOAD_PATIENCE_MS);
    const { timer } = this;
    void loaded.ready.catch(() => (spare.loaded = undefined)).then(() => timer === this.timer && this.fill());
  }
}
