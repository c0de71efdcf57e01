import { isClip, isPage, isSoundOnly } from '../../core/media-kinds';
import type { ClipItem, Item, PictureItem } from '../../core/stage/messages';
import { fitInPool, keyOf } from '../../core/stage/pool';
import type { Deck, DeckOptions, DeckOwner } from '../clips/deck';
import { StartDelay } from '../clips/start-delay';
import type { PictureHolder } from '../pictures/display';
import type { Picture } from '../pictures/picture-box';
import type { LoadingPicture } from '../pictures/stills';
import type { Speakers } from '../sound/speakers';
import { loadedClip, loadedPicture, type ItemOwner, type LoadedItem } from './loaded-item';
import { unheardSound } from './unheard-sound';

/** Loading at once would take the processor just as a video is getting under way. */
export const PREPARE_AFTER_MS = 250;
const LOAD_PATIENCE_MS = 2000;

/** A spare that fails says nothing. Its item is loaded afresh when it is called for, and tells then. */
const NOBODY: Omit<DeckOwner, 'speakers'> = {
  startDelay: new StartDelay(),
  controls: undefined,
  successorOf: () => 'unknown',
  headStartAfter: () => 0,
  tellSecondsLeft: () => undefined,
  report: () => undefined,
  reload: () => undefined,
  stuck: () => undefined,
  tellPosition: () => undefined,
  wantedMs: () => undefined,
  cutToTime: () => undefined,
};

/** Makes what the pool holds. Both begin to load at once. */
export interface Loaders {
  picture(item: PictureItem): LoadingPicture;
  deck(item: ClipItem, owner: DeckOwner, options?: DeckOptions): Deck;
}

/** It has a deck or a picture, until that fails. */
interface Spare {
  deck?: Deck | undefined;
  picture?: LoadingPicture | undefined;
  drop(): void;
}

/** What an input may call for, kept ready: stills decoded, and clips waiting on their first frame. */
export class Pool {
  private readonly spares = new Map<string, Spare>();
  private wanted: Item[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly display: PictureHolder,
    private readonly speakers: Speakers,
    private readonly loaders: Loaders,
  ) {}

  preload(items: Item[]): void {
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
    this.preload(wanted);
  }

  /** Uses a spare if there is one. A still stays in the pool, so that going back to it is instant too. */
  load(item: Item, owner: ItemOwner, hasLeadIn = false): LoadedItem {
    const key = keyOf(item);
    const spare = this.spares.get(key);
    if (isPage(item)) {
      const picture =
        spare?.picture?.running?.hasFailed === false ? spare.picture : this.loaders.picture(item);
      const loaded = loadedPicture(item, picture, this.display, owner);
      spare?.drop();
      this.spares.delete(key);
      // Until the show says what may come next, this would only be loaded a second time.
      this.wanted = this.wanted.filter((one) => keyOf(one) !== key);
      return loaded;
    }
    if (!isClip(item)) {
      // A picture cannot make a transition from itself.
      const isFree = !item.transition || spare?.picture?.box.state === 'waiting';
      const picture = (isFree ? spare?.picture : undefined) ?? this.loaders.picture(item);
      return loadedPicture(item, picture, this.display, owner);
    }
    if (isSoundOnly(item) && this.speakers.isStalled) return unheardSound(item, owner);
    const deck =
      spare?.deck && !spare.deck.isOver
        ? spare.deck.assignTo(item, owner)
        : this.loaders.deck(item, owner, { hasLeadIn });
    const loaded = loadedClip(item, deck, this.display, owner);
    // A deck with no picture has no other holder, and dropping it would stop it.
    if (deck !== spare?.deck || deck.picture) spare?.drop();
    if (this.spares.delete(key)) this.fillAfter(PREPARE_AFTER_MS);
    return loaded;
  }

  /** The picture of an item that is not to be played. A video stays on the frame that it would start with. */
  held(item: Item): Picture | undefined {
    const { loaders, speakers } = this;
    if (isClip(item)) {
      const deck = loaders.deck(item, { ...NOBODY, speakers, successorOf: () => 'none' }, { isSilent: true });
      void deck.ready.then(() => deck.halt());
      return deck.picture;
    }
    const picture = loaders.picture(item);
    picture.ready.catch(() => undefined);
    return picture;
  }

  private fillAfter(ms: number): void {
    this.timer ??= setTimeout(() => this.fill(), ms);
  }

  /** Loads one at a time, likeliest first. */
  private fill(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const wanted = this.wanted.filter((item) => !(isSoundOnly(item) && this.speakers.isStalled));
    const fitting = fitInPool(wanted, this.display.size);
    for (const [key, spare] of this.spares) if (!fitting.has(key) && this.spares.delete(key)) spare.drop();
    const [key, item] = [...fitting].find(([one]) => !this.spares.has(one)) ?? [];
    if (!key || !item) return;
    const spare = this.spareFor(item);
    this.spares.set(key, spare);
    this.fillAfter(LOAD_PATIENCE_MS);
    const { timer } = this;
    void (spare.deck ?? spare.picture)?.ready
      .catch(() => (spare.deck = spare.picture = undefined))
      .then(() => timer === this.timer && this.fill());
  }

  private spareFor(item: Item): Spare {
    const { display, loaders, speakers } = this;
    if (!isClip(item)) {
      const picture = loaders.picture(item);
      return { picture, drop: display.hold(picture) };
    }
    const deck = loaders.deck({ ...item }, { ...NOBODY, speakers });
    return { deck, drop: deck.picture ? display.hold(deck.picture) : () => deck.dispose() };
  }
}
