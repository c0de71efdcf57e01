import { causeOf } from '../core/problem';
import { isClip, type ClipItem, type Item, type PictureItem } from '../core/stage/messages';
import { Deck, type DeckOwner } from './clips/deck';
import type { Display } from './display';
import { loadPicture } from './stills';

/** An item, loading from the moment that it is made, and ready to go on when told. */
export interface Act {
  /** It has failed or finished, and cannot be started. */
  readonly isOver: boolean;
  /** Goes on as soon as it is ready. Its picture waits until the screen is free. */
  start(screenFree: Promise<void> | undefined): void;
  /** The plan or the operator's volume has changed. */
  notify(): void;
  /** Stops, or finishes its last moments, which the promise waits for. Its picture stays until replaced. */
  end(): Promise<void> | undefined;
}

function pictureAct(item: PictureItem, display: Display, owner: DeckOwner): Act {
  const picture = loadPicture(item);
  let isOver = false;
  display.add(picture);
  const ready = picture.ready.catch((thrown: unknown) => {
    if (!isOver) owner.report({ type: 'failed', item: item.id, reason: causeOf(thrown) });
    isOver = true;
  });
  return {
    get isOver() {
      return isOver;
    },
    start(screenFree) {
      void Promise.all([ready, screenFree]).then(async () => {
        if (isOver) return;
        owner.report({ type: 'started', item: item.id });
        await display.present(picture, item.transition);
        owner.report({ type: 'shown', item: item.id });
      });
    },
    notify: () => undefined,
    end() {
      isOver = true;
      display.discard(picture);
      return undefined;
    },
  };
}

function clipAct(item: ClipItem, display: Display, owner: DeckOwner): Act {
  const deck = new Deck(item, owner);
  const { picture } = deck;
  let isEnded = false;
  if (picture) display.add(picture);
  return {
    get isOver() {
      return deck.isOver;
    },
    start(screenFree) {
      deck.call();
      void deck.ready.then(async () => {
        if (!deck.start() || !picture) return;
        await screenFree;
        if (!isEnded) await display.present(picture);
      });
    },
    notify: () => deck.notify(),
    end() {
      isEnded = true;
      deck.halt();
      if (picture) display.discard(picture);
      else deck.dispose();
      return deck.lastMoments;
    },
  };
}

export function prepareAct(item: Item, display: Display, owner: DeckOwner): Act {
  return isClip(item) ? clipAct(item, display, owner) : pictureAct(item, display, owner);
}
