import type { Size } from '../../core/media';
import { hasMovingPicture, isClip, isPage } from '../../core/media-kinds';
import { joins } from '../../core/stage/joins';
import { BACKGROUND_DEPTH, DEFAULT_CONTROLS, type Controls } from '../../core/stage/layers';
import {
  isStreamItem,
  type ClipItem,
  type Item,
  type ItemReport,
  type Plan,
  type PositionReport,
} from '../../core/stage/messages';
import { TOO_FAR_MS } from '../../core/sync/steering';
import type { Successor } from '../clips/feed';
import type { StartDelay } from '../clips/start-delay';
import type { PictureSwap } from '../pictures/picture-swap';
import type { Speakers } from '../sound/speakers';
import type { GroupTime } from './group-time';
import { LayerTiming } from './layer-timing';
import type { ItemOwner, LoadedItem } from './loaded-item';
import { PREPARE_AFTER_MS, type Pool } from './pool';

const MOST_WAITING = 2;
const START_PATIENCE_MS = 20_000;
/** On a busy machine, the opening of a good clip can hang. A conversion that is only slow goes on meanwhile. */
const OPEN_AGAIN_AFTER_MS = 4000;
/** How long a change to the page takes to reach the screen. */
const DRAWING_MS = 30;
/** Time enough for the player to call the next item, before the last frame is up. */
const CALLING_SECONDS = 0.08;
/** With less of a clip left, the deck that is on could cross its seam before the new one had taken over. */
const WORTH_CUTTING_MS = 1500;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export interface LayerOwner {
  readonly speakers: Speakers;
  readonly screen: Size;
  readonly startDelay: StartDelay;
  readonly time: GroupTime;
  readonly pool: Pick<Pool, 'load' | 'held'>;
  readonly background: PictureSwap;
  report(report: ItemReport | PositionReport): void;
  stuck(): void;
}

/** One layer. It plays the first item of its plan, and has those that come after it ready. */
export class LayerPlayer implements ItemOwner {
  /** Undefined until the show gives it some. */
  controls: Controls | undefined;
  readonly startDelay: StartDelay;
  readonly speakers: Speakers;
  private readonly waiting = new Map<number, LoadedItem>();
  private readonly timing: LayerTiming;
  private crossingTimer: ReturnType<typeof setTimeout> | undefined;
  private plan: Plan = { items: [], settled: true };
  private current: { id: number; started: boolean; loaded?: LoadedItem } = { id: 0, started: false };
  private prepareTimer: ReturnType<typeof setTimeout> | undefined;
  private startTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly owner: LayerOwner,
    /** For its pictures that lie over the background. */
    readonly ownPictures: PictureSwap,
  ) {
    this.startDelay = owner.startDelay;
    this.speakers = owner.speakers;
    this.timing = new LayerTiming(owner.time);
  }

  get pictures(): PictureSwap {
    const { depth } = this.controls ?? DEFAULT_CONTROLS;
    return depth === BACKGROUND_DEPTH ? this.owner.background : this.ownPictures;
  }

  /** The item that is on, or on its way. */
  get item(): Item | undefined {
    return this.plan.items.find(({ id }) => id === this.current.id);
  }

  /** How many milliseconds into its item the clip that is on is. */
  get position(): number | undefined {
    return this.current.loaded?.position;
  }

  /** Its item has been called, and is not on yet. */
  get isLoading(): boolean {
    return this.current.loaded?.isOver === false && !this.current.started;
  }

  follow({ items, settled }: Plan): void {
    this.plan = { items: items.filter(({ id }) => id >= this.current.id), settled };
    const first = items[0];
    clearTimeout(this.crossingTimer);
    if (first) this.timing.follow(first);
    if (!first) this.halt();
    else if (first.id > this.current.id) this.beginUnlessJoined(first);
    else if (this.current.started) this.prepareSoon();
    this.notify();
  }

  setControls(controls: Controls): void {
    this.controls = controls;
    this.ownPictures.depth = controls.depth;
    this.ownPictures.setHidden(controls.isHidden);
    this.notify();
  }

  hold(item: Item, depth: number): void {
    const { background, pool } = this.owner;
    const picture = pool.held(item);
    if (picture) (depth === BACKGROUND_DEPTH ? background : this.ownPictures).put(picture, depth);
  }

  stuck(): void {
    this.owner.stuck();
  }

  tellPosition(item: number, ms: number): void {
    this.owner.report({ type: 'position', item, ms });
  }

  /** The plan, the controls or the operator's volume has changed. */
  notify(): void {
    for (const loaded of [this.current.loaded, ...this.waiting.values()]) loaded?.notify();
  }

  /** Takes up the clip that is on in a new deck, which opens its sound device afresh. */
  reload(): void {
    for (const id of this.waiting.keys()) this.drop(id);
    const { item } = this;
    const { position } = this;
    if (item && isClip(item) && position !== undefined)
      this.begin(this.timing.inTime({ ...item, fromMs: position }), this.current.loaded);
    else this.prepareSoon();
  }

  wantedMs(item: ClipItem): number | undefined {
    return isStreamItem(item) ? undefined : this.timing.wantedMs(item);
  }

  /** The deck that is on plays until the new one's time has come. */
  cutToTime(item: ClipItem): void {
    const later =
      this.item?.id === item.id && this.current.started && this.timing.furtherOn(item, WORTH_CUTTING_MS);
    if (later) this.begin(later);
  }

  successorOf(item: ClipItem): Successor {
    const next = this.itemAfter(item);
    if (next) return this.joins(item, next) ? next : 'none';
    return this.plan.settled ? 'unknown' : 'coming';
  }

  headStartAfter(item: ClipItem): number {
    const next = this.itemAfter(item);
    if (!next?.follows) return 0;
    if (this.waiting.get(next.id)?.isRolling) return CALLING_SECONDS;
    return this.startDelay.headStart([item, next].every(hasMovingPicture));
  }

  tellSecondsLeft(item: ClipItem, seconds: number | undefined): void {
    const next = this.itemAfter(item);
    if (next?.follows) this.waiting.get(next.id)?.followClipBefore?.(seconds);
  }

  report(report: ItemReport): void {
    // A deck that is about to be replaced may still cross a seam.
    if (report.type === 'started' && report.item >= this.current.id) {
      // A deck crosses its seams by itself, a moment before the player's plan catches up.
      this.current = { ...this.current, id: report.item, started: true };
      clearTimeout(this.startTimer);
      this.prepareSoon();
    }
    this.owner.report(report);
  }

  private joins(item: Item, next: Item): next is ClipItem {
    return joins(item, next, this.owner.screen, this.speakers.routing);
  }

  private itemAfter(item: Item): Item | undefined {
    return this.plan.items.find(({ id }) => id > item.id);
  }

  /** A plan with a set time comes before the seam, which the deck that is on may be about to cross by itself. */
  private beginUnlessJoined(item: Item): void {
    const waitMs = this.timing.msUntil(item);
    if (waitMs === undefined || !this.current.loaded?.hasJoined?.(item.id))
      this.begin(this.timing.inTime(item));
    else
      this.crossingTimer = setTimeout(
        () => item.id > this.current.id && this.begin(this.timing.inTime(item)),
        waitMs + TOO_FAR_MS,
      );
  }

  private begin(item: Item, takesUp?: LoadedItem, waitedMs = 0): void {
    const [before, waitMs] = [this.current.loaded, this.timing.msUntil(item)];
    const screenFree =
      waitMs === undefined ? before?.end() : sleep(waitMs - DRAWING_MS).then(() => before?.end());
    if (this.waiting.get(item.id)?.isOver || (isClip(item) && item.fromMs && waitMs !== undefined))
      this.drop(item.id);
    const loaded = this.waiting.get(item.id) ?? this.owner.pool.load(item, this);
    this.waiting.delete(item.id);
    for (const other of this.waiting.values()) other.followClipBefore?.(undefined);
    this.current = { id: item.id, started: false, loaded };
    const after = (ms: number, action: () => void): void => void (this.startTimer = setTimeout(action, ms));
    const giveUp = (): void => this.giveUp(item, loaded);
    const openAgain = (): void =>
      loaded.isOver
        ? after(START_PATIENCE_MS - OPEN_AGAIN_AFTER_MS, giveUp)
        : this.begin(this.timing.inTime(item), takesUp, OPEN_AGAIN_AFTER_MS);
    const untilDueMs = Math.max(0, waitMs ?? 0);
    clearTimeout(this.startTimer);
    if (!waitedMs && isClip(item) && !isStreamItem(item)) after(untilDueMs + OPEN_AGAIN_AFTER_MS, openAgain);
    else after(untilDueMs + START_PATIENCE_MS - waitedMs, giveUp);
    const due = waitMs === undefined ? undefined : sleep(waitMs - 1000 * this.startDelay.usual);
    loaded.start(screenFree, due, takesUp);
  }

  private giveUp(item: Item, loaded: LoadedItem): void {
    void loaded.end();
    this.report({
      type: 'failed',
      item: item.id,
      cause: loaded.hasData ? 'decoder' : 'starved',
      reason: `it did not start in ${START_PATIENCE_MS / 1000} s`,
    });
  }

  private halt(): void {
    for (const id of this.waiting.keys()) this.drop(id);
    void this.current.loaded?.end();
    this.current = { id: this.current.id, started: false };
    clearTimeout(this.startTimer);
  }

  private prepareSoon(): void {
    this.prepareTimer ??= setTimeout(() => {
      this.prepareTimer = undefined;
      if (this.current.started) this.prepareNext();
    }, PREPARE_AFTER_MS);
  }

  /** Loads the next few items that will not simply be joined to the one before. */
  private prepareNext(): void {
    const items = this.plan.items.filter(({ id }) => id >= this.current.id);
    const wanted = items
      .filter((item, index) => {
        const before = items[index - 1];
        // These are tried only when they are next, or one outage would rule them out for passes to come.
        if ((isStreamItem(item) || isPage(item)) && index > 1) return false;
        return item.id > this.current.id && !(before && this.joins(before, item));
      })
      .slice(0, MOST_WAITING);
    for (const id of this.waiting.keys()) if (!wanted.some((item) => item.id === id)) this.drop(id);
    for (const item of wanted) {
      const before = items[items.indexOf(item) - 1];
      const hasLeadIn = before !== undefined && this.takesLeadIn(before, item);
      if (!this.waiting.has(item.id)) this.waiting.set(item.id, this.owner.pool.load(item, this, hasLeadIn));
    }
  }

  /** A group starts each deck by its own clock. Between two videos, Electron 25 would lose the first frame. */
  private takesLeadIn(before: Item, item: Item): boolean {
    const isInGroup = this.item?.zeroAt !== undefined;
    if (isInGroup || !isClip(before) || !isClip(item) || isStreamItem(item) || item.fromMs) return false;
    return item.follows && ![before, item].every(hasMovingPicture);
  }

  private drop(id: number): void {
    void this.waiting.get(id)?.end();
    this.waiting.delete(id);
  }
}
