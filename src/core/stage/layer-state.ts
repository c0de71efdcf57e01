import { hasMovingPicture, isClip, isPage, isSoundOnly } from '../media-kinds';
import { DEFAULT_CONTROLS, type Controls } from './layers';
import { isStreamItem, type Item, type ItemReport, type Plan, type ToStage } from './messages';

/** One item's time on a layer. */
export interface Showing {
  readonly item: Item;
  readonly depth: number;
  /** How far into itself a clip has got. */
  ms: number;
  isOver: boolean;
}

/** A clip's stated length may be too short, and a stage that is asked for a time past the end shows the last frame. */
const PAST_THE_END_MS = 1000;
const BEFORE_THE_END_MS = 100;

/** The item as it has to be given to a new stage, for that to begin where the last one had got to. */
export function takenUp({ item, ms }: Showing): Item {
  if (!isClip(item)) return { ...item, transition: 0 };
  if (!isStreamItem(item)) return { ...item, fromMs: ms };
  // One of unknown length may be live.
  const { durationMs } = item.media;
  return Number.isFinite(durationMs)
    ? { ...item, fromMs: Math.min(ms, durationMs - BEFORE_THE_END_MS) }
    : item;
}

/** What one layer has been told, and how far it has got with that. */
export class LayerState {
  controls: Controls | undefined;
  private plan: Plan = { items: [], settled: true };
  /** The stage may have started one of these just before it heard of the present plan. */
  private earlier: Item[] = [];
  private last: Showing | undefined;
  private isBlanked = false;

  constructor(private readonly number: number) {}

  get depth(): number {
    return (this.controls ?? DEFAULT_CONTROLS).depth;
  }

  /** The item that is on, or on its way. */
  get due(): Item | undefined {
    const { last } = this;
    const firstId = last ? last.item.id + Number(last.isOver) : 0;
    const next = this.plan.items.find(({ id }) => id >= firstId);
    return next === this.plan.items[0] || next?.id === last?.item.id ? next : undefined;
  }

  follow({ items, settled }: Plan): void {
    if (items[0]?.id !== this.plan.items[0]?.id) this.earlier = this.plan.items;
    this.plan = { items, settled };
  }

  blank(): void {
    [this.earlier, this.isBlanked] = [[], true];
  }

  /** Gives the showing, if this report means that a new picture is up. */
  hear(report: ItemReport): Showing | undefined {
    const item = [...this.plan.items, ...this.earlier].find(({ id }) => id === report.item);
    const { last } = this;
    if (!item) return undefined;
    if (last?.item.id === item.id) {
      // A page that is up still runs, so a new stage has to give it its turn again.
      last.isOver ||= isPage(item) ? report.type === 'failed' : report.type !== 'started';
      if (report.type === 'ended' && isClip(item))
        last.ms = Math.max(last.ms, item.media.durationMs) + PAST_THE_END_MS;
      return undefined;
    }
    const showing = { item, depth: this.depth, ms: (isClip(item) && item.fromMs) || 0, isOver: false };
    if (report.type === 'failed' && item === this.due) this.last = { ...showing, isOver: true };
    if (report.type !== 'started') return undefined;
    this.last = showing;
    // A clip that is joined to the one before is in the same element, which stays away.
    this.isBlanked &&=
      item.follows && hasMovingPicture(item) && last !== undefined && hasMovingPicture(last.item);
    return this.isBlanked || isSoundOnly(item) ? undefined : showing;
  }

  moved(item: number, ms: number): void {
    if (this.last?.item.id === item && !this.last.isOver) this.last.ms = ms;
  }

  /** Whether a new stage is to play this on, in place of holding its picture. */
  playsOn(showing: Showing): boolean {
    return showing === this.last && showing.item.id === this.due?.id;
  }

  /** The plan as a new stage is to have it: without what is over, and with what was on taken up where it was. */
  get planToRestore(): ToStage {
    const { last, due, plan, isBlanked } = this;
    const items = plan.items
      .filter(({ id }) => due && id >= due.id)
      .map((item) => {
        if (item.id !== last?.item.id) return item;
        return { ...takenUp(last), ...(isBlanked && hasMovingPicture(item) && { isBlanked }) };
      });
    return { type: 'plan', layer: this.number, items, settled: plan.settled };
  }
}
