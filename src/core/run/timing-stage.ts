import { TRANSITION_MS } from '../card/transitions';
import type { Cancel, Clock } from '../clock';
import { isClip } from '../media-kinds';
import type { Item, ItemReport, ToStage } from '../stage/messages';

/** So that a clip of unknown length cannot stop the clock. */
const SHORTEST_CLIP_MS = 1;

function lengthOf(item: Item): number {
  if (isClip(item)) return Math.max(SHORTEST_CLIP_MS, item.media.durationMs - (item.fromMs ?? 0));
  return item.transition ? (item.transitionMs ?? TRANSITION_MS) : 0;
}

interface Running {
  item: Item;
  leftMs: number;
  /** Undefined while it is paused. */
  timer?: { since: number; speed: number; cancel: Cancel } | undefined;
}

/** A stage that only keeps time. */
export class TimingStage {
  private readonly running = new Map<number, Running>();
  /** Of the layers that have been given one. It is 0 while they are paused. */
  private readonly speeds = new Map<number, number>();
  private readonly starting: number[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly report: (report: ItemReport) => void,
  ) {}

  receive(message: ToStage): void {
    if (message.type === 'plan') this.follow(message.layer, message.items[0]);
    else if (message.type === 'reset') this.speeds.clear();
    else if (message.type === 'controls') {
      this.speeds.set(message.layer, message.isPaused ? 0 : (message.speed ?? 1));
      this.time(message.layer);
    }
  }

  private follow(layer: number, item: Item | undefined): void {
    const before = this.running.get(layer);
    if (!item || item.id === before?.item.id) return;
    before?.timer?.cancel();
    this.starting.push(item.id);
    // In the order in which they were called for, not that in which the disk answered.
    this.clock.after(0, () => {
      for (const id of this.starting.splice(0).sort((a, b) => a - b))
        this.report({ type: 'started', item: id });
    });
    this.running.set(layer, { item, leftMs: lengthOf(item) });
    this.time(layer);
  }

  /** Starts or stops the count to a layer's end. */
  private time(layer: number): void {
    const { clock } = this;
    const running = this.running.get(layer);
    const speed = this.speeds.get(layer) ?? 1;
    if (!running || speed === (running.timer?.speed ?? 0)) return;
    const { item, timer } = running;
    timer?.cancel();
    running.leftMs -= timer ? (clock.now() - timer.since) * timer.speed : 0;
    if (running.leftMs < 0) running.leftMs = Infinity;
    const end = (): void => this.report({ type: isClip(item) ? 'ended' : 'shown', item: item.id });
    running.timer = speed
      ? { since: clock.now(), speed, cancel: clock.after(running.leftMs / speed, end) }
      : undefined;
  }
}
