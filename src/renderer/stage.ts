import { DEFAULT_SCREEN } from '../core/card/look';
import {
  type ClipItem,
  type IdleNotice,
  type Item,
  type ItemReport,
  type Plan,
  type ToStage,
} from '../core/stage/messages';
import { joins } from '../core/stage/joins';
import { prepareAct, type Act } from './act';
import type { DeckOwner } from './clips/deck';
import { StartDelay } from './clips/start-delay';
import type { Successor } from './clips/timeline';
import { Display } from './display';
import { noticePicture, plainPicture } from './plain-pictures';

const MOST_WAITING = 2;
const PREPARE_AFTER_MS = 250;
const START_PATIENCE_MS = 20_000;
/** How long the picture of a card that has gone may wait for the next card's first. */
const LEFTOVER_MS = 1500;

/** Plays the first item of the plan, and has those that come after it ready. */
export class Stage implements DeckOwner {
  gain = 1;
  readonly startDelay = new StartDelay();
  private readonly display: Display;
  private readonly waiting = new Map<number, Act>();
  private plan: Plan = { items: [], settled: true };
  private current: { id: number; started: boolean; act?: Act } = { id: 0, started: false };
  private prepareTimer: number | undefined;
  private startTimer: number | undefined;
  private leftoverTimer: number | undefined;

  constructor(
    parent: HTMLElement,
    private readonly tellPlayer: (report: ItemReport) => void,
  ) {
    this.display = new Display(parent);
  }

  receive(message: ToStage): void {
    switch (message.type) {
      case 'plan':
        this.follow(message);
        break;
      case 'screen':
        this.display.setScreen(message);
        break;
      case 'setup':
        this.gain = message.gain;
        this.display.rotate(message.rotation);
        this.current.act?.notify();
        break;
      case 'reset':
        this.reset(message.notice);
    }
  }

  successorOf(item: ClipItem): Successor {
    const next = this.itemAfter(item);
    if (next) return joins(item, next, this.display.size) ? next : 'none';
    return this.plan.settled ? 'unknown' : 'coming';
  }

  headStartAfter(item: ClipItem): number {
    const next = this.itemAfter(item);
    return next?.follows ? this.startDelay.headStart(item.kind === 'video' && next.kind === 'video') : 0;
  }

  report(report: ItemReport): void {
    this.tellPlayer(report);
    if (report.type !== 'started') return;
    // A deck crosses its seams by itself, a moment before the player's plan catches up.
    this.current = { ...this.current, id: report.item, started: true };
    clearTimeout(this.startTimer);
    if (this.plan.items.find(({ id }) => id === report.item)?.kind !== 'audio')
      clearTimeout(this.leftoverTimer);
    this.prepareSoon();
  }

  private itemAfter(item: Item): Item | undefined {
    return this.plan.items.find(({ id }) => id > item.id);
  }

  private follow({ items, settled }: Plan): void {
    this.plan = { items: items.filter(({ id }) => id >= this.current.id), settled };
    const first = items[0];
    if (first && first.id > this.current.id) this.begin(first);
    else if (this.current.started) this.prepareSoon();
    for (const act of [this.current.act, ...this.waiting.values()]) act?.notify();
  }

  private begin(item: Item): void {
    const screenFree = this.current.act?.end();
    if (this.waiting.get(item.id)?.isOver) this.drop(item.id);
    const act = this.waiting.get(item.id) ?? prepareAct(item, this.display, this);
    this.waiting.delete(item.id);
    this.current = { id: item.id, started: false, act };
    clearTimeout(this.startTimer);
    this.startTimer = window.setTimeout(() => {
      void act.end();
      this.tellPlayer({
        type: 'failed',
        item: item.id,
        reason: `it did not start in ${START_PATIENCE_MS / 1000} s`,
      });
    }, START_PATIENCE_MS);
    act.start(screenFree);
  }

  /** Not at once: loading would take the processor just as a video is getting under way. */
  private prepareSoon(): void {
    this.prepareTimer ??= window.setTimeout(() => {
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
        return item.id > this.current.id && !(before && joins(before, item, this.display.size));
      })
      .slice(0, MOST_WAITING);
    for (const id of this.waiting.keys()) if (!wanted.some((item) => item.id === id)) this.drop(id);
    for (const item of wanted) {
      if (!this.waiting.has(item.id)) this.waiting.set(item.id, prepareAct(item, this.display, this));
    }
  }

  private drop(id: number): void {
    void this.waiting.get(id)?.end();
    this.waiting.delete(id);
  }

  private reset(notice: IdleNotice | null): void {
    this.plan = { items: [], settled: true };
    for (const id of this.waiting.keys()) this.drop(id);
    void this.current.act?.end();
    this.current = { id: this.current.id, started: false };
    clearTimeout(this.startTimer);
    clearTimeout(this.leftoverTimer);
    if (notice) {
      this.display.setScreen(DEFAULT_SCREEN);
      void this.display.present(noticePicture(notice));
    } else {
      this.leftoverTimer = window.setTimeout(
        () => void this.display.present(plainPicture('screen')),
        LEFTOVER_MS,
      );
    }
  }
}
