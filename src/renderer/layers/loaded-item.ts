import { causeOf } from '../../core/problem';
import type { ClipItem, PictureItem } from '../../core/stage/messages';
import type { Deck, DeckOwner } from '../clips/deck';
import type { PictureHolder } from '../pictures/display';
import type { PictureSwap } from '../pictures/picture-swap';
import type { LoadingPicture } from '../pictures/stills';

export interface ItemOwner extends DeckOwner {
  readonly pictures: PictureSwap;
}

/** An item, loading from the moment that it is made, and ready to go on when told. */
export interface LoadedItem {
  /** It has failed or finished, and cannot be started. */
  readonly isOver: boolean;
  /** How many milliseconds into its item a clip is, if it is on and has more to play. */
  readonly position?: number;
  /** As `position`, but also once it has stopped. */
  readonly shownMs?: number;
  /** Whether any of a clip has arrived. */
  readonly hasData?: boolean;
  /** A clip is playing its lead-in, and so will start on time by itself. */
  readonly isRolling?: boolean;
  /** Whether it will go on to that item by itself. */
  hasJoined?(item: number): boolean;
  /** While a clip waits for its turn, it is told how much is left of the one before it. */
  followClipBefore?(secondsLeft: number | undefined): void;
  /**
   * Goes on as soon as it is ready, and a clip not before it is `due`. Its picture waits until the screen is free, and
   * until it has come as far as the one that it `takesUp`.
   */
  start(screenFree: Promise<void> | undefined, due?: Promise<void>, takesUp?: LoadedItem): void;
  /** The plan, the controls or the operator's volume has changed. */
  notify(): void;
  /** Stops, or finishes its last moments, which the promise waits for. Its picture stays until replaced. */
  end(): Promise<void> | undefined;
}

export function loadedPicture(
  item: PictureItem,
  picture: LoadingPicture,
  display: PictureHolder,
  owner: ItemOwner,
): LoadedItem {
  const release = display.hold(picture);
  let isOver = false;
  const fail = (reason: string): void => {
    if (!isOver) owner.report({ type: 'failed', item: item.id, cause: 'decoder', reason });
    isOver = true;
  };
  const ready = picture.ready.catch((thrown: unknown) => fail(causeOf(thrown)));
  const { running } = picture;
  if (running) running.onFailure = fail;
  return {
    get isOver() {
      return isOver;
    },
    start(screenFree) {
      void Promise.all([ready, screenFree]).then(async () => {
        if (isOver) return;
        owner.report({ type: 'started', item: item.id });
        const presented = owner.pictures.present(picture, item.transition, item.transitionMs);
        running?.takeTurn({ item: item.id, controls: () => owner.controls });
        await presented;
        if (!running?.hasFailed) owner.report({ type: 'shown', item: item.id });
      });
    },
    notify: () => running?.follow(),
    end() {
      isOver = true;
      owner.pictures.finishEntranceOf(picture);
      release();
      return undefined;
    },
  };
}

export function loadedClip(
  item: ClipItem,
  deck: Deck,
  display: PictureHolder,
  { pictures }: ItemOwner,
): LoadedItem {
  const { picture } = deck;
  const release = picture ? display.hold(picture) : () => deck.dispose();
  let isEnded = false;
  return {
    get isOver() {
      return deck.isOver;
    },
    get position() {
      return deck.position;
    },
    get shownMs() {
      return deck.shownMs;
    },
    get hasData() {
      return deck.hasData;
    },
    get isRolling() {
      return deck.isRolling;
    },
    followClipBefore: (secondsLeft) => deck.followClipBefore(secondsLeft),
    hasJoined: (id) => deck.hasJoined(id),
    start(screenFree, due, takesUp) {
      deck.call();
      void (due ? Promise.all([deck.ready, due]) : deck.ready).then(async () => {
        if (!deck.start() || !picture || ('isBlanked' in item && item.isBlanked)) return;
        await screenFree;
        // A picture can move once more after it was stopped, and a step back would show.
        while (takesUp && deck.hasJoined(item.id) && deck.shownMs + 1 < (takesUp.shownMs ?? 0))
          await new Promise(requestAnimationFrame);
        if (!isEnded) await pictures.present(picture);
      });
    },
    notify: () => deck.notify(),
    end() {
      isEnded = true;
      deck.halt();
      release();
      return deck.lastMoments;
    },
  };
}
