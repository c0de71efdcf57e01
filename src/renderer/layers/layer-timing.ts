import { isClip } from '../../core/media-kinds';
import { isStreamItem, type ClipItem, type Item } from '../../core/stage/messages';
import { TOO_FAR_MS } from '../../core/sync/steering';
import type { GroupTime } from './group-time';

const REMEMBERED = 4;
/** How far on a clip that is late is opened. That doubles while it proves too little. */
const SEEK_AHEAD_MS = { first: 900, most: 15_000 };
const FORGET_SEEK_MS = 30_000;
/** With less than this left, it is simpler to catch up at the next clip. */
const WORTH_SEEKING_MS = 300;
const LAST_FRAME_MS = 100;

/** When one layer's items are due, on the group's clock. */
export class LayerTiming {
  /** A deck is still on an item for a moment after the plan has moved on. */
  private readonly zeros = new Map<number, number | undefined>();
  private seek = { aheadMs: 0, at: -Infinity };

  constructor(private readonly time: GroupTime) {}

  follow({ id, zeroAt }: Item): void {
    this.zeros.set(id, zeroAt);
    for (const old of [...this.zeros.keys()].slice(0, -REMEMBERED)) this.zeros.delete(old);
  }

  /** How far into itself the item should be now. Undefined if it has no set time. */
  wantedMs({ id }: Item): number | undefined {
    const [zeroAt, { now }] = [this.zeros.get(id), this.time];
    return zeroAt === undefined || now === undefined ? undefined : now - zeroAt;
  }

  msUntil(item: Item): number | undefined {
    const wantedMs = this.wantedMs(item);
    return wantedMs === undefined ? undefined : ((isClip(item) && item.fromMs) || 0) - wantedMs;
  }

  /** The item as it has to be opened now. */
  inTime(item: Item): Item {
    const isLate = Math.abs(Math.min(0, this.msUntil(item) ?? 0)) > TOO_FAR_MS;
    return (isLate && isClip(item) && this.furtherOn(item, WORTH_SEEKING_MS)) || item;
  }

  /** The clip from a place where it can wait for the others, if `leastLeftMs` of it remains after that. */
  furtherOn(item: ClipItem, leastLeftMs: number): ClipItem | undefined {
    const [wantedMs, now] = [this.wantedMs(item), performance.now()];
    if (wantedMs === undefined || isStreamItem(item)) return undefined;
    const { durationMs } = item.media;
    const earlierMs = now < this.seek.at + FORGET_SEEK_MS ? this.seek.aheadMs : 0;
    const aheadMs = Math.min(SEEK_AHEAD_MS.most, Math.max(SEEK_AHEAD_MS.first, 2 * earlierMs));
    if (wantedMs > durationMs && leastLeftMs <= WORTH_SEEKING_MS)
      return { ...item, fromMs: Math.max(0, durationMs - LAST_FRAME_MS) };
    if (wantedMs + aheadMs + leastLeftMs > durationMs) return undefined;
    this.seek = { aheadMs, at: now };
    return { ...item, fromMs: Math.max(0, Math.round(wantedMs + aheadMs)) };
  }
}
